// The last guard against an assertion in CLP, which the library keeps from all the numbers that it is known to abort
// on.
//
// Code that has called abort() cannot be returned to or unwound. So its thread stays in the signal handler for good,
// and another one does the work again without CLP and ends the process.
#pragma once

#include <functional>

#include "command.hpp"

namespace domsolve::cli {

// From now on an abort inside CLP is exit 1, with no temporary file left. Any other abort stays one.
void install_abort_guard();

// Runs `work`. If CLP aborts in it, runs it again from the start, and exits with its code. The first run is then stuck
// halfway, so `work` must change nothing but its own variables until it has no more use for CLP.
ExitCode again_if_clp_aborts(const std::function<ExitCode()>& work);

}  // namespace domsolve::cli

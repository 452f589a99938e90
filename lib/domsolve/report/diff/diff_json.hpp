#pragma once

#include <iosfwd>

#include "domsolve/report/diff/diff.hpp"

namespace domsolve {

// docs/tools.md lists the keys.
void write_diff_json(std::ostream& out, const PlanDiff& diff);

}  // namespace domsolve

// Without priorities, a full store sends its largest orders, and small express ones wait.
#pragma once

#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve::cli {

// Warns of each shipping method whose orders wait for capacity more often than those of slower ones with as high a
// priority.
void warn_of_methods_that_wait(const Batch& batch, const Plan& plan);

}  // namespace domsolve::cli

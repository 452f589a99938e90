// The pipeline: prices, LP, rounding, repair, search, check.
#pragma once

#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"
#include "domsolve/solver/pipeline/settings.hpp"

namespace domsolve {

// Returns a plan that has passed check_plan. Its warnings are the batch's, then the solver's own.
// Throws InputError where the algorithm cannot honour one of the batch's rules.
Plan solve(const Batch& batch, const SolveSettings& settings);

}  // namespace domsolve

#pragma once

#include "domsolve/solver/pipeline/settings.hpp"
#include "domsolve/solver/pricing/problem.hpp"
#include "domsolve/util/budget.hpp"

namespace domsolve {

// The work that --effort buys for a batch.
double work_for(const Problem& problem, double effort);

// That work, or the part of --time-limit that is left once assembling and checking the plan are provided for.
RunBudget budget_for(const Problem& problem, const SolveSettings& settings);

}  // namespace domsolve

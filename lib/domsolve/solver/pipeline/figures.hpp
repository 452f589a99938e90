// The figures that a plan's metrics give for each stage.
#pragma once

#include "domsolve/model/allocation.hpp"
#include "domsolve/model/plan.hpp"
#include "domsolve/solver/pricing/problem.hpp"

namespace domsolve {

Stage figures_of(const Problem& problem, const Allocation& allocation, bool may_oversell = false);
// What the LP's mix of plans gives on average.
Stage figures_of(const Problem& problem, const FractionalPlan& plan);

}  // namespace domsolve

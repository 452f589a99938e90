#pragma once

#include "domsolve/solver/pricing/prices.hpp"
#include "domsolve/solver/search/state.hpp"

namespace domsolve {

// Moves packages to earlier days until none could leave earlier at the same objective, the rest staying as it is.
void ship_on_earliest_days(const Problem& problem, State& state, const Prices& prices);

}  // namespace domsolve

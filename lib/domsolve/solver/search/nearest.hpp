// Routing as shop platforms do it: all that can ship, in the fewest packages, from the nearest stores.
#pragma once

#include "domsolve/solver/pricing/menu.hpp"
#include "domsolve/solver/pricing/order_problem.hpp"

namespace domsolve {

// Replaces the costs of an order's problem, made from that menu, by ones that rank its plans so. Nearest is the least
// sum of the packages' distances, and a store with no place is farthest. For an order with no place, it is cheapest.
void charge_by_distance(const Batch& batch, OrderIndex order, const Menu& menu, OrderProblem& problem);

}  // namespace domsolve

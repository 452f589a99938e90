// Builds valid plans an order at a time, from free stock alone.
#pragma once

#include <vector>

#include "domsolve/solver/pricing/prices.hpp"
#include "domsolve/solver/search/state.hpp"
#include "domsolve/util/budget.hpp"

namespace domsolve {

// Gives each of these orders in turn its best plan among all stores, where that is better than what it has. Stock
// costs `price_share` of its price. Returns false if the budget stopped it.
bool plan_in_turn(const Problem& problem, State& state, const std::vector<OrderIndex>& orders, const Prices& prices,
                  double price_share, Phase& phase);

// Fills an empty State with as much of a rounded plan as keeps every rule. Returns the orders that lost something.
// If the budget stops it, later orders get nothing.
std::vector<OrderIndex> load_what_fits(const Problem& problem, State& state, const Allocation& allocation,
                                       const RunBudget& budget);

std::vector<OrderIndex> incomplete_orders(const Problem& problem, const State& state);

}  // namespace domsolve

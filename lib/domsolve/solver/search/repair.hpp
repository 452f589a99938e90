// From an allocation that may break any rule to a valid State.
#pragma once

#include <vector>

#include "domsolve/solver/pricing/menu_maker.hpp"
#include "domsolve/solver/search/state.hpp"
#include "domsolve/util/budget.hpp"

namespace domsolve {

struct LineAndShare {
  LineIndex line = 0;
  Share share;  // of quantity 0 where the pick is none of its line's options
};

// Appends one for each of an order's picks.
void append_shares(const Problem& problem, MenuMaker& maker, OrderIndex order, std::span<const Pick> picks,
                   std::vector<LineAndShare>& shares);

// Replaces the State's plan by as much of this one as keeps every rule. Returns the orders that lost something.
// If the budget stops it, later orders get nothing.
std::vector<OrderIndex> load_what_fits(const Problem& problem, State& state, const Allocation& allocation,
                                       const RunBudget& budget);

std::vector<OrderIndex> incomplete_orders(const Problem& problem, const State& state);

}  // namespace domsolve

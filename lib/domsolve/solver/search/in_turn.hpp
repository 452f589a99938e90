// Builds valid plans an order at a time, from free stock alone.
#pragma once

#include <vector>

#include "domsolve/solver/pricing/prices.hpp"
#include "domsolve/solver/search/state.hpp"
#include "domsolve/util/budget.hpp"

namespace domsolve {

struct Turn {
  enum class Lines : std::uint8_t {
    all,       // from all stores, where that is better than what the order has
    assigned,  // each from its assigned_store. This may leave a whole order in part
    unshipped  // from all stores; the others stay, unless a whole order cannot be completed around them
  };
  Lines lines = Lines::all;
  double price_share = 0;    // of its price that stock costs
  bool by_distance = false;  // see nearest.hpp; only for orders that ship nothing yet
  // Set if time was so short that some orders got a quick plan, and perhaps not their best.
  bool* was_rough = nullptr;
};

// Gives each of these orders in turn its best plan. Returns how many of them had their turn before the budget stopped.
std::size_t plan_in_turn(const Problem& problem, State& state, std::span<const OrderIndex> orders, const Prices& prices,
                         const Turn& turn, Phase& phase);

// Every way to ship the order's lines from their assigned stores, valid or not.
void list_assigned_picks(const Problem& problem, OrderIndex order, Allocation& picks);

}  // namespace domsolve

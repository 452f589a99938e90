#pragma once

#include <vector>

#include "domsolve/solver/pricing/problem.hpp"

namespace domsolve {

// How much of an item can ship at most, from its stock and its lines' sizes alone. Units count by
// Problem::shortage_weight. Where an item is short this is a row of the LP, and one price on it does what would
// otherwise take a slow climb of all the item's stock prices together.
struct ItemCeiling {
  double ordered = 0;
  double most = 0;
  bool is_short = false;      // lines that could each ship cannot all ship
  double marginal_price = 0;  // with `profit`, if short: the price of the best line that the stock does not reach
};

std::vector<ItemCeiling> item_ceilings(const Problem& problem);

}  // namespace domsolve

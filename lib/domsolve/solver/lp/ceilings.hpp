// How much of each item can ship at most, from its stock and its lines' sizes alone. Units count by
// Problem::ceiling_weight, and lines that have no option do not count at all. Where an item is short this is a row of
// the LP, and one price on it does what would otherwise take a slow climb of all the item's stock prices together.
#pragma once

#include <functional>
#include <vector>

#include "domsolve/solver/pricing/problem.hpp"

namespace domsolve {

struct ItemCeiling {
  Fill ordered = 0;
  Fill most = 0;
  double marginal_price = 0;   // with `profit`, if short: the price of the best line that the stock does not reach
  double marginal_weight = 1;  // and its Problem::ceiling_weight
  bool is_short = false;       // lines that could each ship cannot all ship
};

// Calls visit(row, quantity) with what a mix of the item's lines can take at most from each of its rows.
void for_each_usable(const Problem& problem, ItemIndex item, const std::function<void(StockIndex, Quantity)>& visit);

struct Ceilings {
  // Until the menus are known, every line is taken to have an option.
  explicit Ceilings(const Problem& problem) : has_option(problem.lines.size(), 1), items(problem.items.size()) {}

  void measure(const Problem& problem);

  IndexedVector<LineIndex, std::uint8_t> has_option;
  IndexedVector<ItemIndex, ItemCeiling> items;
  Fill total = 0;  // of `most`; 0 with `profit`
};

}  // namespace domsolve

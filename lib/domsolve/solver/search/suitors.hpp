#pragma once

#include <span>
#include <vector>

#include "domsolve/solver/pricing/menu.hpp"
#include "domsolve/solver/pricing/prices.hpp"
#include "domsolve/util/budget.hpp"

namespace domsolve {

// What the prices say to the search: which lines would gladly draw on each scarce row, should it come free.
class Suitors {
 public:
  // `reach` is the greatest regret at which a line counts. If the budget stops it, the lists are short.
  Suitors(const Problem& problem, const MenuBook& book, const Prices& prices, double reach, Phase& phase);

  // The keenest come first.
  [[nodiscard]] std::span<const LineIndex> of(StockIndex stock) const {
    return slice(lines_, {starts_[stock], starts_[stock + 1]});
  }
  // The most that one of them would pay for a unit.
  [[nodiscard]] double price(StockIndex stock) const { return prices_[stock]; }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<LineIndex> lines_;
  std::vector<float> prices_;
};

}  // namespace domsolve

#pragma once

#include <span>
#include <vector>

#include "domsolve/solver/pricing/prices.hpp"

namespace domsolve {

// The most that a stock row can earn at the prices from lines that fit in it together: a small knapsack problem.
// The bound takes this from the prices alone, so it does not rest on the cuts that suggested them.
class RentCalculator {
 public:
  explicit RentCalculator(const Problem& problem) : problem_(problem) {}

  // Of all the item's rows. Never below the true rent, and equal to it for rows that are is_exact().
  double rent(ItemIndex item, const Prices& prices);

  [[nodiscard]] static bool is_exact(const Problem& problem, StockIndex stock);

 private:
  double row_rent(StockIndex stock, const Prices& prices, std::span<const Surcharge> surcharges);
  void offer(Quantity grains, double value);

  const Problem& problem_;
  std::vector<Surcharge> by_row_;
  std::vector<double> best_;  // what so many grains of the row can earn
};

}  // namespace domsolve

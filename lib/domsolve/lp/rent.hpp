#pragma once

#include <vector>

#include "domsolve/pricing/prices.hpp"

namespace domsolve {

// The most that a stock row can earn at its slots' prices from lines that fit in it together: a small knapsack
// problem. The bound takes this from the prices alone, so it does not rest on the cuts that suggested them.
class RentCalculator {
 public:
  explicit RentCalculator(const Problem& problem) : problem_(problem) {}

  // Never below the true rent, and equal to it on a row that is_exact().
  double rent(StockIndex stock, const Prices& prices);

  [[nodiscard]] static bool is_exact(const Problem& problem, StockIndex stock);

 private:
  const Problem& problem_;
  std::vector<double> best_;
};

}  // namespace domsolve

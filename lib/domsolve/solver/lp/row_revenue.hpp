#pragma once

#include <span>
#include <vector>

#include "domsolve/solver/pricing/prices.hpp"

namespace domsolve {

// The most that a stock row can earn at the prices from lines that fit in it together, less its penalty: a small
// knapsack problem. The bound takes this from the prices alone, so it does not rest on the cuts that suggested them.
class RowRevenue {
 public:
  explicit RowRevenue(const Problem& problem) : problem_(problem) {}

  // Of all the item's rows. Never below the true revenue, and equal to it for rows that are is_exact().
  double of_item(ItemIndex item, const Prices& prices);

  [[nodiscard]] static bool is_exact(const Problem& problem, StockIndex stock);

  // With the price of a unit in the row's plain slot, then in that of each size.
  using SlotPrices = std::array<double, Problem::kMaxSizes + 1>;
  double of_row(StockIndex stock, const Limit& limit, const SlotPrices& price, std::span<const Premium> premiums);

 private:
  void offer(Quantity grains, double value);

  const Problem& problem_;
  std::vector<Premium> by_row_;
  std::vector<double> best_;  // what so many grains of the row can earn
};

}  // namespace domsolve

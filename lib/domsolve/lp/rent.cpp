#include "domsolve/lp/rent.hpp"

#include <algorithm>
#include <numeric>

namespace domsolve {
namespace {

constexpr Quantity kLargestTable = 8192;

// 0 if the item has no sizes.
Quantity grain_of(std::span<const LineSize> sizes) {
  Quantity grain = 0;
  for (const LineSize& size : sizes) grain = std::gcd(grain, size.quantity);
  return grain;
}

}  // namespace

bool RentCalculator::is_exact(const Problem& problem, StockIndex stock) {
  const StockRow& row = problem.batch.stock[stock];
  const Quantity grain = grain_of(problem.sizes_of(row.item));
  return grain > 0 && row.available / grain <= kLargestTable;
}

double RentCalculator::rent(StockIndex stock, const Prices& prices) {
  const StockRow& row = problem_.batch.stock[stock];
  const auto sizes = problem_.sizes_of(row.item);
  const double* const price = prices.slot.data() + problem_.first_slot(stock);
  const double highest = *std::max_element(price, price + sizes.size() + 1);
  if (highest == 0) return 0;
  const bool one_price = highest == price[0];
  if (!is_exact(problem_, stock) || (one_price && row.available > 64 * sizes.front().quantity)) {
    return highest * to_units(row.available);
  }

  const Quantity grain = grain_of(sizes);
  const auto capacity = static_cast<std::size_t>(row.available / grain);
  best_.assign(capacity + 1, 0);
  for (std::size_t size = 0; size < sizes.size(); ++size) {
    std::int64_t left = std::min(sizes[size].count, row.available / sizes[size].quantity);
    for (std::int64_t copies = 1; left > 0; left -= copies, copies *= 2) {
      copies = std::min(copies, left);
      const Quantity quantity = copies * sizes[size].quantity;
      const auto length = static_cast<std::size_t>(quantity / grain);
      const double value = price[size + 1] * to_units(quantity);
      for (std::size_t room = capacity; room >= length; --room) {
        best_[room] = std::max(best_[room], best_[room - length] + value);
      }
    }
  }
  double rent = 0;
  for (std::size_t used = 0; used <= capacity; ++used) {
    const Quantity loose =
        std::min(problem_.items[row.item].loose, row.available - static_cast<Quantity>(used) * grain);
    rent = std::max(rent, best_[used] + price[0] * to_units(loose));
  }
  return rent;
}

}  // namespace domsolve

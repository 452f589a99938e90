#include "domsolve/solver/lp/row_revenue.hpp"

#include <algorithm>
#include <array>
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

bool RowRevenue::is_exact(const Problem& problem, StockIndex stock) {
  const StockRow& row = problem.batch.stock[stock];
  const Quantity grain = grain_of(problem.sizes_of(row.item));
  return grain > 0 && row.available / grain <= kLargestTable;
}

double RowRevenue::of_item(ItemIndex item, const Prices& prices) {
  by_row_ = prices.premiums[item];
  std::erase_if(by_row_, [](const Premium& premium) { return premium.amount == 0; });
  std::ranges::stable_sort(by_row_, {}, &Premium::stock);
  long double revenue = 0;
  const Range rows = problem_.batch.items[item].stock;
  SlotPrices price{};
  auto next = by_row_.begin();
  for (StockIndex stock = rows.begin; stock < rows.end; ++stock) {
    const auto first = next;
    while (next != by_row_.end() && next->stock == stock) ++next;
    const RowSlots slots = problem_.slots_of(item, stock);
    bool priced = first != next;
    for (std::uint32_t slot = 0; slot <= problem_.items[item].sizes.size(); ++slot) {
      price[slot] = prices.slot[slots.plain + slot * slots.stride];
      priced |= price[slot] > 0;
    }
    if (priced) revenue += of_row(stock, prices.limit(problem_, Limits::of_stock(stock)), price, {first, next});
  }
  return static_cast<double>(revenue);
}

void RowRevenue::offer(Quantity grains, double value) {
  const auto length = static_cast<std::size_t>(grains);
  for (std::size_t room = best_.size() - 1; room >= length; --room) {
    best_[room] = std::max(best_[room], best_[room - length] + value);
  }
}

double RowRevenue::of_row(StockIndex stock, const Limit& limit, const SlotPrices& price,
                          std::span<const Premium> premiums) {
  const StockRow& row = problem_.batch.stock[stock];
  const auto sizes = problem_.sizes_of(row.item);
  const double highest = *std::max_element(price.begin(), price.begin() + std::ssize(sizes) + 1);
  const bool plain = highest == price[0] && premiums.empty();
  if (!is_exact(problem_, stock) || (plain && (highest == 0 || row.available > 64 * sizes.front().quantity))) {
    double revenue = limit.most_earned(highest);
    for (const Premium& premium : premiums) revenue += premium.amount;
    return revenue;
  }

  const Quantity grain = grain_of(sizes);
  best_.assign(static_cast<std::size_t>(row.available / grain) + 1, 0);
  std::array<std::int64_t, Problem::kMaxSizes> named{};
  for (const Premium& premium : premiums) {
    const std::uint32_t size = problem_.lines[premium.line].size;
    ++named[size];
    offer(sizes[size].quantity / grain, price[size + 1] * to_units(sizes[size].quantity) + premium.amount);
  }
  for (std::size_t size = 0; size < sizes.size(); ++size) {
    std::int64_t left = std::min(sizes[size].count - named[size], row.available / sizes[size].quantity);
    for (std::int64_t copies = 1; left > 0; left -= copies, copies *= 2) {
      copies = std::min(copies, left);
      offer(copies * sizes[size].quantity / grain, price[size + 1] * to_units(copies * sizes[size].quantity));
    }
  }
  double revenue = 0;
  const Quantity best_load = limit.load_at(price[0]);
  for (std::size_t grains = 0; grains < best_.size(); ++grains) {
    const Quantity used = static_cast<Quantity>(grains) * grain;
    const Quantity loose = std::clamp<Quantity>(best_load - used, 0, problem_.items[row.item].loose);
    const double paid = best_[grains] + price[0] * to_units(loose);
    // The difference keeps the rounding of its terms.
    revenue = std::max(revenue, limit.steps.empty() ? paid : (1 + 1e-13) * paid - limit.penalty(used + loose));
  }
  return revenue;
}

}  // namespace domsolve

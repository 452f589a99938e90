#include "domsolve/check/proof_prices.hpp"

#include <algorithm>
#include <numeric>

namespace domsolve::proof {
namespace {

double sound(double price) { return price > 0 && price < kInfinity ? price : 0; }

}  // namespace

PriceTable::PriceTable(const Batch& batch, const Limits& limits, const PriceList& list)
    : prices_(limits.size()),
      first_surcharges_(batch.stock.size() + 1),
      shortages_(batch.items.size()),
      fill_(sound(list.fill_price)) {
  for (const PriceList::Shortage& entry : list.shortage) shortages_[entry.item] = sound(entry.price);
  for (const PriceList::Stock& entry : list.stock) add_stock(batch, entry);
  for (const PriceList::Capacity& entry : list.capacity) add_capacity(batch, limits, entry);

  std::erase_if(surcharges_, [](const Surcharge& surcharge) { return surcharge.amount == 0; });
  std::ranges::stable_sort(surcharges_, {}, &Surcharge::row);
  for (const Surcharge& surcharge : surcharges_) ++first_surcharges_[surcharge.row + 1];
  std::partial_sum(first_surcharges_.begin(), first_surcharges_.end(), first_surcharges_.begin());
}

Real PriceTable::of_all(Range limits) const {
  Real sum = 0;
  for (LimitIndex limit = limits.begin; limit < limits.end; ++limit) sum += prices_[limit];
  return below(sum, limits.size());
}

void PriceTable::add_stock(const Batch& batch, const PriceList::Stock& entry) {
  const StockRow& row = batch.stock[entry.stock];
  prices_[Limits::of_stock(entry.stock)] = sound(entry.price - (row.later == 0 ? shortages_[row.item] : 0));
  for (const auto [quantity, amount] : entry.surcharges)
    surcharges_.push_back({entry.stock, quantity, kNone, sound(amount)});
  for (const auto [line, amount] : entry.line_surcharges) {
    if (batch.lines[line].item != row.item) continue;
    surcharges_.push_back({entry.stock, batch.lines[line].quantity, line, sound(amount)});
  }
}

void PriceTable::add_capacity(const Batch& batch, const Limits& limits, const PriceList::Capacity& entry) {
  if (entry.day > batch.horizon_days) return;
  for (const Counts counts : {Counts::packages, Counts::units}) {
    const Range own = limits.of_source(batch.source(entry.store, entry.day), counts);
    for (LimitIndex limit = own.begin; limit < own.end; ++limit) {
      prices_[limit] = sound(entry.prices[limits.capacity(limit).kind]);
    }
  }
}

}  // namespace domsolve::proof

#include "domsolve/report/usage.hpp"

#include <algorithm>

namespace domsolve {

QuantitySum Usage::least_room(Range limits) const {
  QuantitySum least = kUnlimited;
  for (LimitIndex limit = limits.begin; limit < limits.end; ++limit) least = std::min(least, room(limit));
  return least;
}

Quantity Usage::left(StockIndex stock) const {
  return static_cast<Quantity>(std::max<QuantitySum>(0, least_room(limits_.drawn_by(stock))));
}

bool Usage::has_room(SourceIndex source, Counts counts, Quantity amount) const {
  return least_room(limits_.of_source(source, counts)) >= amount;
}

StockRow row_or_stand_in(const Batch& batch, StoreIndex store, ItemIndex item) {
  const StockIndex stock = batch.find_stock(store, item);
  return stock == kNone ? StockRow{store, item} : batch.stock[stock];
}

std::vector<double> stock_worth(const Batch& batch, const Plan& plan) {
  std::vector<double> worth(batch.stock.size());
  if (!plan.prices) return worth;
  for (const PriceList::Stock& entry : plan.prices->stock) worth[entry.stock] = entry.price;
  // A unit that is there by one day is there by all later ones.
  for (StockIndex stock = size32(worth); stock-- > 0;) {
    if (batch.stock[stock].later > 0) worth[stock] += worth[stock + 1];
  }
  return worth;
}

}  // namespace domsolve

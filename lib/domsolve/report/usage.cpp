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

}  // namespace domsolve

#include "domsolve/generate/assignments.hpp"

#include "domsolve/model/route.hpp"

namespace domsolve {

void assign_nearest_stores(Batch& batch) {
  std::vector<Quantity> left;
  left.reserve(batch.stock.size());
  // It counts stock that is on its way as if it were in.
  for (const StockRow& row : batch.stock) left.push_back(row.later == 0 ? row.available : 0);
  std::vector<OrderIndex> last_order(batch.stores.size(), kNone);

  for (Line& line : batch.lines) {
    const Order& order = batch.orders[line.order];
    if (order.placed.value_or(0) < 0) continue;
    StockIndex best = kNone;
    std::pair best_rank(true, kInfinity);
    const Range rows = batch.items[line.item].stock;
    for (StockIndex stock = rows.begin; stock < rows.end; ++stock) {
      if (left[stock] < line.quantity) continue;
      const StoreIndex store = batch.stock[stock].store;
      const std::optional<double> km = km_between(batch.stores[store], order);
      const std::pair rank(last_order[store] != line.order, km.value_or(0));
      if (rank >= best_rank || !find_route(batch, order, store, batch.stock[stock].day, km)) continue;
      best = stock;
      best_rank = rank;
    }
    if (best == kNone) continue;
    left[best] -= line.quantity;
    line.assigned_store = batch.stock[best].store;
    last_order[line.assigned_store] = line.order;
  }
}

}  // namespace domsolve

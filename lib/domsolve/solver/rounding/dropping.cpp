#include "domsolve/solver/rounding/dropping.hpp"

#include "domsolve/solver/rounding/columns.hpp"

namespace domsolve {

Allocation draw_and_drop(const RoundingInput& input) {
  const Batch& batch = input.batch;
  Allocation picks = draw_columns(input.plan, 1 - input.epsilon, input.model.seed);
  const std::vector<QuantitySum> loads = stock_loads(batch, picks);
  std::vector<bool> store_dropped(batch.stores.size());
  for (StockIndex row = 0; row < loads.size(); ++row) {
    if (loads[row] > batch.stock[row].available) store_dropped[batch.stock[row].store] = true;
  }
  const auto from_dropped_store = [&](const Pick& pick) { return store_dropped[batch.stock[pick.stock].store]; };
  std::vector<bool> order_dropped(batch.orders.size());
  for (const Pick& pick : picks) {
    const OrderIndex order = batch.lines[pick.line].order;
    if (from_dropped_store(pick) && terms_of(batch.orders[order], input.model).whole) order_dropped[order] = true;
  }
  std::erase_if(
      picks, [&](const Pick& pick) { return from_dropped_store(pick) || order_dropped[batch.lines[pick.line].order]; });
  return picks;
}

}  // namespace domsolve

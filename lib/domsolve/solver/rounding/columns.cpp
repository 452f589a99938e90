#include "domsolve/solver/rounding/columns.hpp"

#include <algorithm>

#include "domsolve/solver/rounding/rounding.hpp"
#include "domsolve/util/parallel.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve {

std::uint32_t column_at(const FractionalPlan& plan, OrderIndex order, double point) {
  std::uint32_t found = kNone;
  for (std::uint32_t column = plan.orders[order].begin; column < plan.orders[order].end && point >= 0; ++column) {
    if (plan.columns[column].share <= 0) continue;
    found = column;
    point -= plan.columns[column].share;
  }
  return found;
}

std::uint32_t draw_column(const FractionalPlan& plan, OrderIndex order, double keep_probability, std::uint64_t seed) {
  Random random(seed, order);
  const double point = random.uniform();
  return random.chance(keep_probability) ? column_at(plan, order, point) : kNone;
}

Allocation picks_of(const FractionalPlan& plan, const std::function<std::uint32_t(OrderIndex)>& column_of) {
  return gather_picks(size32(plan.orders), plan.picks.size(), [&](Range run, Allocation& chosen) {
    for (OrderIndex order = run.begin; order < run.end; ++order) {
      const std::uint32_t column = column_of(order);
      if (column == kNone) continue;
      const auto picks = slice(plan.picks, plan.columns[column].picks);
      chosen.insert(chosen.end(), picks.begin(), picks.end());
    }
  });
}

Allocation draw_columns(const FractionalPlan& plan, double keep_probability, std::uint64_t seed) {
  return picks_of(plan, [&](OrderIndex order) { return draw_column(plan, order, keep_probability, seed); });
}

std::vector<QuantitySum> stock_loads(const Batch& batch, const Allocation& allocation) {
  std::vector<QuantitySum> loads(batch.stock.size());
  for (const Pick& pick : allocation) loads[pick.stock] += pick.quantity;
  return loads;
}

std::uint32_t longest_order(const Batch& batch) {
  std::uint32_t longest = 1;
  for (const Order& order : batch.orders) longest = std::max(longest, order.lines.size());
  return longest;
}

}  // namespace domsolve

#include "domsolve/solver/pipeline/figures.hpp"

#include <algorithm>

#include "domsolve/model/route.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kChunk = 1024;

struct Sums {
  double cost = 0;
  double revenue = 0;
  double fill = 0;

  Sums& operator+=(const Sums& other) {
    cost += other.cost;
    revenue += other.revenue;
    fill += other.fill;
    return *this;
  }
};

// Adds `share` of one order's picks.
void add(const Batch& batch, const Order& order, std::span<const Pick> picks, double share,
         std::vector<std::pair<StoreIndex, double>>& packages, Sums& sums) {
  packages.clear();
  for (const Pick& pick : picks) {
    const StockRow& row = batch.stock[pick.stock];
    const Route route = find_route(batch, order, row.store);
    const double units = share * to_units(pick.quantity);
    sums += {units * unit_charge(batch, route, batch.lines[pick.line], row).cost, units * batch.lines[pick.line].price,
             units * order.priority};
    packages.emplace_back(row.store, route.package.cost);
  }
  std::ranges::sort(packages);
  packages.erase(std::unique(packages.begin(), packages.end()), packages.end());
  for (const auto& package : packages) sums.cost += share * package.second;
}

Stage to_stage(const Problem& problem, const Sums& sums, const std::vector<double>& loads) {
  double oversold = 0;
  for (StockIndex stock = 0; stock < loads.size(); ++stock) {
    const double excess = loads[stock] - static_cast<double>(problem.batch.stock[stock].available);
    if (excess >= 0.5) oversold += excess;
  }
  return {"", problem.is_cost() ? sums.cost : sums.revenue - sums.cost, sums.fill, oversold / kUnit};
}

}  // namespace

Stage figures_of(const Problem& problem, const Allocation& allocation) {
  const Batch& batch = problem.batch;
  const Sums sums = sum_chunks<Sums>(size32(batch.orders), kChunk, [&](Range orders) {
    Sums part;
    std::vector<std::pair<StoreIndex, double>> packages;
    auto next = std::ranges::lower_bound(allocation, batch.orders[orders.begin].lines.begin, {}, &Pick::line);
    for (const Order& order : slice(batch.orders, orders)) {
      const auto first = next;
      while (next != allocation.end() && next->line < order.lines.end) ++next;
      add(batch, order, {first, next}, 1, packages, part);
    }
    return part;
  });
  std::vector<double> loads(batch.stock.size());
  for (const Pick& pick : allocation) loads[pick.stock] += static_cast<double>(pick.quantity);
  return to_stage(problem, sums, loads);
}

Stage figures_of(const Problem& problem, const FractionalPlan& plan) {
  const Batch& batch = problem.batch;
  const Sums sums = sum_chunks<Sums>(size32(batch.orders), kChunk, [&](Range orders) {
    Sums part;
    std::vector<std::pair<StoreIndex, double>> packages;
    for (OrderIndex order = orders.begin; order < orders.end; ++order) {
      for (const FractionalPlan::Column& column : slice(plan.columns, plan.orders[order])) {
        add(batch, batch.orders[order], slice(plan.picks, column.picks), column.share, packages, part);
      }
    }
    return part;
  });
  std::vector<double> loads(batch.stock.size());
  for (const FractionalPlan::Column& column : plan.columns) {
    for (const Pick& pick : slice(plan.picks, column.picks))
      loads[pick.stock] += column.share * static_cast<double>(pick.quantity);
  }
  return to_stage(problem, sums, loads);
}

}  // namespace domsolve

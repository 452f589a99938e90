#include "domsolve/solver/lp/column_pool.hpp"

#include <algorithm>

#include "domsolve/util/parallel.hpp"

namespace domsolve {

ColumnPool::ColumnPool(const Problem& problem)
    : page_size_(MenuBook::page_size_for(problem)),
      pages_(chunk_count(size32(problem.batch.orders), page_size_)),
      first_(problem.batch.orders.size(), kNone),
      counts_(problem.batch.orders.size()),
      problem_(problem) {}

bool ColumnPool::add(OrderIndex order, const Menu& menu, const Pricer& pricer, double weight) {
  Page& page = pages_[order / page_size_];
  const std::uint32_t first_pick = size32(page.picks);
  double cost = 0;
  page.stores.clear();
  pricer.for_each_pick([&](const Pick& pick, const Option& option) {
    page.picks.push_back(pick);
    page.stores.push_back(option.store);
    cost += option.cost * to_units(pick.quantity) / problem_.lines[pick.line].step_units;
  });
  const auto picks = std::span(page.picks).subspan(first_pick);
  std::ranges::sort(picks, {}, [](const Pick& pick) { return std::pair(pick.line, pick.stock); });
  for (std::uint32_t index = first_[order]; index != kNone; index = page.columns[index].next) {
    if (!std::ranges::equal(picks, slice(page.picks, page.columns[index].picks))) continue;
    page.columns[index].weight += weight;
    page.picks.resize(first_pick);
    return false;
  }
  std::ranges::sort(page.stores);
  page.stores.erase(std::unique(page.stores.begin(), page.stores.end()), page.stores.end());
  for (const std::uint32_t store : page.stores) cost += menu.stores[store].package_cost;
  page.columns.push_back({weight, cost, {first_pick, size32(page.picks)}, first_[order]});
  first_[order] = size32(page.columns) - 1;
  ++counts_[order];
  return true;
}

FractionalPlan ColumnPool::mix() {
  FractionalPlan plan;
  plan.orders.reserve(first_.size());
  for (OrderIndex order = 0; order < first_.size(); ++order) {
    const std::uint32_t first_column = size32(plan.columns);
    double total = 0;
    for_each(order, [&total](const Column& column, std::span<const Pick>) { total += column.weight; });
    for_each(order, [&](const Column& column, std::span<const Pick> picks) {
      if (column.weight <= 0) return;
      plan.columns.push_back({column.weight / total, {size32(plan.picks), size32(plan.picks) + size32(picks)}});
      plan.picks.insert(plan.picks.end(), picks.begin(), picks.end());
    });
    if (total <= 0) plan.columns.push_back({1, {}});
    plan.orders.push_back({first_column, size32(plan.columns)});
  }
  return plan;
}

}  // namespace domsolve

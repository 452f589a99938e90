#include "domsolve/solver/lp/column_pool.hpp"

#include <algorithm>

#include "domsolve/solver/lp/waves.hpp"
#include "domsolve/solver/pricing/picks.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {

ColumnPool::ColumnPool(const Problem& problem)
    : page_size_(Waves(problem).task_size),
      pages_(chunk_count(size32(problem.batch.orders), page_size_)),
      first_(problem.batch.orders.size(), kNone),
      counts_(problem.batch.orders.size()) {}

bool ColumnPool::add(OrderIndex order, Pricer& pricer, double weight) {
  Page& page = pages_[order / page_size_];
  const std::uint32_t first_pick = size32(page.picks);
  CappedList capped;
  capped.assign(pricer.choose_ways());
  page.picks.insert(page.picks.end(), pricer.picks().begin(), pricer.picks().end());
  const auto picks = std::span(page.picks).subspan(first_pick);
  for (std::uint32_t index = first_[order]; index != kNone; index = page.columns[index].next) {
    if (!std::ranges::equal(picks, slice(page.picks, page.columns[index].picks))) continue;
    page.columns[index].weight += weight;
    page.picks.resize(first_pick);
    return false;
  }
  page.columns.push_back({weight, pricer.charge(), {first_pick, size32(page.picks)}, capped, first_[order]});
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

FractionalPlan single_columns(const Problem& problem, Allocation&& picks) {
  FractionalPlan plan{std::vector<Range>(problem.orders.size()),
                      std::vector<FractionalPlan::Column>(problem.orders.size()), std::move(picks)};
  for_chunks(size32(problem.orders), 4096, [&](std::uint32_t, Range orders) {
    for_each_order(problem, plan.picks, orders, [&](OrderIndex order, std::span<const Pick> own) {
      const auto first = static_cast<std::uint32_t>(own.data() - plan.picks.data());
      plan.orders[order] = {order, order + 1};
      plan.columns[order] = {1, {first, first + size32(own)}};
    });
  });
  return plan;
}

}  // namespace domsolve

#include "domsolve/solver/search/merge.hpp"

#include <algorithm>

#include "domsolve/solver/pricing/parceller.hpp"
#include "domsolve/solver/pricing/picks.hpp"

namespace domsolve {
namespace {

// Removes and returns the leading picks of lines before `end`.
std::span<const Pick> take_until(std::span<const Pick>& picks, LineIndex end) {
  const auto last = std::ranges::find_if(picks, [end](const Pick& pick) { return pick.line >= end; });
  const std::span<const Pick> taken(picks.begin(), last);
  picks = picks.subspan(taken.size());
  return taken;
}

}  // namespace

ExactResult merge_plans(const Problem& problem, const Allocation& best, const Allocation& other, ExactLimits limits) {
  Scope scope;
  for (LimitIndex limit = 0; limit < problem.limits.size(); ++limit) scope.room.push_back(problem.limits.most(limit));
  Allocation fixed;
  Allocation start;
  MenuMaker maker(problem);
  Parceller parceller(problem, maker);
  std::span<const Pick> rest_of_best = best;
  std::span<const Pick> rest_of_other = other;
  for (OrderIndex order = 0; order < problem.orders.size(); ++order) {
    const LineIndex end = problem.orders[order].lines.end;
    const auto in_best = take_until(rest_of_best, end);
    const auto in_other = take_until(rest_of_other, end);
    // The program knows only a floor under the parcels of a long order.
    if (problem.orders[order].parcels == Parcels::linear || std::ranges::equal(in_best, in_other)) {
      const auto capped = problem.limits.has_caps() ? parceller.pack(order, in_best, nullptr).capped : CappedList{};
      problem.limits.for_each_use(in_best, capped,
                                  [&scope](LimitIndex limit, std::int64_t amount) { scope.room[limit] -= amount; });
      fixed.insert(fixed.end(), in_best.begin(), in_best.end());
      continue;
    }
    scope.orders.push_back(order);
    start.insert(start.end(), in_best.begin(), in_best.end());
    scope.options.insert(scope.options.end(), in_best.begin(), in_best.end());
    scope.options.insert(scope.options.end(), in_other.begin(), in_other.end());
  }
  merge_picks(scope.options);
  for (const Pick& pick : start)
    limits.fill_bound += problem.batch.orders[problem.batch.lines[pick.line].order].priority * to_units(pick.quantity);

  ExactResult result = solve_exactly(problem, &scope, start, limits);
  result.work += static_cast<double>(maker.take_work());
  Allocation all(fixed.size() + result.allocation.size());
  std::ranges::merge(fixed, result.allocation, all.begin(), {}, &Pick::line, &Pick::line);
  result.allocation = std::move(all);
  return result;
}

}  // namespace domsolve

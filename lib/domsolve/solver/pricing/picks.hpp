// Building and walking an Allocation.
#pragma once

#include <algorithm>
#include <functional>

#include "domsolve/model/allocation.hpp"
#include "domsolve/solver/pricing/problem.hpp"

namespace domsolve {

// The order of an Allocation.
inline bool comes_before(const Pick& a, const Pick& b) {
  return std::tie(a.line, a.stock, a.source) < std::tie(b.line, b.stock, b.source);
}

// Sorts them like an Allocation, and adds up those of one line, row and day.
void merge_picks(Allocation& picks);

// As a Score has it.
Fill fill_of(const Problem& problem, std::span<const Pick> picks);

// Joins runs of picks, in parallel.
Allocation concatenate(const std::vector<Allocation>& parts);

// Calls append(run, picks) for runs that cover 0 to `count`, in parallel, and joins what they append. It goes in waves,
// so that a plan of the `expected` size is never held twice.
Allocation gather_picks(std::uint32_t count, std::size_t expected,
                        const std::function<void(Range, Allocation&)>& append);

// Calls append(line, picks) for each of so many lines, in parallel, and sorts what each appends.
Allocation collect_picks(std::uint32_t lines, const std::function<void(LineIndex, Allocation&)>& append);

// Calls visit(order, its picks) for each order of a run.
template <class Visit>
void for_each_order(const Problem& problem, std::span<const Pick> plan, Range orders, const Visit& visit) {
  if (orders.empty()) return;
  auto next = std::ranges::lower_bound(plan, problem.orders[orders.begin].lines.begin, {}, &Pick::line);
  for (OrderIndex order = orders.begin; order < orders.end; ++order) {
    const auto first = next;
    while (next != plan.end() && next->line < problem.orders[order].lines.end) ++next;
    visit(order, std::span<const Pick>(first, next));
  }
}

}  // namespace domsolve

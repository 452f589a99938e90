#include "domsolve/solver/lp/bound.hpp"

#include <algorithm>
#include <atomic>
#include <cassert>
#include <cmath>

#include "domsolve/solver/lp/row_revenue.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

// A share of a term that covers its own few roundings as a double, and those of the extended sum that it joins.
constexpr long double kRounding = 2e-15L;
// The same for what a row can earn, which is the best of many sums.
constexpr long double kKnapsackRounding = 1e-13L;

void add(BoundSum& sum, long double term, long double rounding = kRounding) {
  sum.total += term;
  sum.error += rounding * std::abs(term);
}

double rounded_down(long double value) {
  const auto nearest = static_cast<double>(value);
  return nearest <= value ? nearest : std::nextafter(nearest, -kInfinity);
}

}  // namespace

BoundSum& BoundSum::operator+=(const BoundSum& other) {
  total += other.total;
  error += other.error + 0x1p-63L * std::abs(total);
  fill_price = std::max(fill_price, other.fill_price);
  work += other.work;
  return *this;
}

double Bound::at(const Problem& problem, Fill fill) const {
  if (fill_price == 0) return at_ceiling;
  const Fill missing = ceiling - fill + 2 * problem.fill_slack(ceiling);
  return missing <= 0 ? at_ceiling : rounded_down(at_ceiling - (1 + kRounding) * fill_price * missing / kUnit);
}

std::optional<BoundSum> price_all_orders(const Problem& problem, const Prices& prices, const RunBudget& budget,
                                         const FullPass& pass) {
  PerThread<FullPricer> pricers;
  const std::uint32_t page_size = Shortlists::page_size_for(problem);
  std::atomic<bool> stopped = false;
  const auto sum = sum_chunks<BoundSum>(size32(problem.orders), page_size, [&](Range run) {
    BoundSum part;
    if (run.begin / page_size % pass.parts != pass.part) return part;
    double next_look = 0;
    FullPricer& full = pricers.local(problem, prices, pass.settings);
    for (OrderIndex order = run.begin; order < run.end && !stopped; ++order) {
      if (part.work >= next_look) {
        if (budget.must_stop()) stopped = true;
        if (stopped) break;
        next_look = part.work + 1e6;
      }
      if (order + 1 < run.end) full.prefetch(order + 1);
      const double least = full.price(order);
      if (!pass.settings.for_lists) {
        add(part, least, 0x1p-53L);
        part.error += full.pricer().rounding();
      }
      if (pass.settings.fill_first) part.fill_price = std::max(part.fill_price, full.pricer().fill_price());
      if (pass.visit) pass.visit(order, full);
      part.work += static_cast<double>(full.take_work());
    }
    return part;
  });
  if (stopped) return std::nullopt;
  return sum;
}

Bound complete_bound(const Problem& problem, const Ceilings& ceilings, const Prices& prices, BoundSum orders) {
  const double fill_price = orders.fill_price;
  orders += sum_chunks<BoundSum>(size32(problem.items), 64, [&](Range items) {
    RowRevenue revenue(problem);
    BoundSum part;
    for (ItemIndex item = items.begin; item < items.end; ++item) {
      const ItemCeiling& ceiling = ceilings.items[item];
      const double worth = fill_price > 0 ? fill_price : prices.item_worth[item];
      if (ceiling.ordered > 0) part.fill_price = std::max(part.fill_price, worth);
      add(part, -revenue.of_item(item, prices), kKnapsackRounding);
      add(part, -worth * (ceiling.ordered - ceiling.most) / kUnit);
      if (ceiling.is_short) part.error += std::abs(worth) * problem.fill_slack(ceiling.ordered) / kUnit;
      if (problem.is_cost()) continue;
      // Orders are priced by the revenue that they forgo.
      for (const LineIndex line : problem.lines_of(item)) {
        const LineShape& shape = problem.lines[line];
        if (ceilings.has_option[line] != 0) add(part, -shape.weight * to_units(shape.quantity()));
      }
    }
    return part;
  });
  assert(std::ranges::all_of(prices.slot, [](double price) { return price >= 0; }));
  assert(std::ranges::all_of(prices.capacity, [](double price) { return price >= 0; }));
  for (LimitIndex limit = problem.limits.first_capacity(); limit < problem.limits.size(); ++limit)
    add(orders, -prices.limit(problem, limit).most_earned(prices.of(problem, limit)), kKnapsackRounding);
  return {rounded_down(orders.total - orders.error), problem.is_cost() ? std::max(prices.fill, orders.fill_price) : 0,
          ceilings.total};
}

Bound instant_bound(const Problem& problem) {
  const double cheapest = least_unit_charge(problem.batch);
  const auto sum = sum_chunks<BoundSum>(size32(problem.lines), 8192, [&](Range lines) {
    BoundSum part;
    for (const LineShape& line : slice(problem.lines, lines)) {
      add(part, to_units(line.quantity()) * std::min(0.0, cheapest - (problem.is_cost() ? 0 : line.weight)));
    }
    return part;
  });
  return {rounded_down(sum.total - sum.error), 0, 0};
}

}  // namespace domsolve

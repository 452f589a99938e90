#include "domsolve/solver/lp/bound.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "domsolve/solver/lp/rent.hpp"
#include "domsolve/solver/pricing/cost_range.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

// The share of its terms' sizes that is taken off a sum, for the rounding of doubles within each term.
constexpr double kRounding = 1e-14;

struct Sum {
  long double total = 0;
  long double size = 0;
  double work = 0;

  void add(double term) {
    total += term;
    size += std::abs(term);
  }
  Sum& operator+=(const Sum& other) {
    total += other.total;
    size += other.size;
    work += other.work;
    return *this;
  }
};

// Each order may branch for about a millisecond, and at least a little however long it is.
std::int64_t nodes_for(const Menu& menu) { return std::max<std::int64_t>(4, 2'000'000 / (menu.option_count() + 100)); }

Sum rows_earnings(const Problem& problem, const std::vector<ItemCeiling>& ceilings, const Prices& prices) {
  const Batch& batch = problem.batch;
  Sum sum = sum_chunks<Sum>(size32(batch.items), 64, [&](Range items) {
    RentCalculator calculator(problem);
    Sum part;
    for (ItemIndex item = items.begin; item < items.end; ++item) part.add(calculator.rent(item, prices));
    return part;
  });
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    sum.add(prices.package[store] * static_cast<double>(batch.stores[store].max_packages));
    sum.add(prices.handling[store] * to_units(batch.stores[store].max_units));
  }
  for (ItemIndex item = 0; item < ceilings.size(); ++item) {
    sum.add(prices.shortage[item] * ceilings[item].most);
    sum.add(-prices.shortage[item] * ceilings[item].ordered);
  }
  // Orders are priced by the revenue that they forgo.
  if (!problem.is_cost()) sum.add(problem.total_weight);
  return sum;
}

}  // namespace

double Bound::at(const Problem& problem, double fill) const {
  if (fill_price == 0) return at_full_fill;
  // A fill that is not a multiple of a known grain carries the rounding of its own sum.
  const double missing = problem.total_weight - fill;
  const bool exact = missing == 0 && problem.fill_grain > 0 && fill < 1e12 * problem.fill_grain;
  return at_full_fill - fill_price * (missing + (exact ? 0 : kRounding * problem.total_weight));
}

std::optional<Bound> prove_bound(const Problem& problem, const std::vector<ItemCeiling>& ceilings, const Prices& prices,
                                 const RunBudget& budget, const OrderVisitor& visit) {
  PerThread<MenuMaker> makers;
  PerThread<Pricer> pricers;
  std::atomic<bool> stopped = false;
  const Sum orders = sum_chunks<Sum>(size32(problem.batch.orders), MenuBook::page_size_for(problem), [&](Range run) {
    Sum part;
    double next_look = 0;
    for (OrderIndex order = run.begin; order < run.end && !stopped; ++order) {
      if (part.work >= next_look) {
        if (budget.must_stop()) stopped = true;
        if (stopped) break;
        next_look = part.work + 1e6;
      }
      MenuMaker& maker = makers.local(problem);
      Pricer& pricer = pricers.local(problem);
      const Menu menu = maker.make(order);
      part.add(pricer.price(order, menu, prices, nodes_for(menu)).bound);
      if (visit) visit(order, menu, pricer);
      part.work += static_cast<double>(maker.work() + pricer.take_work());
    }
    return part;
  });
  if (stopped) return std::nullopt;
  const Sum earnings = rows_earnings(problem, ceilings, prices);
  const long double bound = orders.total - earnings.total - kRounding * (orders.size + earnings.size);
  return Bound{static_cast<double>(bound), problem.is_cost() ? prices.fill : 0, orders.work};
}

Bound instant_bound(const Problem& problem) {
  const double cheapest = cost_range(problem.batch).cheapest_unit;
  Sum sum;
  for (const Line& line : problem.batch.lines) {
    sum.add(to_units(line.quantity) * std::min(0.0, cheapest - (problem.is_cost() ? 0 : line.price)));
  }
  return {static_cast<double>(sum.total - kRounding * sum.size), 0, 0};
}

}  // namespace domsolve

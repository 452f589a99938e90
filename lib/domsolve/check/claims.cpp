#include "domsolve/check/claims.hpp"

#include <algorithm>

namespace domsolve {
namespace {

// A difference of two long sums carries the rounding of both, so many times over.
constexpr double kLongSum = 25;

Metrics metrics_of(const Plan& plan, const Tally& tally) {
  return {.cost = tally.cost.value(),
          .revenue = tally.revenue.value(),
          .profit = tally.revenue.value() - tally.cost.value(),
          .packages = std::ssize(plan.shipments),
          .units_ordered = sum_to_units(tally.ordered),
          .units_shipped = sum_to_units(tally.shipped),
          .units_oversold = sum_to_units(tally.oversold),
          .fill = tally.weighted_quantity.value() / kUnit,
          .parcels = tally.parcels,
          .penalty = tally.penalty.value()};
}

void check_count(const char* key, std::int64_t stated, std::int64_t truth, Faults& faults) {
  if (stated == truth) return;
  faults.push_back(misstated(std::string("metrics.") + key, static_cast<double>(stated), static_cast<double>(truth)));
}

void check_totals(const Metrics& stated, const Metrics& truth, const Tally& tally, Faults& faults) {
  const auto check = [&](const char* key, double Metrics::*figure, bool right) {
    if (!right) faults.push_back(misstated(std::string("metrics.") + key, stated.*figure, truth.*figure));
  };
  const auto check_money = [&](const char* key, double Metrics::*figure, double size) {
    check(key, figure, agrees(stated.*figure, truth.*figure, size));
  };
  const auto check_units = [&](const char* key, double Metrics::*figure) {
    check(key, figure, std::abs(stated.*figure - truth.*figure) <= 1e-4 + 1e-10 * std::abs(truth.*figure));
  };
  check_money("cost", &Metrics::cost, tally.cost.size());
  check_money("revenue", &Metrics::revenue, tally.revenue.size());
  check_money("profit", &Metrics::profit, kLongSum * (tally.cost.size() + tally.revenue.size()));
  check_money("penalty", &Metrics::penalty, 0);
  check_count("packages", stated.packages, truth.packages, faults);
  check_count("parcels", stated.parcels, truth.parcels, faults);
  check_units("units_ordered", &Metrics::units_ordered);
  check_units("units_shipped", &Metrics::units_shipped);
  check_units("units_oversold", &Metrics::units_oversold);
  check_units("fill", &Metrics::fill);
}

// Like reasons, the causes are not judged.
void check_assignments(const Batch& batch, const AssignmentReport& stated, const Tally& tally, Faults& faults) {
  check_count("assignments.lines", stated.lines, tally.lines_assigned, faults);
  check_count("assignments.lines_moved", stated.lines_moved, tally.lines_moved, faults);
  LineIndex previous = kNone;
  for (const AssignmentReport::Invalid& entry : stated.invalid) {
    if (batch.lines[entry.line].assigned_store == kNone) {
      faults.push_back(line_name(batch, entry.line) + ": listed as an invalid assignment, but has no assigned_store");
    } else if (entry.line == previous) {
      faults.push_back(line_name(batch, entry.line) + ": listed as an invalid assignment more than once");
    }
    previous = entry.line;
  }
}

void check_store_loads(const Batch& batch, const Plan& plan, const Tally& tally, Faults& faults) {
  for (const StoreLoad& load : plan.metrics.store_loads) {
    const StoreLoad real{load.store, tally.by_store[load.store].packages,
                         sum_to_units(tally.by_store[load.store].units)};
    if (load.packages == real.packages && agrees(load.units, real.units)) continue;
    faults.push_back(store_name(batch, load.store) + ": its load is given as " + std::to_string(load.packages) +
                     " packages and " + format_decimal(load.units) + " units, but is " + std::to_string(real.packages) +
                     " and " + format_decimal(real.units));
  }
}

void check_bounds(const Plan& plan, const Metrics& truth, const Tally& tally, Faults& faults) {
  const Metrics& stated = plan.metrics;
  if (stated.fill_bound && !(*stated.fill_bound >= truth.fill || agrees(*stated.fill_bound, truth.fill))) {
    faults.push_back("the plan's fill, " + format_decimal(truth.fill) + ", beats metrics.fill_bound, " +
                     format_decimal(*stated.fill_bound));
  }
  if (!stated.bound) return;
  const bool least = plan.model.objective == Objective::cost;
  const double value = truth.objective(plan.model.objective);
  const double size = tally.cost.size() + tally.penalty.size() + (least ? 0 : tally.revenue.size());
  const double bound = *stated.bound;
  const double slack = least ? value - bound : bound - value;
  if (!(slack >= 0 || agrees(bound, value, size))) {
    faults.push_back("the plan's value, " + format_decimal(value) + ", beats metrics.bound, " + format_decimal(bound));
    return;
  }
  // The bound was written to six decimals, which shows in the gap of a batch that costs next to nothing.
  const double rounding = (1e-6 + kDoubleRounding * size) / std::max({std::abs(value), std::abs(bound), 1e-6});
  const double gap = relative_gap(value, bound);
  if (stated.gap && !(std::abs(*stated.gap - gap) <= 1e-5 + rounding) && !(slack < 0 && *stated.gap == 0)) {
    faults.push_back(misstated("metrics.gap", *stated.gap, gap));
  }
}

// A price below 0 would prove a bound that is false.
void check_prices(const Batch& batch, const PriceList& prices, Faults& faults) {
  const auto sound = [](double price) { return price >= 0 && price < kInfinity; };
  const auto fault = [&](const std::string& of) { faults.push_back("prices: " + of + " has a price below 0"); };
  for (const PriceList::Stock& row : prices.stock) {
    const auto all_sound = [&](const auto& surcharges) {
      return std::ranges::all_of(surcharges, [&](const auto& extra) { return sound(extra.amount); });
    };
    if (sound(row.price) && all_sound(row.surcharges) && all_sound(row.line_surcharges)) continue;
    fault(store_name(batch, batch.stock[row.stock].store) + ", " + item_name(batch, batch.stock[row.stock].item));
  }
  for (const PriceList::Capacity& row : prices.capacity) {
    if (!std::ranges::all_of(row.prices, sound)) fault(source_name(batch, row.store, row.day));
  }
  for (const PriceList::CapPrice& row : prices.caps) {
    if (!sound(row.price)) fault("cap " + std::to_string(row.cap + 1) + " of " + service_name(batch, row.service));
  }
  for (const PriceList::Shortage& row : prices.shortage) {
    if (!sound(row.price)) fault(item_name(batch, row.item));
  }
  if (!sound(prices.fill_price)) fault("fill");
}

}  // namespace

void check_claims(const Batch& batch, const Plan& plan, const Tally& tally, Faults& faults) {
  const Metrics truth = metrics_of(plan, tally);
  check_totals(plan.metrics, truth, tally, faults);
  check_store_loads(batch, plan, tally, faults);
  if (plan.metrics.assignments) check_assignments(batch, *plan.metrics.assignments, tally, faults);
  // The bounds speak of plans that keep within stock.
  if (tally.oversold == 0) check_bounds(plan, truth, tally, faults);
  if (plan.prices) check_prices(batch, *plan.prices, faults);
}

}  // namespace domsolve

#include "domsolve/check/claims.hpp"

#include <algorithm>

namespace domsolve {
namespace {

std::string misstated(const std::string& what, double stated, double truth) {
  return what + " is " + format_decimal(stated) + ", but should be " + format_decimal(truth);
}

void check_costs(const Batch& batch, const Plan& plan, const Tally& tally, Faults& faults) {
  for (std::size_t index = 0; index < plan.shipments.size(); ++index) {
    const Shipment& shipment = plan.shipments[index];
    if (agrees(shipment.cost, tally.costs[index])) continue;
    faults.push_back(
        misstated(shipment_name(batch, shipment.order, shipment.store) + ": cost", shipment.cost, tally.costs[index]));
  }
}

void check_unfulfilled(const Batch& batch, const Plan& plan, const Tally& tally, Faults& faults) {
  auto entry = plan.unfulfilled.begin();
  for (LineIndex line = 0; line < batch.lines.size(); ++line) {
    const QuantitySum missing = std::max<QuantitySum>(0, batch.lines[line].quantity - tally.shipped[line]);
    const auto first = entry;
    while (entry != plan.unfulfilled.end() && entry->line == line) ++entry;
    if (entry - first > 1) {
      faults.push_back(line_name(batch, line) + ": listed as unfulfilled more than once");
    } else if (entry == first && missing > 0) {
      faults.push_back(line_name(batch, line) + ": " + units_text(missing) + " not shipped, nor listed as unfulfilled");
    } else if (entry != first && (missing == 0 || first->quantity != missing)) {
      faults.push_back(line_name(batch, line) + ": " + units_text(first->quantity) + " listed as unfulfilled, but " +
                       units_text(missing) + " not shipped");
    }
  }
}

void check_totals(const Metrics& stated, const Metrics& truth, Faults& faults) {
  const auto check = [&](const char* key, double stated_value, double true_value, double slack) {
    const bool right = std::abs(stated_value - true_value) <= 1e-4 + slack;
    if (!right) faults.push_back(misstated(std::string("metrics.") + key, stated_value, true_value));
  };
  const auto check_money = [&](const char* key, double Metrics::*figure) {
    // Profit is a difference, so it carries the rounding of both its terms.
    const double terms = std::abs(truth.cost) + std::abs(truth.revenue);
    check(key, stated.*figure, truth.*figure, 1e-7 * std::abs(truth.*figure) + 1e-13 * terms);
  };
  const auto check_units = [&](const char* key, double Metrics::*figure) {
    check(key, stated.*figure, truth.*figure, 1e-10 * std::abs(truth.*figure));
  };
  check_money("cost", &Metrics::cost);
  check_money("revenue", &Metrics::revenue);
  check_money("profit", &Metrics::profit);
  check("packages", static_cast<double>(stated.packages), static_cast<double>(truth.packages), 0);
  check_units("units_ordered", &Metrics::units_ordered);
  check_units("units_shipped", &Metrics::units_shipped);
  check_units("units_oversold", &Metrics::units_oversold);
  check_units("fill", &Metrics::fill);
}

void check_store_loads(const Batch& batch, const Metrics& stated, const Metrics& truth, Faults& faults) {
  for (const StoreLoad& load : stated.store_loads) {
    const StoreLoad& real = truth.store_loads[load.store];
    if (load.packages == real.packages && agrees(load.units, real.units)) continue;
    faults.push_back(store_name(batch, load.store) + ": its load is given as " + std::to_string(load.packages) +
                     " packages and " + format_decimal(load.units) + " units, but is " + std::to_string(real.packages) +
                     " and " + format_decimal(real.units));
  }
}

void check_bounds(const Plan& plan, const Metrics& truth, Faults& faults) {
  const Metrics& stated = plan.metrics;
  if (stated.fill_bound && !(*stated.fill_bound >= truth.fill || agrees(*stated.fill_bound, truth.fill))) {
    faults.push_back("the plan's fill, " + format_decimal(truth.fill) + ", beats metrics.fill_bound, " +
                     format_decimal(*stated.fill_bound));
  }
  if (!stated.bound) return;
  const bool least = plan.model.objective == Objective::cost;
  const double value = least ? truth.cost : truth.profit;
  const double bound = *stated.bound;
  const double slack = least ? value - bound : bound - value;
  if (!(slack >= 0 || agrees(bound, value))) {
    faults.push_back("the plan's value, " + format_decimal(value) + ", beats metrics.bound, " + format_decimal(bound));
    return;
  }
  // The bound was written to six decimals, which shows in the gap of a batch that costs next to nothing.
  const double rounding = 1e-6 / std::max({std::abs(value), std::abs(bound), 1e-6});
  const double gap = relative_gap(value, bound);
  if (stated.gap && !(std::abs(*stated.gap - gap) <= 1e-5 + rounding) && !(slack < 0 && *stated.gap == 0)) {
    faults.push_back(misstated("metrics.gap", *stated.gap, gap));
  }
}

// A price below 0 would prove a bound that is false.
void check_prices(const Batch& batch, const PriceList& prices, Faults& faults) {
  const auto sound = [](double price) { return price >= 0 && price < kInfinity; };
  const auto fault = [&](const std::string& of) { faults.push_back("prices: " + of + " has a price below 0"); };
  const auto item_name = [&](ItemIndex item) { return "item " + in_quotes(batch.items[item].id); };
  for (const PriceList::Stock& row : prices.stock) {
    const auto all_sound = [&](const auto& surcharges) {
      return std::ranges::all_of(surcharges, [&](const auto& extra) { return sound(extra.amount); });
    };
    if (sound(row.price) && all_sound(row.surcharges) && all_sound(row.line_surcharges)) continue;
    fault(store_name(batch, batch.stock[row.stock].store) + ", " + item_name(batch.stock[row.stock].item));
  }
  for (const PriceList::Capacity& row : prices.capacity) {
    if (!sound(row.prices[0]) || !sound(row.prices[1])) fault(store_name(batch, row.store));
  }
  for (const PriceList::Shortage& row : prices.shortage) {
    if (!sound(row.price)) fault(item_name(row.item));
  }
  if (!sound(prices.fill_price)) fault("fill");
}

}  // namespace

void check_claims(const Batch& batch, const Plan& plan, const Tally& tally, Faults& faults) {
  check_costs(batch, plan, tally, faults);
  check_unfulfilled(batch, plan, tally, faults);
  check_totals(plan.metrics, tally.metrics, faults);
  check_store_loads(batch, plan.metrics, tally.metrics, faults);
  // The bounds speak of plans that keep within stock.
  if (tally.metrics.units_oversold == 0) check_bounds(plan, tally.metrics, faults);
  if (plan.prices) check_prices(batch, *plan.prices, faults);
}

}  // namespace domsolve

#include "domsolve/import/records/promises.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/import/records/order_rows.hpp"
#include "domsolve/model/route.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// Any route within the order's max_days from a store that has the line's units, or as many as any store has.
std::optional<Route> route_in_time(const Batch& batch, const Order& order, const Line& line) {
  const auto rows = slice(batch.stock, batch.items[line.item].stock);
  Quantity most = 1;
  for (const StockRow& row : rows) most = std::max(most, row.available);
  for (const StockRow& row : rows) {
    for (Day day = row.day; day <= batch.horizon_days && row.available >= std::min(most, line.quantity); ++day) {
      const Route route = find_route(batch, order, row.store, day);
      if (route && line_refusal(batch, route, line) == Refusal::none) return route;
      if (route.refusal != Refusal::store_closed) break;
    }
  }
  return std::nullopt;
}

// The days in which all lines that can ship at all could arrive by a rate, or 0 under services. Nothing if they are
// all in time.
std::optional<double> days_needed(const Batch& batch, const Order& order) {
  constexpr double kSooner = 1e-6;
  std::optional<double> needed;
  for (const Line& line : slice(batch.lines, order.lines)) {
    if (route_in_time(batch, order, line)) continue;
    Order patient = order;
    patient.max_days = kInfinity;
    std::optional<double> least;
    while (const std::optional<Route> route = route_in_time(batch, patient, line)) {
      if (route->by_parcels) return 0;
      const double days = delivery_days(batch, *route).value_or(0);
      if (least && days >= *least) break;
      least = days;
      patient.max_days = days - kSooner;
    }
    if (least) needed = std::max(needed.value_or(0), *least);
  }
  return needed;
}

double penalty_above_any_price(const Batch& batch) {
  double most = 0;
  for (const Service& service : batch.services) {
    for (const ZonePrices& zone : service.zone_prices) {
      if (!zone.bands.empty())
        most = std::max(most, zone.bands.back().cost * (1 + service.surcharge) + service.parcel_cost);
    }
  }
  return std::floor(most) + 1;
}

}  // namespace

void relax_broken_promises(Batch& batch, const Table& orders, Findings& findings) {
  const std::size_t promise = orders.index("promise");
  if (!orders.has(promise)) return;
  const double penalty = penalty_above_any_price(batch);
  const bool rates_have_days = std::ranges::any_of(batch.rates, [](const Rate& rate) { return rate.days.has_value(); });
  const OrderRows rows(orders);
  OrderIndex index = 0;
  for (const std::uint32_t first : rows.first_rows()) {
    Order& order = batch.orders[index++];
    const std::string_view state = rows.value(first, promise);
    if (state.empty() || order.late_penalty != kInfinity || order.lanes) continue;
    const std::optional<double> needed = days_needed(batch, order);
    if (!needed && state != "passed") continue;
    if (!batch.services.empty()) {
      order.late_penalty = penalty;
    } else {
      order.max_days = rates_have_days ? needed.value_or(0) : kInfinity;
    }
    findings.warn("late order, whose promise has passed or cannot be kept, planned to ship the fastest way",
                  [&] { return orders.place(first) + ' ' + in_quotes(order.id); });
  }
}

}  // namespace domsolve

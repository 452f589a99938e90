#include "domsolve/model/route.hpp"

#include <algorithm>

namespace domsolve {
namespace {

bool within(const std::optional<double>& km, double limit) { return limit == kInfinity || (km && *km <= limit); }

bool fits(const Rate& rate, const Order& order, const Store& store, const std::optional<double>& km) {
  if (order.method != kNone && rate.method != order.method) return false;
  if (!km && (rate.package_cost_per_km != 0 || rate.unit_cost_per_km != 0)) return false;
  return within(km, rate.max_km) && store.handling_days + rate.days.value_or(0) <= order.max_days;
}

Refusal price_by_lane(const Batch& batch, Range order_lanes, StoreIndex store, Route& route) {
  const auto lanes = slice(batch.lanes, order_lanes);
  const auto lane =
      std::partition_point(lanes.begin(), lanes.end(), [store](const Lane& l) { return l.store < store; });
  if (lane == lanes.end() || lane->store != store) return Refusal::no_lane;
  route.package_cost = batch.stores[store].package_cost + lane->package_cost;
  route.unit_cost = batch.stores[store].unit_cost + lane->unit_cost;
  route.item_costs = lane->item_costs;
  return Refusal::none;
}

Refusal price_by_rate(const Batch& batch, const Order& order, const Store& store, Route& route) {
  for (std::uint32_t index = 0; index < batch.rates.size(); ++index) {
    const Rate& rate = batch.rates[index];
    if (!fits(rate, order, store, route.km)) continue;
    const double km = route.km.value_or(0);
    route.package_cost = store.package_cost + rate.package_cost + km * rate.package_cost_per_km;
    route.unit_cost = store.unit_cost + rate.unit_cost + km * rate.unit_cost_per_km;
    route.kg_cost = rate.kg_cost;
    route.rate = index;
    return Refusal::none;
  }
  return Refusal::no_rate;
}

Refusal first_refusal(const Batch& batch, const Order& order, StoreIndex index, const std::optional<double>& km) {
  const Store& store = batch.stores[index];
  if (!store.enabled) return Refusal::store_disabled;
  if (!batch.admits(order.filter, index)) return Refusal::order_filter;
  if (!within(km, store.max_km)) return Refusal::store_max_km;
  if (!within(km, order.max_km)) return Refusal::order_max_km;
  return Refusal::none;
}

}  // namespace

Route find_route(const Batch& batch, const Order& order, StoreIndex store) {
  const Store& from = batch.stores[store];
  Route route;
  if (from.place && order.place) route.km = from.place->km_to(*order.place);
  route.refusal = first_refusal(batch, order, store, route.km);
  if (route) {
    route.refusal =
        order.lanes ? price_by_lane(batch, *order.lanes, store, route) : price_by_rate(batch, order, from, route);
  }
  return route;
}

double unit_cost(const Batch& batch, const Route& route, const StockRow& row) {
  double cost = route.unit_cost + row.unit_cost;
  if (route.kg_cost != 0) cost += route.kg_cost * batch.items[row.item].weight_kg;
  if (route.item_costs.empty()) return cost;
  const auto costs = slice(batch.item_costs, route.item_costs);
  const auto found =
      std::partition_point(costs.begin(), costs.end(), [&row](const ItemCost& c) { return c.item < row.item; });
  return found != costs.end() && found->item == row.item ? cost + found->cost : cost;
}

std::optional<double> delivery_days(const Batch& batch, const Route& route, StoreIndex store) {
  if (route.rate == kNone) return std::nullopt;
  const double handling = batch.stores[store].handling_days;
  const std::optional<double>& transit = batch.rates[route.rate].days;
  if (!transit && handling == 0) return std::nullopt;
  return handling + transit.value_or(0);
}

}  // namespace domsolve

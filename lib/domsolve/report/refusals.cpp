#include "domsolve/report/refusals.hpp"

#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

Obstacle by_rule(std::string_view key, std::string text) { return {Cause::rule, std::move(text), key}; }

Obstacle too_far(const Route& route, double limit, const std::string& owner) {
  const std::string rule = owner + " max_km of " + format_decimal(limit);
  return by_rule("max_km", route.km ? "It is beyond " + rule + "."
                                    : "Without coordinates, the distance cannot be shown to meet " + rule + ".");
}

// Lifts the order's own conditions one at a time, to find the one that no rate meets.
Obstacle no_rate(const Batch& batch, const Order& order, StoreIndex store, const Route& route) {
  Order looser = order;
  looser.max_days = kInfinity;
  if (find_route(batch, looser, store)) {
    return by_rule("max_days",
                   "It cannot deliver within the order's max_days of " + format_decimal(order.max_days) + ".");
  }
  looser.method = kNone;
  if (find_route(batch, looser, store)) {
    return by_rule("method",
                   "No rate of the order's method, " + printable(batch.methods[order.method]) + ", covers it.");
  }
  return by_rule("rates",
                 route.km ? "No rate reaches that far." : "Every rate needs a distance, and coordinates are missing.");
}

}  // namespace

Obstacle filter_obstacle(const StoreFilter& filter, StoreIndex store, const std::string& owner) {
  if (std::ranges::binary_search(filter.excluded, store)) {
    return by_rule("excluded_stores", "It is in the excluded_stores of " + owner + ".");
  }
  return by_rule("allowed_stores", "It is not in the allowed_stores of " + owner + ".");
}

Obstacle refusal_obstacle(const Batch& batch, const Order& order, StoreIndex store, const Route& route) {
  switch (route.refusal) {
    case Refusal::store_disabled:
      return by_rule("enabled", "It is closed (enabled is false).");
    case Refusal::order_filter:
      return filter_obstacle(batch.filters[order.filter], store, "the order");
    case Refusal::store_max_km:
      return too_far(route, batch.stores[store].max_km, "the store's");
    case Refusal::order_max_km:
      return too_far(route, order.max_km, "the order's");
    case Refusal::no_lane:
      return by_rule("lanes", "The order has no lane from it.");
    case Refusal::store_closed:
    case Refusal::forbidden:
    case Refusal::no_service:
    case Refusal::line_filter:
    case Refusal::no_rate:
    case Refusal::none:
      break;
  }
  return no_rate(batch, order, store, route);
}

std::vector<Route> routes_without_rules(const Batch& batch, const Order& order) {
  Batch open{.stores = batch.stores, .rates = batch.rates};
  for (Store& store : open.stores) {
    store.enabled = true;
    store.max_km = kInfinity;
  }
  Order unruled{.place = order.place, .method = order.method, .max_days = order.max_days};
  if (order.lanes) {
    const auto lanes = slice(batch.lanes, *order.lanes);
    open.lanes.assign(lanes.begin(), lanes.end());
    unruled.lanes = Range{0, size32(lanes)};
  }
  // The order's promise still picks the rate wherever some rate can keep it.
  Order unhurried = unruled;
  unhurried.max_days = kInfinity;
  std::vector<Route> routes;
  for (StoreIndex store = 0; store < open.stores.size(); ++store) {
    const Route route = find_route(open, unruled, store);
    routes.push_back(route ? route : find_route(open, unhurried, store));
  }
  return routes;
}

}  // namespace domsolve

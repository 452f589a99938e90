#include "domsolve/report/explain/refusals.hpp"

#include <algorithm>

#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

Obstacle by_rule(std::string_view key, std::string text) {
  return {.cause = Cause::rule, .text = std::move(text), .rule = key, .lasting = true};
}

Obstacle too_far(const Route& route, double limit, const std::string& owner) {
  const std::string rule = owner + " max_km of " + format_decimal(limit);
  return by_rule("max_km", route.km ? "It is beyond " + rule + "."
                                    : "Without coordinates, the distance cannot be shown to meet " + rule + ".");
}

Obstacle filtered(const StoreFilter& filter, StoreIndex store, const std::string& subject, const std::string& owner) {
  if (std::ranges::binary_search(filter.excluded, store)) {
    return by_rule("excluded_stores", subject + " is in the excluded_stores of " + owner + ".");
  }
  return by_rule("allowed_stores", subject + " is not in the allowed_stores of " + owner + ".");
}

// For the whole order, or with `item` for that item.
Obstacle forbidden(const Batch& batch, const Order& order, const Route& route, const Item* item) {
  const auto rule = std::ranges::find_if(batch.rules, [&](const Rule& candidate) {
    return candidate.forbid && rule_applies(batch, candidate, order, route.store, route.km, item);
  });
  const auto index = static_cast<std::uint32_t>(rule - batch.rules.begin());
  Obstacle obstacle = by_rule("rules", "The rule " + in_quotes(rule_name(batch, index)) + " forbids it" +
                                           (item == nullptr ? "" : " to send " + printable(item->id)) + ".");
  obstacle.forbidding_rule = index;
  return obstacle;
}

Order without_promise(Order order) {
  order.max_days = kInfinity;
  return order;
}

Order without_promise_or_method(const Order& order) {
  Order looser = without_promise(order);
  looser.method = kNone;
  return looser;
}

std::vector<Carriage> carriages_of(const Batch& batch, const Order& order, const Route& route) {
  std::vector<Carriage> carriages;
  find_route(batch, order, route.store, route.day, route.km, &carriages);
  return carriages;
}

std::string promise_words(const Order& order) { return "the order's max_days of " + format_decimal(order.max_days); }

Obstacle too_slow(const Order& order) {
  return by_rule("max_days", "It cannot deliver within " + promise_words(order) + ".");
}

// Lifts the order's own conditions one at a time, to find the one that no rate or service meets.
Obstacle not_carried(const Batch& batch, const Order& order, const Route& route) {
  const bool by_rates = route.refusal == Refusal::no_rate;
  if (find_route(batch, without_promise(order), route.store, route.day)) return too_slow(order);
  if (find_route(batch, without_promise_or_method(order), route.store, route.day)) {
    return by_rule("method", std::string(by_rates ? "No rate" : "No service") + " of the order's method, " +
                                 printable(batch.methods[order.method]) + ", covers it.");
  }
  if (!by_rates) return by_rule("services", "No service goes from it to the order's address.");
  return by_rule("rates",
                 route.km ? "No rate reaches that far." : "Every rate needs a distance, and coordinates are missing.");
}

Obstacle route_refusal(const Batch& batch, const Order& order, const Route& route) {
  switch (route.refusal) {
    case Refusal::store_disabled:
      return by_rule("enabled", "It is closed (enabled is false).");
    case Refusal::store_closed:
      return {.cause = Cause::rule, .text = "It is closed (closed_days).", .rule = "closed_days"};
    case Refusal::order_filter:
      return filtered(batch.filters[order.filter], route.store, "It", "the order");
    case Refusal::store_max_km:
      return too_far(route, batch.stores[route.store].max_km, "the store's");
    case Refusal::order_max_km:
      return too_far(route, order.max_km, "the order's");
    case Refusal::forbidden:
      return forbidden(batch, order, route, nullptr);
    case Refusal::no_lane:
      return by_rule("lanes", "The order has no lane from it.");
    case Refusal::no_rate:
    case Refusal::no_service:
    case Refusal::line_filter:
    case Refusal::none:
      break;
  }
  return not_carried(batch, order, route);
}

Obstacle too_heavy(const Batch& batch, const Order& order, const Route& route, const Line& line) {
  const std::string unit = "one unit of " + printable(batch.items[line.item].id);
  Obstacle obstacle =
      can_carry(batch, carriages_of(batch, without_promise(order), route), line)
          ? by_rule("max_days", "No service that keeps " + promise_words(order) + " takes " + unit + ".")
          : by_rule("max_kg", "No service that it may use takes " + unit + ".");
  obstacle.items = {line.item};
  return obstacle;
}

}  // namespace

std::optional<Obstacle> refusal_of(const Batch& batch, const Order& order, StoreIndex store, Day day,
                                   std::span<const ShippedLine> parts) {
  std::vector<Carriage> carriages;
  const Route route = find_route(batch, order, store, day, &carriages);
  if (!route) return route_refusal(batch, order, route);
  for (const ShippedLine& part : parts) {
    const Line& line = batch.lines[part.line];
    const Refusal refusal = line_refusal(batch, route, line);
    if (refusal == Refusal::line_filter) {
      return filtered(batch.filters[line.filter], store, "It", "line " + printable(batch.line_id(part.line)));
    }
    if (refusal != Refusal::none) return forbidden(batch, order, route, &batch.items[line.item]);
    if (route.by_parcels && !can_carry(batch, carriages, line)) return too_heavy(batch, order, route, line);
  }
  return std::nullopt;
}

Obstacle service_refusal(const Batch& batch, const Order& order, const Route& route, std::uint32_t service) {
  const auto goes_for = [&](const Order& looser) {
    return std::ranges::count(carriages_of(batch, looser, route), service, &Carriage::service) > 0;
  };
  if (goes_for(without_promise(order))) return too_slow(order);
  if (goes_for(without_promise_or_method(order))) {
    return by_rule("method", "It is not of the order's method, " + printable(batch.methods[order.method]) + ".");
  }
  const std::uint32_t filter = batch.services[service].filter;
  if (!batch.admits(filter, route.store))
    return filtered(batch.filters[filter], route.store, "The store", "the service");
  return by_rule("zones", "It has no zone from this store to the order's address.");
}

}  // namespace domsolve

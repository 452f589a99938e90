#include "domsolve/report/explain/refusals.hpp"

#include <algorithm>

#include "domsolve/model/route_index.hpp"
#include "domsolve/report/explain/objections.hpp"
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

// Of all services, or of one. Working days are named, since the zone's days alone would seem to keep the promise.
Obstacle too_slow(const Batch& batch, const Order& order, const Route& route, std::uint32_t service = kNone) {
  std::pair<double, bool> soonest{kInfinity, false};
  for (const Carriage& carriage : carriages_of(batch, without_promise(order), route)) {
    if (service != kNone && carriage.service != service) continue;
    soonest = std::min(soonest,
                       {delivery_days(batch, route, carriage), batch.services[carriage.service].idle_days.has_value()});
  }
  return by_rule("max_days",
                 "It cannot deliver within " + promise_words(order) +
                     (soonest.second ? ": by working days, not before day " + format_decimal(soonest.first) : "") +
                     ".");
}

// Whether the service would go there, rules and the order's conditions aside.
bool reaches(const Batch& batch, const Order& order, const Route& route, std::uint32_t service) {
  return batch.admits(batch.services[service].filter, route.store) &&
         first_zone(batch, service, route.store, order, route.km) != kNone;
}

// Lifts the order's own conditions one at a time, to find the one that no rate or service meets.
Obstacle not_carried(const Batch& batch, const Order& order, const Route& route) {
  const bool by_rates = route.refusal == Refusal::no_rate;
  if (find_route(batch, without_promise(order), route.store, route.day)) return too_slow(batch, order, route);
  for (std::uint32_t service = 0; service < batch.services.size(); ++service) {
    if (!answers_to(batch.services[service], order.method) || !reaches(batch, order, route, service)) continue;
    if (auto rule = forbidden_service(batch, order, route, service)) return std::move(*rule);
  }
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

Obstacle too_heavy(const Batch& batch, const Order& order, const Route& route, LineIndex index) {
  const Line& line = batch.lines[index];
  const std::string unit = "one unit of " + printable(batch.items[line.item].id);
  const std::vector<Carriage> carriages = carriages_of(batch, without_promise(order), route);
  if (can_carry(batch, carriages, line)) {
    Obstacle obstacle = by_rule("max_days", "No service that keeps " + promise_words(order) + " takes " + unit + ".");
    obstacle.items = {line.item};
    return obstacle;
  }
  Obstacle obstacle = by_rule("max_kg", "No service that it may use takes " + unit + ".");
  obstacle.items = {line.item};
  // Weight speaks for itself, and a rule does not.
  const Content piece{index, line.step()};
  for (const Carriage& carriage : carriages) {
    const ItemisedBill terms = itemise_cheapest(batch, carriage, {&piece, 1});
    if (terms.objection != Objection::barred && terms.objection != Objection::size_rule) continue;
    const Obstacle objection = objection_of(batch, order, route, carriage, terms);
    obstacle.text += " By " + service_words(batch, carriage.service) + ": " + objection.text;
    obstacle.rule = objection.rule;
    obstacle.forbidding_rule = objection.forbidding_rule;
    break;
  }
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
    if (route.by_parcels && !can_carry(batch, carriages, line)) return too_heavy(batch, order, route, part.line);
  }
  return std::nullopt;
}

Obstacle service_refusal(const Batch& batch, const Order& order, const Route& route, std::uint32_t service) {
  const auto goes_for = [&](const Order& looser) {
    return std::ranges::count(carriages_of(batch, looser, route), service, &Carriage::service) > 0;
  };
  if (goes_for(without_promise(order))) return too_slow(batch, order, route, service);
  if (goes_for(without_promise_or_method(order))) {
    return by_rule("method", "It is not of the order's method, " + printable(batch.methods[order.method]) + ".");
  }
  const std::uint32_t filter = batch.services[service].filter;
  if (!batch.admits(filter, route.store))
    return filtered(batch.filters[filter], route.store, "The store", "the service");
  if (auto rule = forbidden_service(batch, order, route, service)) return std::move(*rule);
  return by_rule("zones", "It has no zone from this store to the order's address.");
}

}  // namespace domsolve

#include "domsolve/model/route.hpp"

#include <algorithm>
#include <bit>

#include "domsolve/model/route_index.hpp"
#include "domsolve/model/route_penalties.hpp"
#include "domsolve/model/route_working_days.hpp"

namespace domsolve {
namespace {

bool within(const std::optional<double>& km, double limit) { return limit == kInfinity || (km && *km <= limit); }

// The days that may still pass between the package leaving its store's hands and its arrival.
double days_left(const Order& order, const Store& store, Day day) {
  return order.max_days - (day + store.handling_days);
}

Refusal add_lane(const Batch& batch, Range order_lanes, Route& route) {
  const auto lanes = slice(batch.lanes, order_lanes);
  const auto lane = std::ranges::lower_bound(lanes, route.store, {}, &Lane::store);
  if (lane == lanes.end() || lane->store != route.store) return Refusal::no_lane;
  route.package.cost += lane->package_cost;
  route.unit.cost += lane->unit_cost;
  route.item_costs = lane->item_costs;
  return Refusal::none;
}

Refusal add_rate(const Batch& batch, const Order& order, const Store& store, Route& route) {
  route.rate = first_rate(batch, order.method, route.km, days_left(order, store, route.day) + kDaySlack);
  if (route.rate == kNone) return Refusal::no_rate;
  const Rate& rate = batch.rates[route.rate];
  const double km = route.km.value_or(0);
  route.package.cost = route.package.cost + rate.package_cost + km * rate.package_cost_per_km;
  route.unit.cost = route.unit.cost + rate.unit_cost + km * rate.unit_cost_per_km;
  route.kg_cost = rate.kg_cost;
  return Refusal::none;
}

bool conditions_hold(const Batch& batch, const Rule& rule, const Order& order, StoreIndex store,
                     std::optional<double> km) {
  return (!rule.beyond_km || !km || *km > *rule.beyond_km) &&
         (rule.order_tags == kNone || batch.share_a_tag(rule.order_tags, order.tags)) &&
         batch.admits(rule.filter, store);
}

bool item_condition_holds(const Batch& batch, const Rule& rule, const Item* item) {
  return rule.item_tags == kNone || (item != nullptr && batch.share_a_tag(rule.item_tags, item->tags));
}

// Sets Carriage::barred. False if a rule forbids all its parcels.
bool add_service_rules(const Batch& batch, const Order& order, const Route& route, Carriage& carriage) {
  for (const ServiceRule& entry : rules_of_service(batch, carriage.service)) {
    if (!conditions_hold(batch, batch.rules[entry.rule], order, route.store, route.km)) continue;
    if (entry.barred == 0) return false;
    carriage.barred |= entry.barred;
  }
  return true;
}

Refusal add_services(const Batch& batch, const Order& order, Route& route, std::vector<Carriage>* carriages) {
  for (std::uint32_t index = 0; index < batch.services.size(); ++index) {
    const Service& service = batch.services[index];
    if (!answers_to(service, order.method) || !batch.admits(service.filter, route.store)) continue;
    const std::uint32_t zone = first_zone(batch, index, route.store, order, route.km);
    if (zone == kNone) continue;
    Carriage carriage{.service = index, .zone = zone, .residential = order.residential};
    if (order.max_days != kInfinity) {
      const double late = delivery_days(batch, route, carriage) - order.max_days;
      if (late > kDaySlack && order.late_penalty == kInfinity) continue;
      if (late > kDaySlack) carriage.late_penalty = late * order.late_penalty;
    }
    if (!batch.rules.empty() && !add_service_rules(batch, order, route, carriage)) continue;
    route.by_parcels = true;
    if (carriages == nullptr) break;
    if (!batch.cartons.empty()) carriage.shelf = shelf_of(batch, route.store);
    carriages->push_back(carriage);
  }
  return route.by_parcels ? Refusal::none : Refusal::no_service;
}

Refusal first_refusal(const Batch& batch, const Order& order, const Store& store, const Route& route) {
  if (!store.enabled) return Refusal::store_disabled;
  if (route.day < order.first_day || route.day > batch.horizon_days || store.is_closed_on(route.day))
    return Refusal::store_closed;
  if (!batch.admits(order.filter, route.store)) return Refusal::order_filter;
  if (!within(route.km, store.max_km)) return Refusal::store_max_km;
  if (!within(route.km, order.max_km)) return Refusal::order_max_km;
  return Refusal::none;
}

// Calls visit(term) for each penalty that all lines of the route share. False if a rule forbids the route.
template <class Visit>
bool for_each_route_penalty(const Batch& batch, const Order& order, const Route& route, const Visit& visit) {
  visit(PenaltyTerm{PenaltyTerm::Kind::wait, kNone, route.day * order.wait_penalty});
  if (batch.rules.empty()) return true;
  bool allowed = true;
  for (const std::uint32_t index : rules_of_store(batch, route.store)) {
    const Rule& rule = batch.rules[index];
    if (!rule_applies(batch, rule, order, route.store, route.km)) continue;
    allowed = allowed && !rule.forbid;
    visit(PenaltyTerm{PenaltyTerm::Kind::rule, index, rule.unit_penalty, rule.package_penalty});
  }
  return allowed;
}

// Calls visit(rule) for the rules that hold for the line because of its item's tags.
template <class Visit>
void for_each_item_rule(const Batch& batch, const Route& route, const Line& line, const Visit& visit) {
  const Item& item = batch.items[line.item];
  if (item.tags == kNone || batch.rules.empty()) return;
  for (const std::uint32_t index : rules_of_store(batch, route.store)) {
    const Rule& rule = batch.rules[index];
    if (rule.item_tags != kNone && rule_applies(batch, rule, batch.orders[line.order], route.store, route.km, &item)) {
      visit(rule);
    }
  }
}

// Calls visit(term) for each further penalty on a unit of the line.
template <class Visit>
void for_each_line_penalty(const Batch& batch, const Route& route, const Line& line, const Visit& visit) {
  for_each_item_rule(batch, route, line, [&](const Rule& rule) {
    visit(PenaltyTerm{PenaltyTerm::Kind::rule, static_cast<std::uint32_t>(&rule - batch.rules.data()),
                      rule.unit_penalty});
  });
  if (line.assigned_store != route.store)
    visit(PenaltyTerm{PenaltyTerm::Kind::move, kNone, unshipped_penalty(batch, line)});
}

}  // namespace

void measure_distances(const Batch& batch, const Order& order, std::span<const StoreIndex> stores,
                       std::span<double> km) {
  bool all_near = true;
  for (std::size_t index = 0; index < stores.size(); ++index) {
    const std::optional<Place>& place = batch.stores[stores[index]].place;
    km[index] = place && order.place ? place->half_chord_to(*order.place) : -1;
    all_near &= km[index] >= 0 && km[index] <= 0.5;
  }
  if (all_near) {
    for (double& value : km.first(stores.size())) value = Place::kDiameterKm * maths::small_asin(value);
  } else {
    for (double& value : km.first(stores.size())) value = value < 0 ? value : Place::kDiameterKm * maths::asin(value);
  }
}

Route find_route(const Batch& batch, const Order& order, StoreIndex store, Day day, std::optional<double> km,
                 std::vector<Carriage>* carriages) {
  const Store& from = batch.stores[store];
  Route route{.day = day, .store = store, .package = {from.package_cost, 0}, .unit = {from.unit_cost, 0}, .km = km};
  route.refusal = first_refusal(batch, order, from, route);
  const auto add = [&route](const PenaltyTerm& term) {
    route.package.penalty += term.package;
    route.unit.penalty += term.unit;
  };
  if (route && !for_each_route_penalty(batch, order, route, add)) route.refusal = Refusal::forbidden;
  if (!route) return route;
  route.refusal = order.lanes              ? add_lane(batch, *order.lanes, route)
                  : batch.services.empty() ? add_rate(batch, order, from, route)
                                           : add_services(batch, order, route, carriages);
  return route;
}

bool rule_applies(const Batch& batch, const Rule& rule, const Order& order, StoreIndex store, std::optional<double> km,
                  const Item* item) {
  return !rule.services && item_condition_holds(batch, rule, item) && conditions_hold(batch, rule, order, store, km);
}

bool rule_forbids_service(const Batch& batch, const Rule& rule, const Order& order, StoreIndex store,
                          std::optional<double> km, std::uint32_t service, const Item* item) {
  return rule.forbid && rule.services && std::ranges::binary_search(*rule.services, service) &&
         item_condition_holds(batch, rule, item) && conditions_hold(batch, rule, order, store, km);
}

bool is_barred(const Batch& batch, const Carriage& carriage, const Item& item) {
  if (item.tags == kNone) return false;
  for (std::uint64_t bits = carriage.barred; bits != 0; bits &= bits - 1) {
    if (batch.share_a_tag(barred_tags(batch, carriage.service)[std::countr_zero(bits)], item.tags)) return true;
  }
  return false;
}

bool answers_to(const Service& service, std::uint32_t method) {
  return method == kNone || method == service.name || method == service.method ||
         std::ranges::find(service.methods, method) != service.methods.end();
}

Refusal line_refusal(const Batch& batch, const Route& route, const Line& line) {
  if (!batch.admits(line.filter, route.store)) return Refusal::line_filter;
  bool forbidden = false;
  for_each_item_rule(batch, route, line, [&forbidden](const Rule& rule) { forbidden = forbidden || rule.forbid; });
  return forbidden ? Refusal::forbidden : Refusal::none;
}

Charge unit_charge(const Batch& batch, const Route& route, const Line& line, const StockRow& row) {
  Charge charge = plain_unit_charge(route, row);
  if (route.kg_cost != 0) charge.cost += route.kg_cost * batch.items[line.item].weight_kg;
  const auto costs = slice(batch.item_costs, route.item_costs);
  const auto found = std::ranges::lower_bound(costs, line.item, {}, &ItemCost::item);
  if (found != costs.end() && found->item == line.item) charge.cost += found->cost;
  for_each_line_penalty(batch, route, line, [&charge](const PenaltyTerm& term) { charge.penalty += term.unit; });
  return charge;
}

void itemise_penalties(const Batch& batch, const Order& order, const Route& route, const PenaltyVisitor& visit) {
  for_each_route_penalty(batch, order, route, visit);
}

void itemise_penalties(const Batch& batch, const Route& route, const Line& line, const PenaltyVisitor& visit) {
  for_each_line_penalty(batch, route, line, visit);
}

bool is_plain(const Batch& batch, const Line& line) {
  const Item& item = batch.items[line.item];
  return line.filter == kNone && (item.weight_kg == 0 || batch.rates.empty()) && batch.item_costs.empty() &&
         (item.tags == kNone || batch.rules.empty()) && unshipped_penalty(batch, line) == 0;
}

// Every term that can be below 0, each at its least.
double least_unit_charge(const Batch& batch) {
  constexpr double kLongestKm = 20016;
  const auto extreme = [](const auto& values, auto field, double sign) {
    double furthest = 0;
    for (const auto& value : values) furthest = std::max(furthest, sign * value.*field);
    return sign * furthest;
  };
  return extreme(batch.stores, &Store::unit_cost, -1) + extreme(batch.stock, &StockRow::unit_cost, -1) +
         extreme(batch.lanes, &Lane::unit_cost, -1) + extreme(batch.item_costs, &ItemCost::cost, -1) +
         extreme(batch.rates, &Rate::unit_cost, -1) + extreme(batch.rates, &Rate::unit_cost_per_km, -1) * kLongestKm +
         extreme(batch.rates, &Rate::kg_cost, -1) * extreme(batch.items, &Item::weight_kg, 1);
}

bool may_gain_by_waiting(const Batch& batch, const Order& order) {
  return !order.lanes && batch.rates.size() > 1 && order.max_days != kInfinity;
}

std::optional<double> delivery_days(const Batch& batch, const Route& route) {
  if (route.rate == kNone) return std::nullopt;
  const double before = route.day + batch.stores[route.store].handling_days;
  const std::optional<double>& transit = batch.rates[route.rate].days;
  if (!transit && before == 0) return std::nullopt;
  return before + transit.value_or(0);
}

double delivery_days(const Batch& batch, const Route& route, const Carriage& carriage) {
  const Store& store = batch.stores[route.store];
  const Service& service = batch.services[carriage.service];
  const double transit = service.zones[carriage.zone].days;
  return service.idle_days ? working_arrival(store, *service.idle_days, route.day, transit)
                           : route.day + store.handling_days + transit;
}

}  // namespace domsolve

#include "domsolve/report/penalties.hpp"

#include <algorithm>

#include "domsolve/model/route_index.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {

void add_penalty(Penalties& penalties, PenaltySource source, double amount) {
  if (amount != 0) penalties[source] += amount;
}

double sum_of(const Penalties& penalties) {
  double sum = 0;
  for (const auto& entry : penalties) sum += entry.second;
  return sum;
}

Penalties rises(const Penalties& after, const Penalties& before) {
  Penalties higher;
  for (const auto& [source, amount] : after) {
    const auto found = before.find(source);
    const double earlier = found == before.end() ? 0 : found->second;
    if (less_than(earlier, amount)) higher[source] = amount - earlier;
  }
  return higher;
}

Penalties penalties_of(const Batch& batch, const Order& order, const Route& route, std::span<const ShippedLine> parts,
                       bool joins) {
  Penalties penalties;
  for (const ShippedLine& part : parts) {
    const Line& line = batch.lines[part.line];
    const double units = to_units(part.quantity);
    add_penalty(penalties, kWaiting, units * route.day * order.wait_penalty);
    if (line.assigned_store != route.store) add_penalty(penalties, kMoving, units * unshipped_penalty(batch, line));
  }
  if (batch.rules.empty()) return penalties;
  for (const std::uint32_t index : rules_of_store(batch, route.store)) {
    const Rule& rule = batch.rules[index];
    double amount = !joins && rule_applies(batch, rule, order, route.store, route.km) ? rule.package_penalty : 0;
    for (const ShippedLine& part : parts) {
      if (rule_applies(batch, rule, order, route.store, route.km, &batch.items[batch.lines[part.line].item])) {
        amount += to_units(part.quantity) * rule.unit_penalty;
      }
    }
    add_penalty(penalties, {PenaltySource::Kind::rule, index}, amount);
  }
  return penalties;
}

Penalties penalties_of(const Batch& batch, const Plan& plan, const Shipment& shipment) {
  const Order& order = batch.orders[shipment.order];
  std::vector<Carriage> carriages;
  const Route route = find_route(batch, order, shipment.store, shipment.day, &carriages);
  Penalties penalties = penalties_of(batch, order, route, slice(plan.shipped_lines, shipment.lines));
  for (const Parcel& parcel : slice(plan.parcels, shipment.parcels)) {
    const auto carriage = std::ranges::find(carriages, parcel.service, &Carriage::service);
    if (carriage != carriages.end()) add_penalty(penalties, kLateness, carriage->late_penalty);
  }
  return penalties;
}

std::string rule_name(const Batch& batch, std::uint32_t rule) {
  return batch.rules[rule].name.empty() ? "rules[" + std::to_string(rule) + "]" : batch.rules[rule].name;
}

std::string penalty_words(const Batch& batch, PenaltySource source) {
  switch (source.kind) {
    case PenaltySource::Kind::wait:
      return "waiting";
    case PenaltySource::Kind::late:
      return "arriving late";
    case PenaltySource::Kind::move:
      return "leaving the assigned store";
    case PenaltySource::Kind::rule:
      break;
  }
  return "the rule " + in_quotes(rule_name(batch, source.rule));
}

std::string penalties_words(const Batch& batch, const Penalties& penalties) {
  constexpr std::size_t kMostNamed = 5;
  std::vector<std::string> names;
  for (const auto& [source, amount] : penalties) {
    if (names.size() < kMostNamed) names.push_back(money_words(amount) + " for " + penalty_words(batch, source));
  }
  return "a penalty of " + listed(names, penalties.size() - names.size());
}

}  // namespace domsolve

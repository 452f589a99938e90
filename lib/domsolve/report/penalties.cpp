#include "domsolve/report/penalties.hpp"

#include <algorithm>

#include "domsolve/model/route_penalties.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {

void add_penalty(Penalties& penalties, PenaltySource source, double amount) {
  if (amount != 0) penalties[source] += amount;
}

void add_penalties(Penalties& penalties, const Penalties& more) {
  for (const auto& [source, amount] : more) add_penalty(penalties, source, amount);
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
  const auto add = [&penalties](const PenaltyTerm& term, double amount) {
    constexpr std::array kKinds{PenaltySource::Kind::rule, PenaltySource::Kind::wait, PenaltySource::Kind::move};
    add_penalty(penalties, {kKinds[static_cast<std::size_t>(term.kind)], term.rule}, amount);
  };
  double all_units = 0;
  for (const ShippedLine& part : parts) {
    const double units = to_units(part.quantity);
    all_units += units;
    itemise_penalties(batch, route, batch.lines[part.line],
                      [&add, units](const PenaltyTerm& term) { add(term, units * term.unit); });
  }
  itemise_penalties(batch, order, route,
                    [&](const PenaltyTerm& term) { add(term, all_units * term.unit + (joins ? 0 : term.package)); });
  return penalties;
}

Penalties penalties_of(const Batch& batch, const Plan& plan, const Shipment& shipment) {
  const Order& order = batch.orders[shipment.order];
  std::vector<Carriage> carriages;
  const Route route = find_route(batch, order, shipment.store, shipment.day, &carriages);
  Penalties penalties = penalties_of(batch, order, route, slice(plan.shipped_lines, shipment.lines));
  for (const Parcel& parcel : slice(plan.parcels, shipment.parcels)) {
    add_penalty(penalties, kLateness, late_penalty_of(carriages, parcel));
  }
  return penalties;
}

double late_penalty_of(std::span<const Carriage> carriages, const Parcel& parcel) {
  const auto carriage = std::ranges::find(carriages, parcel.service, &Carriage::service);
  return carriage == carriages.end() ? 0 : carriage->late_penalty;
}

PenaltySource source_of_steps(const Batch& batch, const Limits& limits, LimitIndex limit) {
  using Kind = PenaltySource::Kind;
  if (limits.is_stock(limit)) {
    return {std::ranges::any_of(batch.keep_of(Limits::stock_row(limit)), &KeepStep::forecast) ? Kind::forecast
                                                                                              : Kind::keep};
  }
  const Limits::Capacity& row = limits.capacity(limit);
  return {row.is_cap() ? Kind::cap : Kind::overtime, kNone, row.service};
}

Penalties step_penalties(const Batch& batch, const Usage& usage, const Uses& wanted, const Uses& given_back) {
  Penalties penalties;
  for (const auto& [limit, amount] : wanted) {
    if (!usage.limits().is_soft(limit)) continue;
    add_penalty(penalties, source_of_steps(batch, usage.limits(), limit),
                usage.added_penalty(limit, amount, use_of(given_back, limit)));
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
    case PenaltySource::Kind::keep:
      return "taking stock kept for later";
    case PenaltySource::Kind::forecast:
      return "taking stock kept for forecast orders";
    case PenaltySource::Kind::overtime:
      return "overtime";
    case PenaltySource::Kind::cap:
      return "parcels beyond a cap of " + service_words(batch, source.service);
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

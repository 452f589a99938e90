#include "domsolve/report/explain/objections.hpp"

#include "domsolve/report/fees.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

Obstacle misfit_in(const Carton& carton, Misfit misfit) {
  if (misfit == Misfit::weight) return {Cause::rule, "It holds at most " + kg_words(carton.max_kg) + ".", "max_kg"};
  if (misfit == Misfit::fill) {
    return {Cause::rule, "The contents would fill more than " + percent_words(carton.fill, 1) + " of it.", "fill"};
  }
  return {Cause::rule,
          misfit == Misfit::unit ? "A unit does not fit in it." : "Two units do not fit in it side by side.",
          "size_cm"};
}

Obstacle beyond_last_band(const std::vector<Band>& bands, const ItemisedBill& terms) {
  if (bands.empty()) return {Cause::rule, "It has no prices for that zone.", "prices"};
  const double most = bands.back().max_kg;
  const std::string_view why = terms.measures.kg > most + kKgSlack ? "."
                               : terms.min_kg_rule == kNone        ? ", and bills more for this volume."
                                                                   : ", and bills more by a size rule.";
  return {Cause::rule, "It takes at most " + kg_words(most) + std::string(why), "max_kg"};
}

}  // namespace

std::optional<Obstacle> forbidden_service(const Batch& batch, const Order& order, const Route& route,
                                          std::uint32_t service, const Item* item) {
  for (std::uint32_t rule = 0; rule < batch.rules.size(); ++rule) {
    if (!rule_forbids_service(batch, batch.rules[rule], order, route.store, route.km, service, item)) continue;
    return Obstacle{.text = "The rule " + in_quotes(rule_name(batch, rule)) + " forbids " +
                            service_words(batch, service) +
                            (item == nullptr ? "" : " to carry " + printable(item->id)) + ".",
                    .rule = "rules",
                    .forbidding_rule = rule,
                    .lasting = true};
  }
  return std::nullopt;
}

Obstacle objection_of(const Batch& batch, const Order& order, const Route& route, const Carriage& carriage,
                      const ItemisedBill& terms) {
  const Service& service = batch.services[carriage.service];
  const auto item = [&]() -> const Item& { return batch.items[batch.lines[terms.line].item]; };
  switch (terms.objection) {
    case Objection::barred:
      return forbidden_service(batch, order, route, carriage.service, &item()).value_or(Obstacle{});
    case Objection::ships_alone:
      return {Cause::rule, "Each " + printable(item().id) + " ships alone, without a carton.", "ships_alone"};
    case Objection::needs_carton:
      return {Cause::rule, "It does not carry this without a carton.", "cartons"};
    case Objection::carton_not_stocked:
      return {Cause::rule, "The store does not have it.", "cartons"};
    case Objection::carton_not_carried:
      return {Cause::rule, "The service does not carry it.", "cartons"};
    case Objection::misfit:
      return misfit_in(batch.cartons[terms.bill.carton], terms.misfit);
    case Objection::size_rule:
      return {Cause::rule,
              "The parcel is forbidden by " + fee_words(service, {.rule = terms.forbidding_rule}) + ": " +
                  threshold_words(service.size_rules[terms.forbidding_rule], terms.measures) + ".",
              "size_rules"};
    case Objection::too_heavy:
    case Objection::none:
      break;
  }
  return beyond_last_band(service.zone_prices[service.zones[carriage.zone].zone].bands, terms);
}

}  // namespace domsolve

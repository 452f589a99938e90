#include "domsolve/packing/bill.hpp"

#include <cmath>

#include "domsolve/model/route_index.hpp"

namespace domsolve {
namespace packing {
namespace {

double rounded_side(const Service& service, double side) {
  if (service.round_cm == 0) return side;
  const double steps = service.round_nearest ? std::floor((side + kSizeSlack) / service.round_cm + 0.5)
                                             : std::ceil((side - kSizeSlack) / service.round_cm);
  return service.round_cm * std::max(1.0, steps);
}

// Sets the objection and what it is about.
void examine_contents(const Batch& batch, const Carriage& carriage, std::span<const Content> contents,
                      ItemisedBill& terms) {
  const Service& service = batch.services[carriage.service];
  const std::uint32_t carton = terms.bill.carton;
  const bool one_unit = contents.size() == 1 && contents[0].quantity == kUnit;
  for (const Content& content : contents) {
    const Item& item = item_of(batch, content.line);
    const bool barred = is_barred(batch, carriage, item);
    if (!barred && (!item.ships_alone || (one_unit && carton == kNone))) continue;
    terms.objection = barred ? Objection::barred : Objection::ships_alone;
    terms.line = content.line;
    return;
  }
  if (carton == kNone) {
    const bool bare = one_unit && goes_bare(batch, carriage.shelf, item_of(batch, contents[0].line));
    if (bare ? service.cartons.has_value() : !batch.cartons.empty()) terms.objection = Objection::needs_carton;
  } else if (!cartons_on(batch, carriage.shelf)[carton]) {
    terms.objection = Objection::carton_not_stocked;
  } else if (!carries(batch, service, carton)) {
    terms.objection = Objection::carton_not_carried;
  } else if (terms.misfit = misfit_of(batch, batch.cartons[carton], contents); terms.misfit != Misfit::none) {
    terms.objection = Objection::misfit;
  }
}

}  // namespace

Measures measure(const Service& service, const std::optional<SidesCm>& outer, double kg, double litres) {
  Measures measures{outer, litres, kg};
  if (outer) {
    SidesCm& sides = *measures.sides;
    for (double& side : sides) side = rounded_side(service, side);
    measures.litres = sides[0] * sides[1] * sides[2] / 1000;
  }
  if (!service.dim_above_l || measures.litres > *service.dim_above_l + kSizeSlack) {
    measures.dim_kg = std::min(measures.litres * service.kg_per_l, service.dim_max_kg);
  }
  return measures;
}

Measures measure(const Batch& batch, const Service& service, std::span<const Content> contents, std::uint32_t carton) {
  double kg = 0;
  double litres = 0;
  for (const Content& content : contents) {
    const Item& item = item_of(batch, content.line);
    kg += item.weight_kg * to_units(content.quantity);
    litres += item.volume_l * to_units(content.quantity);
  }
  std::optional<SidesCm> outer;
  if (carton != kNone) {
    outer = batch.cartons[carton].outer_cm;
    kg += batch.cartons[carton].tare_kg;
  } else if (contents.size() == 1 && contents[0].quantity == kUnit) {
    const Item& item = item_of(batch, contents[0].line);
    if (item.ships_alone || !batch.cartons.empty()) outer = item.size_cm;
  }
  return measure(service, outer, kg, litres);
}

bool holds(const SizeRule& rule, std::uint32_t zone, const Measures& measures) {
  bool exceeded = measures.kg > rule.kg + kKgSlack || measures.litres > rule.volume_l + kSizeSlack;
  if (measures.sides) {
    const auto [longest, second, shortest] = *measures.sides;
    exceeded = exceeded || longest > rule.longest_cm + kSizeSlack || second > rule.second_cm + kSizeSlack ||
               longest + 2 * (second + shortest) > rule.length_girth_cm + kSizeSlack;
  }
  return exceeded && (!rule.zones || std::ranges::binary_search(*rule.zones, zone));
}

SizeCharges size_charges(const Service& service, std::uint32_t zone, const Measures& measures, ItemisedBill* terms) {
  SizeCharges charges;
  std::vector<ItemisedBill::Fee> fees;
  for (std::uint32_t index = 0; index < service.size_rules.size(); ++index) {
    const SizeRule& rule = service.size_rules[index];
    if (!holds(rule, zone, measures)) continue;
    if (terms != nullptr && rule.forbid && !charges.forbidden) terms->forbidding_rule = index;
    if (terms != nullptr && rule.min_kg > std::max({charges.min_kg, measures.kg, measures.dim_kg})) {
      terms->min_kg_rule = index;
    }
    charges.forbidden |= rule.forbid;
    charges.min_kg = std::max(charges.min_kg, rule.min_kg);
    if (rule.fee <= 0) continue;
    const auto group_of = [&service](const ItemisedBill::Fee& fee) { return service.size_rules[fee.rule].group; };
    const auto place = std::ranges::lower_bound(fees, rule.group, {}, group_of);
    if (place == fees.end() || group_of(*place) != rule.group) {
      fees.insert(place, {index, rule.fee});
    } else if (rule.fee > place->amount) {
      *place = {index, rule.fee};
    }
  }
  for (const ItemisedBill::Fee& fee : fees) charges.fees += fee.amount;
  if (terms != nullptr) terms->size_fees = std::move(fees);
  return charges;
}

std::optional<Bill> bill_measured(const Batch& batch, const Carriage& carriage, const Measures& measures,
                                  std::uint32_t carton, ItemisedBill* terms) {
  const Service& service = batch.services[carriage.service];
  const ZoneRow& row = service.zones[carriage.zone];
  const SizeCharges charges = size_charges(service, row.zone, measures, terms);
  const std::vector<Band>& bands = service.zone_prices[row.zone].bands;
  const double billed = std::max({measures.kg, measures.dim_kg, charges.min_kg});
  const auto band = std::ranges::partition_point(bands, [&](const Band& b) { return b.max_kg + kKgSlack < billed; });
  if (charges.forbidden || band == bands.end()) {
    if (terms != nullptr) {
      terms->objection = charges.forbidden ? Objection::size_rule : Objection::too_heavy;
      terms->bill.kg = billed;
    }
    return std::nullopt;
  }
  const Terms fixed = Terms::of(service, carriage);
  const double carton_cost = carton == kNone ? 0 : batch.cartons[carton].cost;
  const Bill bill{billed,
                  static_cast<std::uint32_t>(band - bands.begin()),
                  {fixed.cost(band->cost, charges.fees, carton_cost), carriage.late_penalty},
                  carton};
  if (terms != nullptr) {
    terms->bill = bill;
    terms->price = band->cost;
    terms->zone_fee = row.fee;
    terms->residential_cost = carriage.residential ? service.residential_cost : 0;
    terms->surcharge = (band->cost + charges.fees + fixed.fees) * service.surcharge;
    terms->service_parcel_cost = service.parcel_cost;
    terms->zone_parcel_cost = row.parcel_cost;
    terms->carton_cost = carton_cost;
  }
  return bill;
}

bool carries(const Batch& batch, const Service& service, std::uint32_t carton) {
  return service.cartons ? std::ranges::binary_search(*service.cartons, carton) : batch.cartons[carton].ordinary;
}

bool goes_bare(const Batch& batch, std::uint32_t shelf, const Item& item) {
  if (item.ships_alone || batch.cartons.empty()) return item.ships_alone;
  const std::vector<bool>& stocked = cartons_on(batch, shelf);
  // Lists tend to end with the largest.
  for (std::size_t index = batch.cartons.size(); index-- > 0;) {
    const Carton& carton = batch.cartons[index];
    if (carton.ordinary && stocked[index] && takes_piece(carton, item, kUnit)) return false;
  }
  return true;
}

}  // namespace packing

ItemisedBill itemise(const Batch& batch, const Carriage& carriage, std::span<const Content> contents,
                     std::uint32_t carton) {
  ItemisedBill terms;
  terms.bill.carton = carton;
  packing::examine_contents(batch, carriage, contents, terms);
  terms.measures = packing::measure(batch, batch.services[carriage.service], contents, carton);
  if (terms) packing::bill_measured(batch, carriage, terms.measures, carton, &terms);
  return terms;
}

ItemisedBill itemise_cheapest(const Batch& batch, const Carriage& carriage, std::span<const Content> contents) {
  const auto rank = [](const ItemisedBill& terms) {
    // Objections are listed in the order in which a parcel meets them.
    const int left = terms ? -1 : static_cast<int>(Objection::too_heavy) - static_cast<int>(terms.objection);
    return std::tuple(left, -static_cast<int>(terms.misfit), terms.bill.charge.cost, terms.bill.kg);
  };
  ItemisedBill best = itemise(batch, carriage, contents, kNone);
  for (std::uint32_t carton = 0; carton < batch.cartons.size(); ++carton) {
    ItemisedBill terms = itemise(batch, carriage, contents, carton);
    if (rank(terms) < rank(best)) best = std::move(terms);
  }
  return best;
}

}  // namespace domsolve

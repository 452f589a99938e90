#include "domsolve/check/bill.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>

namespace domsolve::audit {
namespace {

// Along each side of a carton, the least that a unit takes up; infinite if it does not fit.
SidesCm least_extents(const SidesCm& unit, const SidesCm& inside) {
  SidesCm least{kInfinity, kInfinity, kInfinity};
  for (const auto [a, b, c] : {std::array{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}}) {
    if (unit[a] > inside[0] + kSlack || unit[b] > inside[1] + kSlack || unit[c] > inside[2] + kSlack) continue;
    least = {std::min(least[0], unit[a]), std::min(least[1], unit[b]), std::min(least[2], unit[c])};
  }
  return least;
}

bool fit_side_by_side(const SidesCm& one, const SidesCm& other, const SidesCm& inside) {
  return one[0] + other[0] <= inside[0] + kSlack || one[1] + other[1] <= inside[1] + kSlack ||
         one[2] + other[2] <= inside[2] + kSlack;
}

bool all_fit(std::span<const Goods::Sized> sized, const SidesCm& inside) {
  thread_local std::vector<SidesCm> earlier;
  earlier.clear();
  SidesCm greatest{};  // of the earlier ones: what fits beside this fits beside each
  for (const auto& [sides, units] : sized) {
    const SidesCm own = least_extents(*sides, inside);
    if (own[0] == kInfinity || (units > 1 && !fit_side_by_side(own, own, inside))) return false;
    const auto fits_beside = [&](const SidesCm& other) { return fit_side_by_side(own, other, inside); };
    if (!fits_beside(greatest) && !std::ranges::all_of(earlier, fits_beside)) return false;
    earlier.push_back(own);
    greatest = {std::max(greatest[0], own[0]), std::max(greatest[1], own[1]), std::max(greatest[2], own[2])};
  }
  return true;
}

SidesCm measured(const Service& service, SidesCm sides) {
  if (const double step = service.round_cm; step > 0) {
    for (double& side : sides) {
      side = step * std::max(1.0, service.round_nearest ? std::floor((side + kSlack) / step + 0.5)
                                                        : std::ceil((side - kSlack) / step));
    }
  }
  return sides;
}

bool holds(const SizeRule& rule, std::uint32_t zone, const SidesCm& sides, double litres, double kg) {
  const auto over = [](double value, double threshold) { return value > threshold + kSlack; };
  return (over(sides[0], rule.longest_cm) || over(sides[1], rule.second_cm) ||
          over(sides[0] + 2 * (sides[1] + sides[2]), rule.length_girth_cm) || over(litres, rule.volume_l) ||
          over(kg, rule.kg)) &&
         (!rule.zones || std::ranges::binary_search(*rule.zones, zone));
}

// The day on which so many days have passed that are not among the sorted `skipped`.
double after(double start, double count, std::span<const std::uint32_t> skipped) {
  double day = start + std::ceil(count - kSlack);
  for (const std::uint32_t one : skipped) day += one > start && one <= day ? 1 : 0;
  return day;
}

}  // namespace

void Goods::clear() {
  kg = litres = 0;
  sized.clear();
  has_unsized = ships_alone = false;
  unit = nullptr;
}

void Goods::add(const Item& item, Quantity quantity) {
  unit = sized.empty() && !has_unsized && quantity == kUnit ? &item : nullptr;
  kg += item.weight_kg * to_units(quantity);
  litres += item.volume_l * to_units(quantity);
  ships_alone = ships_alone || item.ships_alone;
  if (item.size_cm && quantity % kUnit == 0) {
    sized.push_back({&*item.size_cm, quantity / kUnit});
  } else {
    has_unsized = true;
  }
}

bool takes(const Carton& carton, const Goods& goods) {
  if (goods.ships_alone || goods.kg + carton.tare_kg > carton.max_kg + kSlack) return false;
  std::int64_t units = 0;
  for (const Goods::Sized& some : goods.sized) units += std::min<std::int64_t>(some.units, 3);
  if ((goods.has_unsized || units > 2) && goods.litres > carton.fill * litres_of(carton.size_cm) + kSlack) return false;
  return all_fit(goods.sized, carton.size_cm);
}

bool carries(const Batch& batch, const Service& service, std::uint32_t carton) {
  if (service.cartons) return std::ranges::binary_search(*service.cartons, carton);
  return carton == kNone || batch.cartons[carton].ordinary;
}

bool may_go_bare(const Batch& batch, StoreIndex store, const Goods& goods) {
  if (batch.cartons.empty() && !goods.ships_alone) return true;
  return goods.unit != nullptr && std::ranges::none_of(batch.cartons, [&](const Carton& carton) {
           return carton.ordinary && batch.admits(carton.filter, store) && takes(carton, goods);
         });
}

Outside outside_of(const Batch& batch, const Goods& goods, std::uint32_t carton) {
  if (carton != kNone) {
    const Carton& box = batch.cartons[carton];
    return {goods.kg + box.tare_kg, goods.litres, &box.outer_cm, box.cost};
  }
  const bool own_size = goods.unit != nullptr && (goods.ships_alone || !batch.cartons.empty());
  return {goods.kg, goods.litres, own_size && goods.unit->size_cm ? &*goods.unit->size_cm : nullptr};
}

Billed bill(const Service& service, const ZoneRow& zone, const Order& order, const Outside& outside) {
  const SidesCm sides = outside.sides != nullptr ? measured(service, *outside.sides) : SidesCm{};
  const double litres = outside.sides != nullptr ? litres_of(sides) : outside.litres;
  Billed billed{.kg = outside.kg};
  if (!service.dim_above_l || litres > *service.dim_above_l + kSlack) {
    billed.kg = std::max(billed.kg, std::min(service.kg_per_l * litres, service.dim_max_kg));
  }

  thread_local std::vector<double> group_fees;
  group_fees.clear();
  for (const SizeRule& rule : service.size_rules) {
    if (!holds(rule, zone.zone, sides, litres, outside.kg)) continue;
    if (rule.forbid) return {.kg = billed.kg, .forbidden_by = &rule};
    billed.kg = std::max(billed.kg, rule.min_kg);
    if (group_fees.size() <= rule.group) group_fees.resize(rule.group + 1);
    group_fees[rule.group] = std::max(group_fees[rule.group], rule.fee);
  }
  double fees = zone.fee + (order.residential ? service.residential_cost : 0);
  for (const double fee : group_fees) fees += fee;

  const std::vector<Band>& bands = service.zone_prices[zone.zone].bands;
  const auto band =
      std::ranges::partition_point(bands, [&](const Band& one) { return billed.kg > one.max_kg + kSlack; });
  if (band == bands.end()) return billed;
  billed.cost =
      (band->cost + fees) * (1 + service.surcharge) + service.parcel_cost + zone.parcel_cost + outside.carton_cost;
  return billed;
}

double arrival(const Store& store, Day day, const Service& service, const ZoneRow& zone) {
  if (!service.idle_days) return day + store.handling_days + zone.days;
  std::vector<std::uint32_t> closed;
  for (std::uint64_t bits = store.closed_days; bits != 0; bits &= bits - 1) closed.push_back(std::countr_zero(bits));
  closed.insert(closed.end(), store.later_closed_days.begin(), store.later_closed_days.end());

  double collected = after(day, store.handling_days, closed);
  const auto lists = [&collected](const auto& days) {
    return std::binary_search(days.begin(), days.end(), collected, std::less<double>());
  };
  while (lists(closed) || lists(*service.idle_days)) collected += 1;
  return after(collected, zone.days, *service.idle_days);
}

ServiceRules::ServiceRules(const Batch& batch) : batch_(batch), rules_(batch.services.size()) {
  for (const Rule& rule : batch.rules) {
    if (!rule.services || !rule.forbid) continue;
    for (const std::uint32_t service : *rule.services) rules_[service].push_back(&rule);
  }
}

const Rule* ServiceRules::forbidding(std::uint32_t service, const Order& order, StoreIndex store,
                                     std::optional<double> km, const Item& item) const {
  const auto found = std::ranges::find_if(rules_[service], [&](const Rule* rule) {
    return (rule->item_tags == kNone || batch_.share_a_tag(rule->item_tags, item.tags)) &&
           (rule->order_tags == kNone || batch_.share_a_tag(rule->order_tags, order.tags)) &&
           (!rule->beyond_km || !km || *km > *rule->beyond_km) && batch_.admits(rule->filter, store);
  });
  return found == rules_[service].end() ? nullptr : *found;
}

}  // namespace domsolve::audit

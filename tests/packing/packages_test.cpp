#include "packing/packages.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "domsolve/model/route_index.hpp"

namespace domsolve::packing_tests {
namespace {

constexpr double kSlack = 1e-6;

SidesCm random_sides(Random& random, std::uint32_t least, std::uint32_t range) {
  SidesCm sides;
  for (double& side : sides) side = least + random.below(range);
  std::ranges::sort(sides, std::greater{});
  return sides;
}

void add_random_contract(Random& random, Service& service) {
  service.zones[0].fee = random.below(2);
  service.residential_cost = random.below(3);
  if (random.chance(0.4)) service.round_cm = 2.54;
  service.round_nearest = random.chance(0.5);
  if (random.chance(0.3)) service.dim_above_l = random.below(40);
  if (random.chance(0.2)) service.dim_max_kg = 1 + random.below(6);
  service.size_groups = {"", "other"};
  for (std::uint32_t count = random.below(4); count > 0; --count) {
    SizeRule rule{.forbid = random.chance(0.1), .fee = 1.5 * random.below(5), .group = random.below(2)};
    if (random.chance(0.3)) rule.min_kg = random.below(6);
    if (random.chance(0.1)) rule.zones.emplace();
    if (random.chance(0.3)) rule.longest_cm = 20 + random.below(30);
    if (random.chance(0.2)) rule.second_cm = 15 + random.below(20);
    if (random.chance(0.2)) rule.length_girth_cm = 80 + random.below(80);
    if (random.chance(0.3)) rule.volume_l = 10 + random.below(50);
    if (random.chance(0.4)) rule.kg = 2 + random.below(8);
    service.size_rules.push_back(rule);
  }
}

void add_random_cartons(Random& random, Package& package) {
  Batch& batch = package.batch;
  batch.filters.push_back({.excluded = {0}});
  for (std::uint32_t count = 1 + random.below(5); count > 0; --count) {
    Carton& carton = package.add_carton(random_sides(random, 12, 30), 0.25 * random.below(5));
    for (double& side : carton.outer_cm) side += 0.5;
    carton.tare_kg = 0.1 * random.below(4);
    carton.fill = 0.5 + 0.1 * random.below(6);
    if (random.chance(0.4)) carton.max_kg = 2 + random.below(10);
    if (random.chance(0.1)) carton.filter = 0;
  }
  if (!random.chance(0.3)) return;
  batch.services.back().cartons = {0};
  batch.cartons[0].ordinary = false;
}

using Turns = std::vector<SidesCm>;

Turns turns_within(SidesCm size, const SidesCm& inside) {
  Turns turns;
  std::ranges::sort(size);
  do {
    if (std::ranges::equal(size, inside, [](double a, double b) { return a <= b + kSlack; })) turns.push_back(size);
  } while (std::next_permutation(size.begin(), size.end()));
  return turns;
}

bool lie_side_by_side(const Turns& one, const Turns& other, const SidesCm& inside) {
  for (const SidesCm& a : one) {
    for (const SidesCm& b : other) {
      for (std::size_t axis = 0; axis < 3; ++axis) {
        if (a[axis] + b[axis] <= inside[axis] + kSlack) return true;
      }
    }
  }
  return false;
}

double sum_of(const Batch& batch, std::span<const Content> parcel, double Item::*measure) {
  double sum = 0;
  for (const Content& content : parcel)
    sum += batch.items[batch.lines[content.line].item].*measure * to_units(content.quantity);
  return sum;
}

bool plainly_takes(const Batch& batch, const Carton& carton, std::span<const Content> parcel) {
  if (!batch.admits(carton.filter, 0) ||
      sum_of(batch, parcel, &Item::weight_kg) + carton.tare_kg > carton.max_kg + kSlack) {
    return false;
  }
  std::vector<Turns> units;
  Quantity count = 0;
  for (const auto [line, quantity] : parcel) {
    const Item& item = batch.items[batch.lines[line].item];
    const bool sized = item.size_cm && quantity % kUnit == 0;
    count += sized ? quantity / kUnit : 3;
    if (sized) units.insert(units.end(), quantity > kUnit ? 2 : 1, turns_within(*item.size_cm, carton.size_cm));
  }
  const double litres = carton.size_cm[0] * carton.size_cm[1] * carton.size_cm[2] / 1000;
  if (count >= 3 && sum_of(batch, parcel, &Item::volume_l) > carton.fill * litres + kSlack) return false;
  for (std::size_t one = 0; one < units.size(); ++one) {
    if (units[one].empty()) return false;
    for (std::size_t other = 0; other < one; ++other) {
      if (!lie_side_by_side(units[one], units[other], carton.size_cm)) return false;
    }
  }
  return true;
}

double plain_cost(const Service& service, bool residential, double kg, double litres, std::optional<SidesCm> sides) {
  if (sides && service.round_cm > 0) {
    for (double& side : *sides) {
      side = service.round_cm *
             (service.round_nearest ? std::round(side / service.round_cm) : std::ceil(side / service.round_cm));
    }
  }
  const auto [a, b, c] = sides.value_or(SidesCm{});
  if (sides) litres = a * b * c / 1000;
  double billed = kg;
  if (litres > service.dim_above_l.value_or(-1) + kSlack) {
    billed = std::max(kg, std::min(litres * service.kg_per_l, service.dim_max_kg));
  }
  std::array<double, 2> fees{};
  for (const SizeRule& rule : service.size_rules) {
    const double excess = std::max({a - rule.longest_cm, b - rule.second_cm, a + 2 * (b + c) - rule.length_girth_cm,
                                    litres - rule.volume_l, kg - rule.kg});
    if (excess <= kSlack || (rule.zones && rule.zones->empty())) continue;
    if (rule.forbid) return kInfinity;
    billed = std::max(billed, rule.min_kg);
    fees.at(rule.group) = std::max(fees.at(rule.group), rule.fee);
  }
  double price = kInfinity;
  for (const Band& band : service.zone_prices[0].bands) {
    if (billed <= band.max_kg + kSlack) price = std::min(price, band.cost);
  }
  price += fees[0] + fees[1] + service.zones[0].fee + (residential ? service.residential_cost : 0);
  return price * (1 + service.surcharge) + service.parcel_cost + service.zones[0].parcel_cost;
}

std::vector<Quantity> quantities_of(const std::vector<Content>& contents) {
  std::vector<Quantity> quantities(contents.size());
  std::ranges::transform(contents, quantities.begin(), &Content::quantity);
  return quantities;
}

}  // namespace

Package::Package() {
  batch.stores.emplace_back();
  batch.orders.emplace_back();
  batch.tag_sets = {{0}};
}

Service& Package::add_service(std::vector<Band> bands, double kg_per_l) {
  return batch.services.emplace_back(
      Service{.kg_per_l = kg_per_l, .zones = {{}}, .zone_prices = {{"z", std::move(bands)}}});
}

Item& Package::add_line(Quantity quantity, double kg, double litres) {
  contents.push_back({batch.orders[0].lines.end++, quantity});
  batch.lines.push_back({.item = size32(batch.items), .quantity = quantity});
  return batch.items.emplace_back(Item{.weight_kg = kg, .volume_l = litres});
}

Item& Package::add_sized_line(std::int64_t units, double kg, SidesCm size) {
  Item& item = add_line(units * kUnit, kg, size[0] * size[1] * size[2] / 1000);
  item.size_cm = size;
  return item;
}

Carton& Package::add_carton(SidesCm size, double cost) {
  return batch.cartons.emplace_back(Carton{.size_cm = size, .outer_cm = size, .cost = cost});
}

Package& Package::route() {
  index_routes(batch);
  carriages.clear();
  find_route(batch, batch.orders[0], 0, 0, &carriages);
  return *this;
}

Package& Package::lengthen() {
  add_line(1000 * kUnit, 1);
  contents.pop_back();
  return *this;
}

Package random_package(std::uint64_t seed, std::uint32_t most_lines, std::uint32_t most_steps) {
  Random random(seed);
  const bool contracts = seed % 4 != 0;
  Package package;
  Batch& batch = package.batch;
  batch.orders[0].max_days = 1;
  batch.orders[0].late_penalty = 1.5;
  batch.orders[0].residential = random.chance(0.5);
  for (std::uint32_t count = 1 + random.below(3); count > 0; --count) {
    std::vector<Band> bands;
    Band band{1, static_cast<double>(random.below(8))};
    for (std::uint32_t rows = random.below(12); rows > 0; --rows) {
      band = {band.max_kg + 0.5 * (1 + random.below(8)), band.cost + 0.01 * (1 + random.below(500))};
      bands.push_back(band);
    }
    Service& service = package.add_service(bands, random.chance(0.5) ? 0.1 * (1 + random.below(3)) : 0);
    service.surcharge = random.chance(0.5) ? 0.16 : 0;
    service.parcel_cost = random.below(2);
    service.zones[0] = {.days = random.chance(0.2) ? 2.0 : 1.0, .parcel_cost = static_cast<double>(random.below(2))};
    if (contracts) add_random_contract(random, service);
  }
  if (seed % 2 == 1) add_random_cartons(random, package);
  if (contracts) batch.rules.push_back({.item_tags = 0, .forbid = true, .services = std::vector<std::uint32_t>{0}});
  for (std::uint32_t count = 1 + random.below(most_lines); count > 0; --count) {
    const Quantity step = random.chance(0.1) ? 1 : kUnit;
    const double scale = random.chance(0.1) ? 0 : (random.chance(0.5) ? 1 : 0.1) / to_units(step);
    Item& item = package.add_line(step * (1 + random.below(most_steps)), scale * 0.1 * random.below(40),
                                  scale * random.below(12));
    if (!contracts) continue;
    if (random.chance(0.8)) {
      const SidesCm size = *(item.size_cm = random_sides(random, 2, random.chance(0.3) ? 35 : 15));
      if (random.chance(0.9)) item.volume_l = size[0] * size[1] * size[2] / 1000;
    }
    item.ships_alone = step == kUnit && random.chance(0.07);
    if (random.chance(0.1)) item.tags = 0;
  }
  package.route();
  return package;
}

double plain_total(const Package& package, const Carriage& carriage, std::span<const Content> parcel,
                   std::uint32_t carton) {
  const Batch& batch = package.batch;
  const Service& service = batch.services[carriage.service];
  bool alone = false;
  for (const Content& content : parcel) {
    const Item& item = batch.items[batch.lines[content.line].item];
    if (item.tags != kNone && !batch.rules.empty() && carriage.service == 0) return kInfinity;
    alone |= item.ships_alone;
  }
  Carton box;
  std::optional<SidesCm> sides;
  if (carton != kNone) {
    box = batch.cartons[carton];
    const bool carried = service.cartons ? std::ranges::count(*service.cartons, carton) > 0 : box.ordinary;
    if (alone || !carried || !plainly_takes(batch, box, parcel)) return kInfinity;
    sides = box.outer_cm;
  } else if (alone || !batch.cartons.empty()) {
    const auto would_take = [&](const Carton& other) { return other.ordinary && plainly_takes(batch, other, parcel); };
    if (parcel.size() > 1 || parcel[0].quantity != kUnit || service.cartons ||
        (!alone && std::ranges::any_of(batch.cartons, would_take))) {
      return kInfinity;
    }
    sides = batch.items[batch.lines[parcel[0].line].item].size_cm;
  }
  return plain_cost(service, batch.orders[0].residential, sum_of(batch, parcel, &Item::weight_kg) + box.tare_kg,
                    sum_of(batch, parcel, &Item::volume_l), sides) +
         box.cost + carriage.late_penalty;
}

bool EveryPacking::move_one_more(std::vector<Content>& rest, std::vector<Content>& parcel) const {
  for (std::size_t index = 0; index < rest.size(); ++index) {
    const bool any_left = rest[index].quantity > 0;
    const Quantity moved = any_left ? package_.batch.lines[rest[index].line].step() : -parcel[index].quantity;
    parcel[index].quantity += moved;
    rest[index].quantity -= moved;
    if (any_left) return true;
  }
  return false;
}

const std::vector<double>& EveryPacking::one_parcel(const std::vector<Content>& parcel) {
  const auto [entry, is_new] = parcels_.try_emplace(quantities_of(parcel));
  if (!is_new) return entry->second;
  std::vector<Content> held = parcel;
  std::erase_if(held, [](const Content& content) { return content.quantity == 0; });
  for (const Carriage& carriage : package_.carriages) {
    double& least = entry->second.emplace_back(plain_total(package_, carriage, held, kNone));
    for (std::uint32_t carton = 0; carton < package_.batch.cartons.size(); ++carton) {
      least = std::min(least, plain_total(package_, carriage, held, carton));
    }
  }
  return entry->second;
}

const EveryPacking::Totals& EveryPacking::totals(const std::vector<Content>& contents) {
  const auto [entry, is_new] = known_.try_emplace(quantities_of(contents));
  Totals& least = entry->second;
  if (!is_new) return least;
  if (std::ranges::max(entry->first) == 0) least[Counts(package_.batch.services.size())] = 0;
  std::vector<Content> parcel = contents;
  std::vector<Content> rest = contents;
  for (Content& content : parcel) content.quantity = 0;
  while (move_one_more(rest, parcel)) {
    const std::vector<double>& by_carriage = one_parcel(parcel);
    for (std::size_t index = 0; index < by_carriage.size(); ++index) {
      if (by_carriage[index] == kInfinity) continue;
      const std::uint32_t service = package_.carriages[index].service;
      for (const auto& [of_rest, total] : totals(rest)) {
        Counts counts = of_rest;
        counts[service] += package_.batch.services[service].caps.empty() ? 0 : 1;
        double& found = least.try_emplace(counts, kInfinity).first->second;
        found = std::min(found, total + by_carriage[index]);
      }
    }
  }
  return least;
}

double EveryPacking::best(const std::vector<Content>& contents) {
  double least = kInfinity;
  for (const auto& [counts, total] : totals(contents)) least = std::min(least, total);
  return least;
}

void expect_same(double a, double b) {
  EXPECT_TRUE(a == b || std::abs(a - b) <= 1e-12 * std::min(a, b)) << a << " " << b;
}

void expect_valid(const Package& package, std::span<const Content> contents, const Packing& packing, double total) {
  std::map<LineIndex, Quantity> packed;
  double billed = 0;
  for (const Packing::Parcel& parcel : packing.parcels) {
    const auto in_order = slice(packing.contents, parcel.contents);
    std::vector<Content> held(in_order.begin(), in_order.end());
    EXPECT_TRUE(!held.empty() && parcel.copies > 0 && std::ranges::is_sorted(held, {}, &Content::line));
    for (const Content& content : held) {
      EXPECT_TRUE(content.quantity > 0 && content.quantity % package.batch.lines[content.line].step() == 0);
      packed[content.line] += parcel.copies * content.quantity;
    }
    const Carriage& carriage = package.carriages[parcel.carriage];
    for (int direction = 0; direction < 2; ++direction, std::ranges::reverse(held)) {
      expect_same(parcel.bill.charge.total(), plain_total(package, carriage, held, parcel.bill.carton));
    }
    billed += static_cast<double>(parcel.copies) * parcel.bill.charge.total();
  }
  for (const Content& content : contents) EXPECT_EQ(packed[content.line], content.quantity);
  expect_same(billed, total);
  expect_same(packing.charge.total(), total);
}

std::vector<Portion> random_portions(const Package& package, std::uint64_t seed) {
  Random random(seed);
  std::vector<Portion> portions;
  for (const auto [line, quantity] : package.contents) {
    const Quantity step = package.batch.lines[line].step();
    const auto steps = static_cast<std::uint32_t>(quantity / step);
    portions.push_back(steps < 5 && random.chance(0.4) ? Portion{line, step, steps}
                                                       : Portion{line, quantity, random.chance(0.1) ? 0U : 1U});
  }
  return portions;
}

std::vector<std::vector<Content>> entries_of(const std::vector<Portion>& portions) {
  std::vector<std::vector<Content>> entries(1);
  for (const Portion& portion : portions) {
    std::vector<std::vector<Content>> longer;
    for (std::uint32_t count = 0; count <= portion.steps; ++count) {
      for (const auto& entry : entries) longer.emplace_back(entry).push_back({portion.line, count * portion.step});
    }
    entries = longer;
  }
  return entries;
}

TEST(Bill, AgreesWithThePlainStatementInEveryCarton) {
  std::map<Objection, int> met;
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    SCOPED_TRACE(seed);
    const Package package = random_package(seed, 2, 2);
    for (const Carriage& carriage : package.carriages) {
      double least = kInfinity;
      for (std::uint32_t carton = kNone; carton != package.batch.cartons.size(); ++carton) {
        const ItemisedBill terms = itemise(package.batch, carriage, package.contents, carton);
        const double total = plain_total(package, carriage, package.contents, carton);
        least = std::min(least, total);
        ++met[terms.objection];
        expect_same(terms ? terms.bill.charge.total() : kInfinity, total);
        double sum = terms.price + terms.zone_fee + terms.residential_cost + terms.surcharge +
                     terms.service_parcel_cost + terms.zone_parcel_cost + terms.carton_cost;
        for (const ItemisedBill::Fee& fee : terms.size_fees) sum += fee.amount;
        if (terms) expect_same(sum, terms.bill.charge.cost);
      }
      const ItemisedBill cheapest = itemise_cheapest(package.batch, carriage, package.contents);
      expect_same(cheapest ? cheapest.bill.charge.total() : kInfinity, least);
    }
  }
  EXPECT_EQ(met.size(), static_cast<std::size_t>(Objection::too_heavy) + 1);
}

}  // namespace domsolve::packing_tests

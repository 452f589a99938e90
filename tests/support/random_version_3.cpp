#include "support/random_version_3.hpp"

#include <algorithm>
#include <initializer_list>

namespace domsolve::scenario {
namespace {

// Draws are one to a statement, or within braces, so that every compiler makes them in the same order.
class Version3Drawer {
 public:
  Version3Drawer(Scenario& batch, Features features, const std::vector<Quantity>& grains, Random& random,
                 const std::function<Money(int)>& money)
      : batch_(batch), features_(features), grains_(grains), random_(random), money_(money) {}

  void draw() {
    batch_.version = 3;
    if (wants(kSoftLimits)) add_soft_limits();
    if (wants(kCartons)) add_cartons();
    if (wants(kKits)) add_kits();
    if (wants(kContracts)) add_contracts();
    if (wants(kCaps)) add_caps();
    for (Order& order : batch_.orders) {
      if (chance(0.1)) order.placed = -below(3);
    }
  }

 private:
  [[nodiscard]] bool wants(unsigned keys) const { return (features_.version_3 & keys) != 0; }
  int below(std::size_t count) { return static_cast<int>(random_.below(static_cast<std::uint32_t>(count))); }
  bool chance(double probability) { return random_.chance(probability); }
  std::int64_t one_of(std::initializer_list<std::int64_t> choices) { return choices.begin()[below(choices.size())]; }
  std::optional<std::int64_t> maybe(double probability, std::initializer_list<std::int64_t> choices) {
    return chance(probability) ? std::optional(one_of(choices)) : std::nullopt;
  }
  Money money_or_0(double probability, int usual) { return chance(probability) ? money_(usual) : 0; }
  StoreSet one_store_if(bool condition) { return condition ? 1U << below(batch_.stores.size()) : 0; }
  // A count of packages or parcels that may bind.
  std::int64_t few() { return one_of({0, 1, 1, 1, 2, 3}) * (1 + features_.orders / 20); }
  Sides sides(std::initializer_list<std::int64_t> choices) {
    return {one_of(choices), one_of(choices), one_of(choices)};
  }

  void add_soft_limits() {
    for (Stock& stock : batch_.stock) {
      for (int count = below(4) - 1; count > 0; --count) {
        const Quantity grain = grains_[stock.item] * (1 + features_.orders / 40);
        const Quantity units = grain * (1 + below(7));
        stock.keep.push_back({chance(0.1) ? units + grain / 2 : units, money_(5)});
      }
    }
    for (Store& store : batch_.stores) {
      for (int count = below(4) - 1; count > 0; --count) store.overtime.push_back({few(), money_(6)});
    }
  }

  void give_size(Item& item) {
    const Sides size = sides({4, 10, 10, 14, 20, 26});
    item.size = size;
    item.implied_volume = chance(0.8);
    if (item.implied_volume) item.millilitres = size[0] * size[1] * size[2];
  }

  void add_cartons() {
    for (std::size_t index = 0; index < batch_.items.size(); ++index) {
      Item& item = batch_.items[index];
      if (grains_[index] == kUnit && chance(0.7)) give_size(item);
      item.ships_alone = chance(0.12);
    }
    for (int count = below(5); count > 0; --count) {
      Carton carton{sides({10, 20, 20, 28, 40})};
      if (chance(0.3)) carton.outer = Sides{carton.inside[0] + 2, carton.inside[1] + 2, carton.inside[2] + 2};
      carton.tare_grams = one_of({0, 0, 100, 300});
      carton.max_grams = maybe(0.3, {1000, 2000, 3300, 6000});
      carton.cost = money_or_0(0.5, 2);
      carton.fill_percent = static_cast<int>(one_of({70, 70, 50, 100}));
      carton.excluded = one_store_if(chance(0.2));
      batch_.cartons.push_back(carton);
    }
    for (Service& service : batch_.services) add_size_keys(service);
    for (Order& order : batch_.orders) order.residential = chance(0.5);
  }

  void add_size_keys(Service& service) {
    if (!batch_.cartons.empty() && chance(0.25)) service.cartons = 1 + below((1U << batch_.cartons.size()) - 1);
    service.round_cm = one_of({0, 0, 4, 8});
    service.round_nearest = service.round_cm > 0 && chance(0.5);
    service.dim_above_millilitres = maybe(0.25, {2000, 8000, 12'000});
    service.dim_max_grams = maybe(0.25, {1000, 2500});
    service.residential_cost = money_or_0(0.3, 3);
    for (Service::Zone& zone : service.zones) {
      zone.fee = money_or_0(0.2, 2);
      if (&zone != &service.zones.back() && chance(0.3)) zone.residential = chance(0.5);
    }
    for (int count = below(4); count > 0; --count) {
      Service::SizeRule rule{maybe(0.3, {20, 26, 30}), maybe(0.2, {10, 20}), maybe(0.2, {60, 100, 130}),
                             maybe(0.3, {4000, 10'000, 20'000}), maybe(0.3, {1000, 2000, 4000})};
      if (!rule.longest && !rule.second && !rule.length_girth && !rule.millilitres && !rule.grams) rule.longest = 14;
      if (chance(0.2)) rule.zone = below(service.zones.size());
      rule.forbid = chance(0.15);
      if (!rule.forbid) {
        rule.fee = money_(4);
        rule.min_grams = one_of({0, 0, 1500, 3000});
        rule.group = below(3);
      }
      service.size_rules.push_back(rule);
    }
  }

  // Of stocked items, and seldom of the last, which no store has.
  Item kit() {
    Item kit{.implied_weight = true, .implied_volume = true};
    std::int64_t milligrams = 0;
    std::int64_t microlitres = 0;
    for (int count = 1 + below(3); count > 0; --count) {
      const int part = chance(0.02) ? static_cast<int>(grains_.size()) - 1 : below(grains_.size() - 1);
      if (std::ranges::count(kit.parts, part, &Item::Part::item) > 0) continue;
      const Quantity quantity = std::min(grains_[part], 1000 * kUnit) * one_of({1, 1, 1, 2, 3});
      kit.parts.push_back({part, quantity % 2 == 0 && chance(0.1) ? quantity / 2 : quantity});
      milligrams += batch_.items[part].grams * kit.parts.back().quantity;
      microlitres += batch_.items[part].millilitres * kit.parts.back().quantity;
    }
    kit.implied_weight = milligrams % 1000 == 0 && chance(0.7);
    kit.implied_volume = microlitres % 1000 == 0 && chance(0.7);
    kit.grams = kit.implied_weight ? milligrams / 1000 : one_of({0, 500, 2000});
    kit.millilitres = kit.implied_volume ? microlitres / 1000 : one_of({0, 1000, 5000});
    kit.tagged = chance(0.2);
    if (wants(kCartons) && chance(0.4)) give_size(kit);
    kit.ships_alone = wants(kCartons) && chance(0.1);
    return kit;
  }

  void add_kits() {
    const int kits = 1 + below(2 + features_.orders / 20);
    for (int count = 0; count < kits; ++count) batch_.items.push_back(kit());
    // What a kit's parts cost together must be within the limit on money too.
    for (Stock& stock : batch_.stock) stock.unit_cost %= 100'000'000 * kMoneyUnit;
    for (Order& order : batch_.orders) {
      for (Line& line : order.lines) {
        if (line.item + 1 == std::ssize(grains_) || chance(0.55)) continue;
        const std::int64_t pieces = line.quantity / line.grain;
        line.item = static_cast<int>(grains_.size()) + below(kits);
        line.grain = batch_.services.empty() && pieces != 2 && chance(0.15) ? kUnit / 2 : kUnit;
        line.quantity = pieces * line.grain;
      }
    }
  }

  void add_contracts() {
    for (Service& service : batch_.services) {
      if (chance(0.4)) service.further_method = 1 + below(2);
      if (chance(0.5)) service.idle_days = chance(0.2) ? 0 : static_cast<unsigned>(one_of({1, 3, 3, 5}) << below(5));
    }
    for (Store& store : batch_.stores) {
      if (chance(0.3)) store.closed_days |= 1U << (1 + below(4));
    }
    for (int count = below(3); count > 0; --count) {
      Rule rule{one_store_if(chance(0.4)), chance(0.3), chance(0.7)};
      if (chance(0.2)) rule.beyond = below(4);
      rule.forbid = true;
      rule.services = 1 + below((1U << batch_.services.size()) - 1);
      batch_.rules.push_back(rule);
    }
    for (Order& order : batch_.orders) {
      if (chance(0.1)) order.method = 1 + below(2);
      if (chance(0.15)) order.assigned_service = below(batch_.services.size());
      if (order.max_days || order.lanes || chance(0.6)) continue;
      order.max_days = 4 + below(8);
      if (chance(0.5)) order.late_penalty = money_(4);
    }
  }

  void add_caps() {
    for (Service& service : batch_.services) {
      for (int count = static_cast<int>(one_of({0, 1, 1, 2})); count > 0; --count) {
        Service::Cap cap{few(), one_store_if(chance(0.25)), chance(0.35)};
        if (chance(0.4)) cap.penalty = money_(6);
        service.caps.push_back(cap);
      }
    }
  }

  Scenario& batch_;
  Features features_;
  const std::vector<Quantity>& grains_;
  Random& random_;
  const std::function<Money(int)>& money_;
};

}  // namespace

void add_version_3(Scenario& batch, Features features, const std::vector<Quantity>& grains, Random& random,
                   const std::function<Money(int)>& money) {
  Version3Drawer(batch, features, grains, random, money).draw();
  // With --split units, solve refuses such a line.
  for (const Order& order : batch.orders) {
    for (const Line& line : order.lines) {
      if (line.quantity > kUnit && line.quantity % kUnit != 0) batch.items[line.item].ships_alone = false;
    }
  }
}

}  // namespace domsolve::scenario

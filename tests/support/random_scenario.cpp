#include <algorithm>
#include <cstdlib>
#include <initializer_list>

#include "domsolve/util/random.hpp"
#include "support/random_version_3.hpp"

namespace domsolve::scenario {
namespace {

constexpr double kMostScenarioPlans = 1e4;
constexpr double kMostPlansOfAnOrder = 400;
constexpr Money kMostMoney = 1'000'000'000'000 * kMoneyUnit;

// Draws are one to a statement, or within braces, so that every compiler makes them in the same order.
class Drawer {
 public:
  Drawer(std::uint64_t seed, Features features) : random_(seed, 1), features_(features) {
    batch_.model = {.objective = static_cast<Objective>(seed % 2),
                    .split = static_cast<Split>(seed / 2 % 3),
                    .whole_orders = seed / 6 % 3 == 0,
                    .seed = seed};
    batch_.version = features.version_2 ? 2 : 1;
    batch_.horizon = sometimes_in_version_2() ? 1 + below(2) : 0;
  }

  Scenario draw() {
    while (std::ssize(batch_.stores) < stores_) batch_.stores.push_back(store());
    for (int item = 0; item < items_; ++item) add_item();
    batch_.items.push_back({.grams = 1000});  // which no store has
    grains_.push_back(by_parcels_ ? kUnit : grain());
    for (Store& store : batch_.stores) limit(store);
    for (int count = 1 + below(3); count > 0; --count) {
      if (by_parcels_) {
        batch_.services.push_back(service());
      } else {
        batch_.rates.push_back(rate());
      }
    }
    for (int count = sometimes_in_version_2() ? 1 + below(3) : 0; count > 0; --count) batch_.rules.push_back(rule());
    for (int count = is_large() ? features_.orders : 1 + below(5); count > 0; --count) {
      if (const Order drawn = order(); !drawn.lines.empty()) batch_.orders.push_back(drawn);
    }
    if (features_.version_3 != 0) {
      add_version_3(batch_, features_, grains_, random_, [this](int usual) { return money(usual); });
    }
    return batch_;
  }

 private:
  [[nodiscard]] bool is_large() const { return features_.orders > 0; }
  int below(int count) { return static_cast<int>(random_.below(count)); }
  bool chance(double probability) { return random_.chance(probability); }
  bool sometimes_in_version_2() { return features_.version_2 && chance(0.5); }
  bool soft_rule() { return chance(rule_chance_); }
  bool hard_rule() { return features_.hard_rules && chance(1.5 * rule_chance_); }
  std::int64_t one_of(std::initializer_list<std::int64_t> choices) { return choices.begin()[below(size32(choices))]; }
  std::int64_t power_of_10(int most) {
    std::int64_t power = 1;
    for (int digits = below(most + 1); digits > 0; --digits) power *= 10;
    return power;
  }

  Money money(int usual) {
    if (chance(wild_chance_)) {
      const Money power = power_of_10(16);
      return std::min(kMostMoney, power * one_of({1, 1, 3, 7}));
    }
    return round_money_ ? kMoneyUnit * below(usual + 1) : 100 * below(100 * usual + 1);
  }
  Money money_or_0(double probability, int usual) { return chance(probability) ? money(usual) : 0; }
  Money signed_money(double probability, int usual) {
    const Money amount = money_or_0(probability, usual);
    return chance(0.3) ? -amount : amount;
  }
  Money dear() { return one_of({999'999 * kMoneyUnit, kMostMoney / 1000, kMostMoney}); }

  Quantity grain() {
    if (by_parcels_ || !features_.wide) return chance(0.15) ? 1 : kUnit;
    return chance(0.4) ? kUnit : one_of({1, 1, 100, 1250, 1000 * kUnit, 333'333 * kUnit, 250'000'001});
  }
  std::optional<Degrees> place() { return chance(0.05) ? std::nullopt : std::optional(below(5)); }
  std::optional<Degrees> reach(bool limited) { return limited ? std::optional(below(4)) : std::nullopt; }
  StoreSet one_store_if(bool condition) { return condition ? 1U << below(stores_) : 0; }
  int method(double probability) { return chance(probability) ? 1 + below(2) : kAny; }

  Store store() {
    Store store{place(), money(6), money_or_0(0.5, 1), soft_rule() ? below(4) : 0};
    if (features_.wide && chance(0.15)) store.package_cost = dear();
    if (features_.version_2 && soft_rule()) store.closed_days = 1U << below(batch_.horizon + 1);
    return store;
  }

  void limit(Store& store) {
    const int scale = is_large() ? features_.orders / stores_ / 2 : 1;
    if (hard_rule()) store.max_packages = scale * one_of({0, 1, 1, 1, 2, 3});
    if (!hard_rule()) return;
    const Quantity unit = grains_[below(items_)];
    store.max_units = scale * unit * (1 + below(5));
  }

  void add_item() {
    const Quantity unit = grains_.emplace_back(grain());
    const std::int64_t heavier = by_parcels_ ? kUnit / unit : 1;
    batch_.items.push_back({heavier * one_of({0, 200, 500, 1000, 1000, 1700, 3000, 6000}),
                            features_.version_2 ? heavier * one_of({0, 1000, 5000, 12'000}) : 0,
                            features_.version_2 && chance(0.4)});
    const int plenty = (thin_stock_ ? 4 : 8) * (is_large() ? 1 + features_.orders / items_ / 2 : 1);
    for (int store = 0; store < stores_; ++store) {
      if (chance(0.2)) continue;
      Stock stock{store,
                  static_cast<int>(batch_.items.size()) - 1,
                  signed_money(rule_chance_, 6),
                  soft_rule() ? unit : 0,
                  {unit * below(plenty)}};
      if (features_.wide && chance(0.2)) stock.by_day[0] += one_of({-1, 1, 1'000'000 * kUnit});
      if (features_.version_2 && chance(0.5)) {
        if (chance(0.5)) stock.by_day[0] = chance(0.2) ? -unit : 0;
        for (int day = 0; day <= batch_.horizon; ++day) stock.by_day.push_back(chance(0.6) ? unit * below(plenty) : 0);
      }
      batch_.stock.push_back(stock);
    }
  }

  Rate rate() { return {money(5), money_or_0(0.3, 1), money_or_0(0.2, 1), reach(soft_rule()), method(0.3), below(6)}; }

  Service service() {
    Service service{method(0.4), one_store_if(soft_rule()), chance(0.5) ? 1 + below(3) : 0, chance(0.3) ? 16 : 0,
                    money_or_0(0.3, 2)};
    const int zones = 1 + below(3);
    for (int zone = 0; zone < zones; ++zone) {
      const double limited = zone + 1 < zones ? 0.4 : 0.05;
      service.zones.push_back({zone, below(6), money_or_0(0.2, 2), one_store_if(chance(limited)),
                               chance(limited) ? 1 + below(2) : kAny, reach(chance(limited))});
      Service::Price price{zone, 0, money(5)};
      for (int bands = zone > 0 && chance(0.1) ? 0 : 1 + below(4); bands > 0; --bands) {
        price.max_grams += one_of({500, 1000, 1000, 2000, 5000});
        service.prices.push_back(price);
        price.cost = chance(0.1) ? money(5) : std::min(kMostMoney, price.cost + money(6));
      }
    }
    return service;
  }

  Rule rule() {
    Rule rule{one_store_if(chance(0.7)), chance(0.4), chance(0.4), reach(chance(0.3)), chance(0.15)};
    if (rule.forbid) return rule;
    rule.unit_penalty = money_or_0(0.6, 3);
    rule.package_penalty = money_or_0(rule.tagged_items ? 0 : 0.6, 6);
    return rule;
  }

  std::vector<Lane> lanes() {
    std::vector<Lane> lanes;
    for (int store = 0; store < stores_; ++store) {
      if (chance(0.2)) continue;
      lanes.push_back(
          {store, features_.wide && chance(0.2) ? dear() : money(9), signed_money(0.5, 2), signed_money(0.2, 3)});
    }
    return lanes;
  }

  // Once the batch has as many plans as brute force can try, it gets no more lines.
  void add_line(Order& order, double& plans_of_order) {
    Line line{.item = chance(features_.wide ? 0.1 : 0.02) ? items_ : below(items_)};
    line.grain = !by_parcels_ && features_.wide && chance(0.15) ? grain() : grains_[line.item];
    line.quantity = line.grain * one_of({1, 1, 1, 2, 2, 3});
    if (line.grain % line.step() != 0) line.grain = line.quantity;
    line.price = money(14) * (by_parcels_ && !features_.wide ? 2 : 1);
    line.excluded = one_store_if(chance(rule_chance_ / 2));
    if (assigned_ && chance(0.8)) line.assigned = below(stores_);

    const bool cut = std::min(order.split, batch_.model.split) == Split::units;
    const int sources = line.item == items_ ? 0 : stores_ * (batch_.horizon + 1);
    double ways = 1;
    for (int piece = 1; piece <= (cut ? line.quantity / line.grain : 1); ++piece) {
      ways *= (sources + piece) / static_cast<double>(piece);
    }
    if (!is_large() && (plans_ * ways > kMostScenarioPlans || plans_of_order * ways > kMostPlansOfAnOrder)) return;
    plans_ *= ways;
    plans_of_order *= ways;
    order.lines.push_back(line);
  }

  Order order() {
    Order order{.place = place(), .method = method(rule_chance_ / 2), .excluded = one_store_if(soft_rule())};
    if (chance(features_.version_2 ? 0.2 : 0.5)) order.lanes = lanes();
    if (soft_rule() || (features_.version_2 && chance(0.3))) order.max_days = 2 + below(7);
    if (hard_rule() || (features_.wide && features_.hard_rules && chance(0.2)))
      order.max_packages = one_of({1, 1, 2, 2});
    if (hard_rule()) order.split = static_cast<Split>(below(2));
    order.whole = hard_rule();
    if (hard_rule()) order.priority = one_of({100, 333, 2000, 2500, 10'000});
    if (features_.wide && features_.hard_rules && chance(0.3)) order.priority = 1000 * power_of_10(9);
    if (features_.version_2) {
      order.postcode = below(3);
      order.tagged = chance(0.4);
      order.wait_penalty = money_or_0(0.5, 2);
      order.move_penalty = money_or_0(assigned_ ? 0.7 : 0.1, 4);
      if (by_parcels_ && !order.lanes && order.max_days && chance(0.5)) order.late_penalty = money(4);
    }
    double plans_of_order = 1;
    for (int count = 1 + below(3); count > 0; --count) add_line(order, plans_of_order);
    return order;
  }

  Random random_;
  Features features_;
  int stores_ = is_large() ? 6 : 2 + below(2);
  int items_ = is_large() ? 20 : 1 + below(3);
  bool by_parcels_ = sometimes_in_version_2() || (features_.version_3 & (kCartons | kContracts | kCaps)) != 0;
  bool assigned_ = sometimes_in_version_2();
  bool thin_stock_ = chance(0.5);
  bool round_money_ = chance(0.25);  // so that many plans tie
  double rule_chance_ = 0.25 * random_.uniform();
  double wild_chance_ = features_.wide ? 0.5 * random_.uniform() : 0;
  double plans_ = (features_.version_3 & kCaps) != 0 ? 4 : 1;  // a package then has several packings to try
  std::vector<Quantity> grains_;  // of each item: most of its quantities are a few of these
  Scenario batch_;
};

std::uint64_t setting(const char* name, std::uint64_t otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoull(text) : otherwise;
}

}  // namespace

Scenario random_scenario(std::uint64_t seed, Features features) { return Drawer(seed, features).draw(); }

std::uint64_t case_count(std::uint64_t otherwise) { return setting("DOMSOLVE_CASES", otherwise); }
std::uint64_t first_seed() { return setting("DOMSOLVE_FIRST_SEED", 0); }

}  // namespace domsolve::scenario

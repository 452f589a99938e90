#include "support/judge.hpp"

#include <algorithm>
#include <functional>
#include <set>

namespace domsolve::scenario {
namespace {

using Quantities = std::vector<Quantity>;

Exact once(Money amount) { return Exact{amount} * 1'000'000; }
Exact times(Money amount, Quantity quantity) { return Exact{amount} * quantity * 1000; }
bool has(StoreSet stores, int store) { return (stores >> store & 1) != 0; }
bool ships(const Quantities& quantities) { return !quantities.empty() && std::ranges::max(quantities) > 0; }

void charge(Score& score, Exact amount) { score += {0, amount, amount < 0 ? -amount : amount}; }

// Steps through all quantities up to `most`, and returns false once it is back at none.
bool count_up(Quantities& quantities, const Quantities& most, const std::vector<Line>& lines) {
  for (std::size_t line = 0; line < lines.size(); ++line) {
    quantities[line] += lines[line].step();
    if (quantities[line] <= most[line]) return true;
    quantities[line] = 0;
  }
  return false;
}

class PackageJudge {
 public:
  PackageJudge(const Scenario& batch, const Package& package)
      : batch_(batch), package_(package), order_(batch.orders[package.order]), store_(batch.stores[package.store]) {}

  std::optional<Score> score() {
    if (package_.day > batch_.horizon || has(store_.closed_days, package_.day) || !ships(package_.quantities) ||
        has(order_.excluded, package_.store) || !add_carriage()) {
      return std::nullopt;
    }
    charge(score_, once(store_.package_cost));
    for (const Rule& rule : batch_.rules) {
      if (applies(rule) && !rule.tagged_items) charge(score_, once(rule.package_penalty));
    }
    for (std::size_t line = 0; line < order_.lines.size(); ++line) {
      if (package_.quantities[line] > 0 && !add_line(order_.lines[line], package_.quantities[line]))
        return std::nullopt;
    }
    return score_;
  }

 private:
  [[nodiscard]] bool within(std::optional<Degrees> reach) const {
    return !reach || (store_.place && order_.place && std::abs(*store_.place - *order_.place) <= *reach);
  }
  [[nodiscard]] bool applies(const Rule& rule) const {
    return !has(rule.excepted, package_.store) && (!rule.tagged_orders || order_.tagged) &&
           (!rule.beyond || !within(rule.beyond));
  }
  [[nodiscard]] HalfDays lateness(HalfDays transit) const {
    return order_.max_days ? std::max(0, 2 * package_.day + store_.handling + transit - *order_.max_days) : 0;
  }
  [[nodiscard]] bool suits(int method) const { return order_.method == kAny || order_.method == method; }

  bool add_carriage() {
    if (order_.lanes) {
      const auto lane = std::ranges::find(*order_.lanes, package_.store, &Lane::store);
      if (lane == order_.lanes->end()) return false;
      rate_ = {lane->package_cost, lane->unit_cost};
      first_item_cost_ = lane->first_item_cost;
    } else if (batch_.services.empty()) {
      const auto rate = std::ranges::find_if(
          batch_.rates, [this](const Rate& r) { return suits(r.method) && within(r.reach) && lateness(r.days) == 0; });
      if (rate == batch_.rates.end()) return false;
      rate_ = *rate;
    } else {
      const std::optional<Exact> parcels = best_parcels(package_.quantities);
      if (!parcels) return false;
      charge(score_, *parcels);
    }
    charge(score_, once(rate_.package_cost));
    return true;
  }

  bool add_line(const Line& line, Quantity quantity) {
    const Item& item = batch_.items[line.item];
    if (has(line.excluded, package_.store) || quantity % line.step() != 0) return false;
    const auto each = [&](Money amount) { charge(score_, times(amount, quantity)); };
    for (const Rule& rule : batch_.rules) {
      if (!applies(rule) || (rule.tagged_items && !item.tagged)) continue;
      if (rule.forbid) return false;
      each(rule.unit_penalty);
    }
    for (const Stock& stock : batch_.stock) {
      if (stock.store == package_.store && stock.item == line.item) each(stock.unit_cost);
    }
    each(store_.unit_cost);
    each(rate_.unit_cost);
    each(line.item == 0 ? first_item_cost_ : 0);
    each(package_.day * order_.wait_penalty);
    each(batch_.model.objective == Objective::profit ? -line.price : 0);
    charge(score_, Exact{rate_.kg_cost} * item.grams * quantity);
    score_.fill += Exact{order_.priority} * quantity;
    return true;
  }

  [[nodiscard]] std::optional<Exact> one_parcel(const Quantities& quantities) const {
    std::int64_t milligrams = 0;
    std::int64_t microlitres = 0;
    for (std::size_t line = 0; line < quantities.size(); ++line) {
      milligrams += batch_.items[order_.lines[line].item].grams * quantities[line];
      microlitres += batch_.items[order_.lines[line].item].millilitres * quantities[line];
    }
    std::optional<Exact> least;
    for (const Service& service : batch_.services) {
      const auto zone = std::ranges::find_if(service.zones, [this](const Service::Zone& row) {
        return !has(row.excluded, package_.store) && (row.to == kAny || row.to == order_.postcode) && within(row.reach);
      });
      if (has(service.excluded, package_.store) || !suits(service.method) || zone == service.zones.end()) continue;
      if (lateness(zone->days) > 0 && !order_.late_penalty) continue;
      const Exact extras = once(service.parcel_cost) + once(zone->parcel_cost) +
                           once(order_.late_penalty.value_or(0)) * lateness(zone->days) / 2;
      const std::int64_t billed = std::max(milligrams, microlitres * service.tenths_of_kg_per_l / 10);
      for (const Service::Price& price : service.prices) {
        if (price.zone != zone->zone || billed > 1000 * price.max_grams) continue;
        const Exact total = once(price.cost) * (100 + service.surcharge_percent) / 100 + extras;
        least = std::min(least.value_or(total), total);
      }
    }
    return least;
  }

  std::optional<Exact> best_parcels(const Quantities& quantities) {
    if (!ships(quantities)) return 0;
    if (const auto known = best_parcels_.find(quantities); known != best_parcels_.end()) return known->second;
    std::optional<Exact> least;
    for (Quantities first(quantities.size()); count_up(first, quantities, order_.lines);) {
      Quantities rest = quantities;
      std::ranges::transform(quantities, first, rest.begin(), std::minus());
      const std::optional<Exact> parcel = one_parcel(first);
      const std::optional<Exact> others = parcel ? best_parcels(rest) : std::nullopt;
      if (others && (!least || *parcel + *others < *least)) least = *parcel + *others;
    }
    return best_parcels_[quantities] = least;
  }

  const Scenario& batch_;
  const Package& package_;
  const Order& order_;
  const Store& store_;
  Rate rate_;
  Money first_item_cost_ = 0;
  Score score_;
  std::map<Quantities, std::optional<Exact>> best_parcels_;
};

Split split_of(const Scenario& batch, const Order& order) { return std::min(order.split, batch.model.split); }

// Whether an order's packages keep its own terms. Adds the penalty for the lines that move.
bool keeps_terms(const Scenario& batch, const Order& order, const std::vector<Package>& packages, Score& score) {
  const Split split = split_of(batch, order);
  const bool whole = split == Split::none || order.whole || batch.model.whole_orders;
  std::set<std::pair<int, int>> sources;
  for (const Package& package : packages) sources.emplace(package.store, package.day);
  const std::int64_t count = std::ssize(packages);
  if (std::ssize(sources) < count || count > order.max_packages.value_or(count)) return false;
  if (split == Split::none && count > 1) return false;
  for (std::size_t index = 0; index < order.lines.size(); ++index) {
    const Line& line = order.lines[index];
    Quantity left = line.quantity;
    Quantity moved = line.assigned ? line.quantity : 0;
    for (const Package& package : packages) {
      const Quantity quantity = package.quantities[index];
      if (split != Split::units && quantity != 0 && quantity != line.quantity) return false;
      left -= quantity;
      moved -= line.assigned == package.store ? quantity : 0;
    }
    if (left < 0 || (whole && count > 0 && left > 0)) return false;
    charge(score, times(order.move_penalty, moved));
  }
  return true;
}

// For each store and day: its packages, its units, and what it has had of each item by then.
class Ledger {
 public:
  Ledger(const Scenario& batch, bool may_oversell)
      : batch_(batch), left_(batch.stores.size() * (batch.horizon + 1) * (2 + batch.items.size())) {
    for (int day = 0; day <= batch.horizon; ++day) {
      for (int store = 0; store < std::ssize(batch.stores); ++store) {
        at(store, day, kPackages) = batch.stores[store].max_packages.value_or(kUnlimited);
        at(store, day, kUnits) = batch.stores[store].max_units.value_or(kUnlimited);
      }
      for (const Stock& stock : batch.stock) {
        Quantity had = -stock.safety;
        for (int past = 0; past <= day && past < std::ssize(stock.by_day); ++past) had += stock.by_day[past];
        at(stock.store, day, stock.item) = may_oversell ? kUnlimited : std::max<Quantity>(0, had);
      }
    }
  }

  // Or with a sign of -1, gives back. Returns whether all that it touched is still within its limit.
  bool take(const std::vector<Package>& packages, int sign = 1) {
    bool within = true;
    const auto use = [&](Quantity& left, Quantity amount) { within &= (left -= sign * amount) >= 0; };
    for (const Package& package : packages) {
      use(at(package.store, package.day, kPackages), 1);
      for (std::size_t line = 0; line < package.quantities.size(); ++line) {
        use(at(package.store, package.day, kUnits), package.quantities[line]);
        for (int day = package.day; day <= batch_.horizon; ++day) {
          use(at(package.store, day, batch_.orders[package.order].lines[line].item), package.quantities[line]);
        }
      }
    }
    return within;
  }

 private:
  static constexpr int kPackages = -2;
  static constexpr int kUnits = -1;

  Quantity& at(int store, int day, int what) {
    return left_[(store * (batch_.horizon + 1) + day) * (2 + std::ssize(batch_.items)) + 2 + what];
  }

  const Scenario& batch_;
  Quantities left_;
};

std::optional<Score> score_of_order(const Scenario& batch, int order, const std::vector<Package>& packages) {
  Score score;
  if (!keeps_terms(batch, batch.orders[order], packages, score)) return std::nullopt;
  for (const Package& package : packages) {
    const std::optional<Score> part = PackageJudge(batch, package).score();
    if (!part) return std::nullopt;
    score += *part;
  }
  return score;
}

using Choice = std::pair<std::vector<Package>, Score>;

std::vector<Choice> choices_of_order(const Scenario& batch, int index) {
  const Order& order = batch.orders[index];
  std::vector<Package> sources;
  for (int store = 0; store < std::ssize(batch.stores); ++store) {
    for (int day = 0; day <= batch.horizon; ++day)
      sources.push_back({index, store, day, Quantities(order.lines.size())});
  }
  Ledger ledger(batch, false);
  std::vector<Choice> choices;
  const std::function<void(std::size_t, std::size_t, Quantity)> spread = [&](auto line, auto source, Quantity sent) {
    if (line == order.lines.size()) {
      std::vector<Package> packages;
      std::ranges::copy_if(sources, std::back_inserter(packages), [](const Package& p) { return ships(p.quantities); });
      const std::optional<Score> score = ledger.take(packages) ? score_of_order(batch, index, packages) : std::nullopt;
      ledger.take(packages, -1);
      if (score) choices.emplace_back(packages, *score);
      return;
    }
    const Line& wanted = order.lines[line];
    const bool stocked = std::ranges::count(batch.stock, wanted.item, &Stock::item) > 0;
    if (source == sources.size() || !stocked) return spread(line + 1, 0, 0);
    Quantity& quantity = sources[source].quantities[line];
    const Quantity grain = split_of(batch, order) == Split::units ? wanted.grain : wanted.quantity;
    for (; sent + quantity <= wanted.quantity; quantity += grain) spread(line, source + 1, sent + quantity);
    quantity = 0;
  };
  spread(0, 0, 0);
  return choices;
}

}  // namespace

std::optional<Score> score_of(const Scenario& batch, const std::vector<Package>& plan, bool may_oversell) {
  std::vector<std::vector<Package>> by_order(batch.orders.size());
  for (const Package& package : plan) by_order[package.order].push_back(package);
  Score score;
  for (int order = 0; order < std::ssize(by_order); ++order) {
    const std::optional<Score> part = score_of_order(batch, order, by_order[order]);
    if (!part) return std::nullopt;
    score += *part;
  }
  return Ledger(batch, may_oversell).take(plan) ? std::optional(score) : std::nullopt;
}

BestPlans::BestPlans(const Scenario& batch) {
  std::vector<std::vector<Choice>> choices;
  choices.reserve(batch.orders.size());
  for (int order = 0; order < std::ssize(batch.orders); ++order) choices.push_back(choices_of_order(batch, order));
  Ledger ledger(batch, false);
  const std::function<void(std::size_t, Score)> visit = [&](std::size_t order, Score sum) {
    if (order == choices.size()) {
      Score& best = by_fill_.try_emplace(sum.fill, sum).first->second;
      if (sum.loss < best.loss) best = sum;
      return;
    }
    for (const auto& [packages, score] : choices[order]) {
      if (ledger.take(packages)) visit(order + 1, Score(sum) += score);
      ledger.take(packages, -1);
    }
  };
  visit(0, {});
}

std::optional<Score> BestPlans::best(Exact fill) const {
  std::optional<Score> best;
  for (auto entry = by_fill_.lower_bound(fill); entry != by_fill_.end(); ++entry) {
    if (!best || entry->second.loss < best->loss) best = entry->second;
  }
  return best;
}

}  // namespace domsolve::scenario

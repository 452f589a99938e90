#include "support/judge.hpp"

#include <algorithm>
#include <functional>
#include <set>

namespace domsolve::scenario {
namespace {

using Quantities = std::vector<Quantity>;

Exact times(Money amount, Quantity quantity) { return Exact{amount} * quantity * 1000; }
bool ships(const Quantities& quantities) { return !quantities.empty() && std::ranges::max(quantities) > 0; }

void charge(Score& score, Exact amount) { score += {0, amount, amount < 0 ? -amount : amount}; }

// The stock that one unit takes.
std::vector<Item::Part> parts_of(const Scenario& batch, int item) {
  const std::vector<Item::Part>& parts = batch.items[item].parts;
  return parts.empty() ? std::vector<Item::Part>{{item, kUnit}} : parts;
}

class PackageJudge {
 public:
  PackageJudge(const Scenario& batch, const Package& package)
      : batch_(batch), package_(package), order_(batch.orders[package.order]), store_(batch.stores[package.store]) {}

  // Without its parcels.
  std::optional<Score> score() {
    if (package_.day > batch_.horizon || has(store_.closed_days, package_.day) || !ships(package_.quantities) ||
        has(order_.excluded, package_.store) || !add_carriage()) {
      return std::nullopt;
    }
    charge(score_, once(store_.package_cost));
    for (const Rule& rule : batch_.rules) {
      if (rule.services == 0 && applies(rule, store_, package_.store, order_) && !rule.tagged_items)
        charge(score_, once(rule.package_penalty));
    }
    for (std::size_t line = 0; line < order_.lines.size(); ++line) {
      if (package_.quantities[line] > 0 && !add_line(order_.lines[line], package_.quantities[line]))
        return std::nullopt;
    }
    return score_;
  }

 private:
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
      const auto rate = std::ranges::find_if(batch_.rates, [this](const Rate& r) {
        return suits(r.method) && within(r.reach, store_, order_) && lateness(r.days) == 0;
      });
      if (rate == batch_.rates.end()) return false;
      rate_ = *rate;
    }
    charge(score_, once(rate_.package_cost));
    return true;
  }

  bool add_line(const Line& line, Quantity quantity) {
    const Item& item = batch_.items[line.item];
    if (has(line.excluded, package_.store) || quantity % line.step() != 0) return false;
    const auto each = [&](Money amount) { charge(score_, times(amount, quantity)); };
    for (const Rule& rule : batch_.rules) {
      if (rule.services != 0 || !applies(rule, store_, package_.store, order_)) continue;
      if (rule.tagged_items && !is_tagged(batch_, item)) continue;
      if (rule.forbid) return false;
      each(rule.unit_penalty);
    }
    for (const Stock& stock : batch_.stock) {
      for (const Item::Part& part : parts_of(batch_, line.item)) {
        if (stock.store != package_.store || stock.item != part.item) continue;
        charge(score_, Exact{stock.unit_cost} * part.quantity * quantity);
      }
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

  const Scenario& batch_;
  const Package& package_;
  const Order& order_;
  const Store& store_;
  Rate rate_;
  Money first_item_cost_ = 0;
  Score score_;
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

// The loads of each store on each day: its packages, its units, and what it has sent of each item by then. And those of
// each cap.
class Ledger {
 public:
  Ledger(const Scenario& batch, bool may_oversell) : batch_(batch) {
    for (int item = 0; item < std::ssize(batch.items); ++item) parts_.push_back(parts_of(batch, item));
    for (const Service& service : batch.services) caps_ += static_cast<int>(service.caps.size());
    rows_.resize(batch.stores.size() * (batch.horizon + 1) * width());
    for (int day = 0; day <= batch.horizon; ++day) {
      for (int store = 0; store < std::ssize(batch.stores); ++store) add_store(store, day);
      for (const Stock& stock : batch.stock) add_stock(stock, day, may_oversell);
    }
  }

  // Or with a sign of -1, gives back. Returns whether all that it touched is still within its limit.
  bool take(const std::vector<Package>& packages, int sign = 1) {
    bool within = true;
    const auto use = [&](std::size_t row, Quantity amount) {
      within &= (rows_[row].load += sign * amount) <= rows_[row].most;
    };
    for (const Package& package : packages) {
      use(at(package.store, package.day, kPackages), 1);
      for (std::size_t line = 0; line < package.quantities.size(); ++line) {
        use(at(package.store, package.day, kUnits), package.quantities[line]);
        for (const Item::Part& part : parts_[batch_.orders[package.order].lines[line].item]) {
          const auto drawn = static_cast<Quantity>((Exact{package.quantities[line]} * part.quantity + 500) / 1000);
          for (int day = package.day; day <= batch_.horizon; ++day) use(at(package.store, day, part.item), drawn);
        }
      }
      for_each_cap([&](int service, const Service::Cap& cap, int what) {
        if (has(cap.excluded, package.store)) return;
        use(at(cap.each_store ? package.store : 0, package.day, what), parcels_by(package.capped, service));
      });
    }
    return within;
  }

  // Of the soft limits.
  [[nodiscard]] Score penalty() const {
    Score score;
    for (const Soft& soft : soft_) charge(score, soft.each * std::max<Quantity>(0, rows_[soft.row].load - soft.free));
    return score;
  }

 private:
  static constexpr int kPackages = -2;
  static constexpr int kUnits = -1;

  struct Row {
    Quantity most = 0;
    Quantity load = 0;
  };
  struct Soft {
    std::size_t row;
    Quantity free;
    Exact each;
  };

  [[nodiscard]] std::size_t width() const { return 2 + batch_.items.size() + caps_; }
  [[nodiscard]] std::size_t at(int store, int day, int what) const {
    return (store * (batch_.horizon + 1) + day) * width() + (2 + what);
  }
  template <class Visit>
  void for_each_cap(const Visit& visit) const {
    int what = static_cast<int>(batch_.items.size());
    for (int service = 0; service < std::ssize(batch_.services); ++service) {
      for (const Service::Cap& cap : batch_.services[service].caps) visit(service, cap, what++);
    }
  }

  void add_store(int index, int day) {
    const Store& store = batch_.stores[index];
    rows_[at(index, day, kPackages)].most = store.max_packages.value_or(kUnlimited);
    rows_[at(index, day, kUnits)].most = store.max_units.value_or(kUnlimited);
    for (const Step& step : store.overtime)
      soft_.push_back({at(index, day, kPackages), step.amount, once(step.penalty)});
    for_each_cap([&](int, const Service::Cap& cap, int what) {
      rows_[at(index, day, what)].most = cap.penalty ? kUnlimited : cap.parcels;
      if (cap.penalty) soft_.push_back({at(index, day, what), cap.parcels, once(*cap.penalty)});
    });
  }

  void add_stock(const Stock& stock, int day, bool may_oversell) {
    Quantity had = -stock.safety;
    for (int past = 0; past <= day && past < std::ssize(stock.by_day); ++past) had += stock.by_day[past];
    const std::size_t row = at(stock.store, day, stock.item);
    rows_[row].most = may_oversell ? kUnlimited : std::max<Quantity>(0, had);
    if (day < batch_.horizon) return;
    for (const Step& step : stock.keep)
      soft_.push_back({row, std::max<Quantity>(0, had - step.amount), times(step.penalty, 1)});
  }

  const Scenario& batch_;
  std::vector<std::vector<Item::Part>> parts_;  // by item
  int caps_ = 0;
  std::vector<Row> rows_;
  std::vector<Soft> soft_;
};

// Without the packages' parcels.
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

// Appends the plan once for each way to pack its packages from `next` on.
void add_packed(Choice plan, std::size_t next, ParcelJudge& parcels, std::vector<Choice>& choices) {
  if (next == plan.first.size()) return choices.push_back(std::move(plan));
  const Package& package = plan.first[next];
  for (const auto& [capped, cost] : undominated(parcels.packings(package.store, package.day, package.quantities))) {
    Choice packed = plan;
    packed.first[next].capped = capped;
    charge(packed.second, cost);
    add_packed(std::move(packed), next + 1, parcels, choices);
  }
}

std::vector<Choice> choices_of_order(const Scenario& batch, int index) {
  const Order& order = batch.orders[index];
  std::vector<Package> sources;
  for (int store = 0; store < std::ssize(batch.stores); ++store) {
    for (int day = 0; day <= batch.horizon; ++day)
      sources.push_back({index, store, day, Quantities(order.lines.size())});
  }
  Ledger ledger(batch, false);
  ParcelJudge parcels(batch, order);
  std::vector<Choice> choices;
  const std::function<void(std::size_t, std::size_t, Quantity)> spread = [&](auto line, auto source, Quantity sent) {
    if (line == order.lines.size()) {
      std::vector<Package> packages;
      std::ranges::copy_if(sources, std::back_inserter(packages), [](const Package& p) { return ships(p.quantities); });
      const std::optional<Score> score = ledger.take(packages) ? score_of_order(batch, index, packages) : std::nullopt;
      ledger.take(packages, -1);
      if (score) add_packed({packages, *score}, 0, parcels, choices);
      return;
    }
    const Line& wanted = order.lines[line];
    const bool stocked = std::ranges::count(batch.stock, parts_of(batch, wanted.item)[0].item, &Stock::item) > 0;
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
    ParcelJudge parcels(batch, batch.orders[order]);
    for (const Package& package : by_order[order]) {
      const Packings& packings = parcels.packings(package.store, package.day, package.quantities);
      if (!packings.contains(package.capped)) return std::nullopt;
      charge(score, packings.at(package.capped));
    }
  }
  Ledger ledger(batch, may_oversell);
  return ledger.take(plan) ? std::optional(score += ledger.penalty()) : std::nullopt;
}

BestPlans::BestPlans(const Scenario& batch) {
  std::vector<std::vector<Choice>> choices;
  choices.reserve(batch.orders.size());
  for (int order = 0; order < std::ssize(batch.orders); ++order) choices.push_back(choices_of_order(batch, order));
  Ledger ledger(batch, false);
  const std::function<void(std::size_t, Score)> visit = [&](std::size_t order, Score sum) {
    if (order == choices.size()) {
      sum += ledger.penalty();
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

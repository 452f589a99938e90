#include "domsolve/reasons/reasons.hpp"

#include <algorithm>
#include <optional>

#include "domsolve/reasons/cap_room.hpp"
#include "domsolve/reasons/margin.hpp"
#include "domsolve/reasons/order_fit.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kEntriesPerChunk = 512;

// What stands in the way of one line, taken alone. Nothing does where it is empty.
using Obstacle = std::optional<Reason>;

// The order in which reasons are tried.
int rank_of(Reason reason) {
  return reason == Reason::service_cap ? 2 * static_cast<int>(Reason::store_capacity) + 1
                                       : 2 * static_cast<int>(reason);
}
bool comes_first(const Obstacle& a, const Obstacle& b) { return a && (!b || rank_of(*a) < rank_of(*b)); }

bool is_not_reached(const Unfulfilled& entry) { return entry.reason == Reason::not_reached; }

// Finds the reasons of one order at a time.
class OrderReasons {
 public:
  OrderReasons(const Batch& batch, const Plan& plan, const Supply& supply)
      : batch_(batch),
        plan_(plan),
        supply_(supply),
        serving_(batch),
        fit_(batch, supply, serving_),
        caps_(batch, supply, serving_),
        packed_days_(batch.stores.size()),
        own_takes_(batch.stores.size()) {}

  void find(std::span<Unfulfilled> missing) {
    if (std::ranges::all_of(missing, is_not_reached)) return;
    start(batch_.lines[missing.front().line].order);
    obstacles_.clear();
    std::vector<bool> needs_cap(missing.size());
    for (const Unfulfilled& entry : missing) {
      Obstacle obstacle = obstacle_of(entry.line);
      const CapRoom::Need need = obstacle || !supply_.has_caps() ? CapRoom::Need::none : need_of_caps(entry.line);
      if (need == CapRoom::Need::more_than_is_left) obstacle = Reason::service_cap;
      needs_cap[obstacles_.size()] = need != CapRoom::Need::none;
      obstacles_.push_back(obstacle);
    }
    if (terms_.whole) add_obstacles_of_whole_order();

    std::vector<bool> might_pay(missing.size(), plan_.model.objective == Objective::cost);
    if (plan_.model.objective == Objective::profit && plan_.model.algorithm == Algorithm::paper) {
      might_pay = lines_that_might_pay(batch_, plan_, missing, supply_, serving_);
    }
    for (std::size_t entry = 0; entry < missing.size(); ++entry) {
      if (is_not_reached(missing[entry])) continue;
      missing[entry].reason =
          obstacles_[entry].value_or(might_pay[entry] ? passed_over(needs_cap[entry]) : Reason::unprofitable);
    }
  }

 private:
  struct Take {
    LineIndex line = kNone;
    StoreIndex store = 0;
    Quantity quantity = 0;
  };

  void start(OrderIndex order) {
    order_ = order;
    terms_ = terms_of(batch_.orders[order], plan_.model);
    for (const Shipment& shipment : packages_) packed_days_[shipment.store] = 0;
    packages_ = shipments_of(plan_, order);
    takes_.clear();
    for (const Shipment& shipment : packages_) {
      packed_days_[shipment.store] |= only(shipment.day);
      for (const ShippedLine& part : slice(plan_.shipped_lines, shipment.lines)) {
        takes_.push_back({part.line, shipment.store, part.quantity});
      }
    }
    // Last line first: the lines are asked about in order, and each takes its own from the back.
    std::sort(takes_.begin(), takes_.end(), [](const Take& a, const Take& b) { return a.line > b.line; });
  }

  [[nodiscard]] bool whole_at_any_split() const { return batch_.orders[order_].whole || plan_.model.whole_orders; }

  Obstacle obstacle_of(LineIndex index) {
    for (; !takes_.empty() && takes_.back().line <= index; takes_.pop_back()) {
      Take& own = own_takes_[takes_.back().store];
      if (own.line != takes_.back().line) own = {takes_.back().line, takes_.back().store};
      own.quantity = std::clamp<Quantity>(own.quantity + takes_.back().quantity, 0, kUnlimited);
    }
    const Line& line = batch_.lines[index];
    // The least that would be of use: what one store must have or, if the line may be cut, all stores together.
    const bool cut = terms_.split == Split::units;
    const Quantity need = cut && !terms_.whole ? line.step() : line.quantity;

    if (!batch_.items[line.item].in_inventory) return Reason::unknown_item;
    if (!has(index, Level::stocked, need, Stores::serving, cut)) return obstacle_in_stock(index, need, cut);

    const bool at_cap = has_all_its_packages();
    if (at_cap && !packed_store_has(index, Level::stocked, need)) {
      if (has(index, Level::open, need, Stores::serving, cut)) return Reason::needs_split;
    } else if (at_cap) {
      if (!packed_store_has(index, Level::left, need)) return Reason::stock_contended;
      return packed_store_has(index, Level::open, need) ? Obstacle() : Reason::store_capacity;
    }
    if (!has(index, Level::left, need, Stores::serving, cut)) return Reason::stock_contended;
    if (has(index, Level::open, need, Stores::serving, cut) || packed_store_has(index, Level::open, need)) return {};
    return Reason::store_capacity;
  }

  // An order with all the packages that it may have can only add to those.
  [[nodiscard]] bool has_all_its_packages() const { return std::ssize(packages_) >= terms_.max_packages; }

  // Of a line that nothing else keeps back.
  CapRoom::Need need_of_caps(LineIndex index) {
    const Line& line = batch_.lines[index];
    const Quantity piece = terms_.split == Split::units ? line.step() : line.quantity;
    CapRoom::Need least = CapRoom::Need::more_than_is_left;
    for (const Holding& holding : serving_.candidates(line, supply_, Level::left)) {
      if (holding.most < piece || least == CapRoom::Need::none) break;
      const Days packed = packed_days_[holding.store];
      Days days = serving_.days(holding.store, line) & (has_all_its_packages() ? packed : ~Days{0});
      for (; days != 0; days = but_first(days)) {
        const Days day = only(first_of(days));
        const Packages packages = (packed & day) != 0 ? Packages::one_sent_anyway : Packages::one_new;
        if (usable(index, holding, day, Level::open, packages) < piece) continue;
        least = std::min(least, caps_.need_of({index, piece}, holding.store, first_of(days)));
      }
    }
    return least;
  }

  // Of a line that could not ship even if it were the only one.
  Reason obstacle_in_stock(LineIndex index, Quantity need, bool cut) {
    const Line& line = batch_.lines[index];
    const bool has_arrivals = batch_.horizon_days > 0 || !batch_.late_stock.empty();
    if (has_arrivals && has(index, Level::eventual, need, Stores::serving, cut)) return Reason::arrives_late;
    if (!has(index, Level::stocked, line.step(), Stores::serving, true)) {
      // What will come is less than the line needs, but it is all that could serve it.
      if (has_arrivals && has(index, Level::eventual, line.step(), Stores::serving, true)) return Reason::arrives_late;
      if (!batch_.services.empty() && has(index, Level::stocked, line.step(), Stores::at_any_weight, true)) {
        return Reason::too_heavy;
      }
      return has(index, Level::stocked, line.step(), Stores::all, true) ? Reason::no_route : Reason::out_of_stock;
    }
    // No split helps where a part is of no use and all the stock together is too little.
    const bool too_little = whole_at_any_split() && !has(index, Level::stocked, line.quantity, Stores::serving, true);
    return too_little ? Reason::order_incomplete : Reason::needs_split;
  }

  enum class Packages : std::uint8_t { one_new, several_new, one_sent_anyway };

  // What the store could give the line on those days. A line does not compete with itself: what it got from the store
  // is no part of that.
  [[nodiscard]] Quantity usable(LineIndex line, const Holding& holding, Days days, Level level,
                                Packages packages) const {
    const Take& own = own_takes_[holding.store];
    const Quantity got = level <= Level::stocked && own.line == line ? own.quantity : 0;
    Quantity found = 0;
    for (; days != 0; days = but_first(days)) {
      Quantity most = supply_.stock_on(holding, first_of(days), level) - got;
      if (level == Level::open) {
        const Quantity room =
            supply_.room(batch_.source(holding.store, first_of(days)), packages != Packages::one_sent_anyway);
        most = std::min(most, room + (packages == Packages::several_new ? found : 0));
      }
      found = std::max(found, most - most % batch_.lines[line].step());
    }
    return found;
  }

  enum class Stores : std::uint8_t { all, at_any_weight, serving };

  bool has(LineIndex index, Level level, Quantity need, Stores stores, bool together) {
    const Line& line = batch_.lines[index];
    Quantity found = 0;
    for (const Holding& holding :
         stores == Stores::all ? supply_.holdings(line.item, level) : serving_.candidates(line, supply_, level)) {
      if (holding.most < (together ? line.step() : need)) break;
      const Days days = stores == Stores::all       ? only(batch_.horizon_days)
                        : stores == Stores::serving ? serving_.days(holding.store, line)
                                                    : serving_.days_at_any_weight(holding.store, line);
      found = together ? found + usable(index, holding, days, level, Packages::several_new)
                       : usable(index, holding, days, level, Packages::one_new);
      if (found >= need) return true;
    }
    return false;
  }

  // Whether a package that this order is sent anyway could take that much more.
  bool packed_store_has(LineIndex index, Level level, Quantity need) {
    const Line& line = batch_.lines[index];
    const auto suffices = [&](const Holding& holding) {
      const Days packed = packed_days_[holding.store];
      return packed != 0 && holding.most >= need &&
             usable(index, holding, packed & serving_.days(holding.store, line), level, Packages::one_sent_anyway) >=
                 need;
    };
    const auto holdings = supply_.holdings(line.item, Level::stocked);
    if (holdings.size() < packages_.size()) return std::ranges::any_of(holdings, suffices);
    return std::ranges::any_of(packages_, [&](const Shipment& package) {
      return suffices(supply_.holding(package.store, line.item, Level::stocked));
    });
  }

  // Lines that could each ship may fail together. Those with nothing else against them are held back by the rest.
  void add_obstacles_of_whole_order() {
    const Order& order = batch_.orders[order_];
    const Obstacle earliest = std::ranges::min(obstacles_, comes_first);
    const bool hopeless = earliest && *earliest <= Reason::needs_split;

    if (hopeless || !fit_.fits(order, terms_, Level::stocked)) {
      // An order that is whole only because it may not be split could ship in part under any looser split.
      const bool looser_would_do =
          !whole_at_any_split() || (!hopeless && fit_.fits(order, {.split = Split::units}, Level::stocked));
      hold_back(looser_would_do ? Reason::needs_split : Reason::order_incomplete);
    } else if (earliest) {
      hold_back(Reason::order_incomplete);
    } else if (!fit_.fits(order, terms_, Level::left)) {
      hold_back(Reason::stock_contended);
    } else if (!fit_.fits(order, terms_, Level::open)) {
      hold_back(Reason::store_capacity);
    }
  }

  void hold_back(Reason reason) {
    for (Obstacle& obstacle : obstacles_) obstacle = std::min<Obstacle>(obstacle, reason, comes_first);
  }

  // For a line that could ship and is wanted. Only the paper's roundings leave one by design; a search leaves one
  // where its stock came free too late to be used, or where its order needs more parcels than a cap has left.
  [[nodiscard]] Reason passed_over(bool needs_cap) const {
    if (plan_.model.algorithm == Algorithm::paper) return Reason::not_drawn;
    if (needs_cap) return Reason::service_cap;
    return terms_.whole ? Reason::order_incomplete : Reason::stock_contended;
  }

  const Batch& batch_;
  const Plan& plan_;
  const Supply& supply_;
  ServingStores serving_;
  OrderFit fit_;
  CapRoom caps_;
  OrderIndex order_ = kNone;
  OrderTerms terms_;
  std::span<const Shipment> packages_;
  IndexedVector<StoreIndex, Days> packed_days_;  // on which each store sends the order a package
  std::vector<Take> takes_;
  IndexedVector<StoreIndex, Take> own_takes_;  // what the latest line that each store sends got from it
  std::vector<Obstacle> obstacles_;
};

}  // namespace

void find_reasons(const Batch& batch, Plan& plan) {
  if (std::ranges::all_of(plan.unfulfilled, is_not_reached)) return;
  const Supply supply(batch, plan);
  const std::span entries(plan.unfulfilled);
  const auto starts_order = [&](std::size_t entry) {
    return entry == 0 || entry == entries.size() ||
           batch.lines[entries[entry].line].order != batch.lines[entries[entry - 1].line].order;
  };
  PerThread<OrderReasons> finders;
  // A chunk takes the orders that start in it.
  for_chunks(size32(entries), kEntriesPerChunk, [&](std::uint32_t, Range run) {
    for (std::size_t first = run.begin; first < run.end; ++first) {
      if (!starts_order(first)) continue;
      std::size_t end = first + 1;
      while (!starts_order(end)) ++end;
      finders.local(batch, plan, supply).find(entries.subspan(first, end - first));
    }
  });
}

}  // namespace domsolve

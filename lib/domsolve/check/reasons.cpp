#include "domsolve/check/reasons.hpp"

#include <algorithm>
#include <optional>

#include "domsolve/check/margin.hpp"
#include "domsolve/check/order_fit.hpp"
#include "domsolve/check/supply.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kOrdersPerChunk = 256;

// What stands in the way of one line, taken alone. Nothing does where it is empty.
using Obstacle = std::optional<Reason>;

// Finds the reasons of one order at a time.
class OrderReasons {
 public:
  OrderReasons(const Batch& batch, const Plan& plan, const Supply& supply)
      : batch_(batch),
        plan_(plan),
        supply_(supply),
        reach_(batch),
        fit_(batch, supply, reach_),
        packed_for_(batch.stores.size(), kNone),
        own_takes_(batch.stores.size()) {}

  void find(std::span<Unfulfilled> missing) {
    start(batch_.lines[missing.front().line].order);
    obstacles_.clear();
    for (const Unfulfilled& entry : missing) obstacles_.push_back(obstacle_of(entry.line));
    if (terms_.whole) add_obstacles_of_whole_order();

    std::vector<bool> might_pay(missing.size(), plan_.model.objective == Objective::cost);
    if (plan_.model.objective == Objective::profit && plan_.model.algorithm == Algorithm::paper) {
      might_pay = lines_that_might_pay(batch_, plan_, missing, supply_, reach_);
    }
    for (std::size_t entry = 0; entry < missing.size(); ++entry) {
      missing[entry].reason = obstacles_[entry].value_or(might_pay[entry] ? passed_over() : Reason::unprofitable);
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
    packages_ = shipments_of(plan_, order);
    takes_.clear();
    for (const Shipment& shipment : packages_) {
      packed_for_[shipment.store] = order;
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
      own_takes_[takes_.back().store] = takes_.back();
    }
    const Line& line = batch_.lines[index];
    // The least that would be of use: what one store must have or, if the line may be cut, all stores together.
    const bool cut = terms_.split == Split::units;
    const Quantity need = cut && !terms_.whole ? line.step() : line.quantity;

    if (!batch_.items[line.item].in_inventory) return Reason::unknown_item;
    if (!has(index, Level::stocked, line.step(), Stores::all, true)) return Reason::out_of_stock;
    if (!has(index, Level::stocked, line.step(), Stores::serving, true)) return Reason::no_route;
    // No split helps where a part is of no use and all the stock together is too little.
    if (whole_at_any_split() && !has(index, Level::stocked, line.quantity, Stores::serving, true)) {
      return Reason::order_incomplete;
    }
    if (!has(index, Level::stocked, need, Stores::serving, cut)) return Reason::needs_split;

    // An order with all the packages that it may have can only add to those.
    const bool at_cap = static_cast<std::int64_t>(packages_.size()) >= terms_.max_packages;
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

  // A line does not compete with itself: what it got from a store is no part of what that store could give it.
  [[nodiscard]] Quantity usable(LineIndex line, StockIndex row, Level level) const {
    const Take& own = own_takes_[batch_.stock[row].store];
    const Quantity quantity = supply_.of(row, level) - (level == Level::stocked && own.line == line ? own.quantity : 0);
    return std::max<Quantity>(0, quantity - quantity % batch_.lines[line].step());
  }

  enum class Stores : std::uint8_t { all, serving };

  bool has(LineIndex index, Level level, Quantity need, Stores stores, bool together) {
    const Line& line = batch_.lines[index];
    const auto rows = stores == Stores::all ? supply_.rows(line.item, level) : reach_.candidates(line, supply_, level);
    Quantity found = 0;
    for (const StockIndex row : rows) {
      if (supply_.of(row, level) < (together ? line.step() : need)) break;
      if (stores == Stores::serving && !reach_.serves(batch_.stock[row].store, line)) continue;
      found = usable(index, row, level) + (together ? found : 0);
      if (found >= need) return true;
    }
    return false;
  }

  // Whether a store that sends this order a package anyway could add that much, at no cost to its count of packages.
  bool packed_store_has(LineIndex index, Level level, Quantity need) {
    const Line& line = batch_.lines[index];
    const auto suffices = [&](StockIndex row) {
      if (row == kNone) return false;
      const StoreIndex store = batch_.stock[row].store;
      return packed_for_[store] == order_ && usable(index, row, std::min(level, Level::left)) >= need &&
             (level != Level::open || supply_.unit_room(store) >= need) && batch_.admits(line.filter, store);
    };
    const auto rows = supply_.rows(line.item, Level::stocked);
    if (rows.size() < packages_.size()) return std::any_of(rows.begin(), rows.end(), suffices);
    return std::any_of(packages_.begin(), packages_.end(),
                       [&](const Shipment& package) { return suffices(batch_.find_stock(package.store, line.item)); });
  }

  // Lines that could each ship may fail together. Those with nothing else against them are held back by the rest.
  void add_obstacles_of_whole_order() {
    const Order& order = batch_.orders[order_];
    const auto first = std::min_element(obstacles_.begin(), obstacles_.end(),
                                        [](const Obstacle& a, const Obstacle& b) { return a && (!b || *a < *b); });
    const Obstacle earliest = *first;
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
    for (Obstacle& obstacle : obstacles_) obstacle = std::min(obstacle.value_or(reason), reason);
  }

  // For a line that could ship and is wanted. Only the paper's roundings leave one by design; a search leaves one
  // where its stock came free too late to be used.
  [[nodiscard]] Reason passed_over() const {
    if (plan_.model.algorithm == Algorithm::paper) return Reason::not_drawn;
    return terms_.whole ? Reason::order_incomplete : Reason::stock_contended;
  }

  const Batch& batch_;
  const Plan& plan_;
  const Supply& supply_;
  Reach reach_;
  OrderFit fit_;
  OrderIndex order_ = kNone;
  OrderTerms terms_;
  std::span<const Shipment> packages_;
  std::vector<OrderIndex> packed_for_;  // for each store, the latest order that it sends a package
  std::vector<Take> takes_;
  std::vector<Take> own_takes_;  // for each store, its latest take
  std::vector<Obstacle> obstacles_;
};

// The unfulfilled entries, order by order.
std::vector<Range> runs_by_order(const Batch& batch, const std::vector<Unfulfilled>& entries) {
  std::vector<Range> runs;
  for (std::uint32_t entry = 0; entry < entries.size(); ++entry) {
    if (entry == 0 || batch.lines[entries[entry].line].order != batch.lines[entries[entry - 1].line].order) {
      runs.push_back({entry, entry});
    }
    ++runs.back().end;
  }
  return runs;
}

}  // namespace

void find_reasons(const Batch& batch, const Tally& tally, Plan& plan) {
  if (plan.unfulfilled.empty()) return;
  const Supply supply(batch, plan, tally);
  const std::vector<Range> orders = runs_by_order(batch, plan.unfulfilled);
  PerThread<OrderReasons> finders;
  for_chunks(size32(orders), kOrdersPerChunk, [&](std::uint32_t, Range run) {
    OrderReasons& finder = finders.local(batch, plan, supply);
    for (const Range entries : slice(orders, run)) {
      finder.find(std::span(plan.unfulfilled).subspan(entries.begin, entries.size()));
    }
  });
}

}  // namespace domsolve

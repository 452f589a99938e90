#include "domsolve/report/diff/diff.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>

#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using Change = PlanDiff::Change;

template <class Value>
void keep_each_once(std::vector<Value>& values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

// Numbers the orders of both plans alike.
class OrderIds {
 public:
  std::uint32_t number(std::string_view id) {
    const auto [entry, added] = numbers_.try_emplace(id, size32(ids_));
    if (added) ids_.push_back(id);
    return entry->second;
  }
  [[nodiscard]] const std::vector<std::string_view>& ids() const { return ids_; }

 private:
  std::unordered_map<std::string_view, std::uint32_t> numbers_;
  std::vector<std::string_view> ids_;
};

// Visits a plan order by order, in the order of their numbers.
class OrderWalk {
 public:
  OrderWalk(const StoredPlan& plan, OrderIds& ids) : plan_(plan) {
    for (const StoredShipment& shipment : plan.shipments) entries_.push_back({ids.number(shipment.order), &shipment});
    for (const StoredUnfulfilled& line : plan.unfulfilled) entries_.push_back({ids.number(line.order), nullptr});
    std::ranges::stable_sort(entries_, {}, &Entry::order);
  }

  void move_to(std::uint32_t order) {
    run_.begin = run_.end;
    while (run_.end < entries_.size() && entries_[run_.end].order == order) ++run_.end;
    parts_.clear();
    parcels_.clear();
    cost_ = 0;
    for (const Entry& entry : slice(entries_, run_)) {
      if (entry.shipment == nullptr) continue;
      cost_ += entry.shipment->cost;
      for (const StoredLine& line : slice(plan_.shipped_lines, entry.shipment->lines)) {
        parts_.push_back({entry.shipment->store, line.line, line.item, entry.shipment->day, line.quantity});
      }
      for (const StoredParcel& parcel : slice(plan_.parcels, entry.shipment->parcels))
        add_parcel(*entry.shipment, parcel);
    }
    std::sort(parts_.begin(), parts_.end());
    std::sort(parcels_.begin(), parcels_.end());
  }

  // But for the rounding of each package's cost.
  [[nodiscard]] bool costs_as(const OrderWalk& other) const {
    return std::abs(cost_ - other.cost_) <= 2e-6 * run_.size() + 1e-12 * std::abs(cost_);
  }

  [[nodiscard]] bool ships_as(const OrderWalk& other) const {
    return run_.empty() == other.run_.empty() && parts_ == other.parts_;
  }
  [[nodiscard]] bool uses_stores_as(const OrderWalk& other) const {
    return whatever_the_day() == other.whatever_the_day();
  }
  // A plan by rates or lanes does not say how it packs.
  [[nodiscard]] bool packs_as(const OrderWalk& other) const {
    return parcels_.empty() || other.parcels_.empty() || parcels_ == other.parcels_;
  }

  [[nodiscard]] std::optional<PlanDiff::Side> side() const {
    if (run_.empty()) return std::nullopt;
    PlanDiff::Side side{.cost = cost_, .parcels = parcels_.size()};
    QuantitySum quantity = 0;
    for (const Part& part : parts_) quantity += part.quantity;
    side.units = sum_to_units(quantity);
    for (const Entry& entry : slice(entries_, run_)) {
      if (entry.shipment == nullptr) continue;
      side.stores.push_back(entry.shipment->store);
      side.days.push_back(entry.shipment->day);
    }
    for (const Box& parcel : parcels_) {
      side.services.emplace_back(parcel.service);
      if (!parcel.carton.empty()) side.cartons.emplace_back(parcel.carton);
    }
    keep_each_once(side.cartons);
    keep_each_once(side.stores);
    keep_each_once(side.days);
    keep_each_once(side.services);
    return side;
  }

 private:
  struct Entry {
    std::uint32_t order = 0;
    const StoredShipment* shipment = nullptr;  // none for an unfulfilled line
  };
  struct Part {
    std::string_view store;
    std::string_view line;
    std::string_view item;
    std::int64_t day = 0;
    Quantity quantity = 0;

    bool operator<(const Part& other) const {
      return std::tie(store, line, item, day, quantity) <
             std::tie(other.store, other.line, other.item, other.day, other.quantity);
    }
    bool operator==(const Part&) const = default;
  };
  struct Box {
    std::string_view store;
    std::int64_t day = 0;
    std::string_view service;
    std::string_view carton;
    std::vector<std::pair<std::string_view, Quantity>> lines;

    bool operator<(const Box& other) const {
      return std::tie(store, day, service, carton, lines) <
             std::tie(other.store, other.day, other.service, other.carton, other.lines);
    }
    bool operator==(const Box&) const = default;
  };

  void add_parcel(const StoredShipment& shipment, const StoredParcel& parcel) {
    Box& box = parcels_.emplace_back(Box{shipment.store, shipment.day, parcel.service});
    if (parcel.carton) box.carton = *parcel.carton;
    for (const StoredLine& line : slice(plan_.parcel_lines, parcel.lines))
      box.lines.emplace_back(line.line, line.quantity);
    std::ranges::sort(box.lines);
  }

  // By store, line and item.
  using Sums = std::map<std::array<std::string_view, 3>, QuantitySum>;

  [[nodiscard]] Sums whatever_the_day() const {
    Sums sums;
    for (const Part& part : parts_) sums[{part.store, part.line, part.item}] += part.quantity;
    return sums;
  }

  const StoredPlan& plan_;
  std::vector<Entry> entries_;
  Range run_;
  std::vector<Part> parts_;
  std::vector<Box> parcels_;
  double cost_ = 0;
};

Change change_of(const std::optional<PlanDiff::Side>& before, const std::optional<PlanDiff::Side>& after) {
  if (!before) return Change::added;
  if (!after) return Change::removed;
  if (after->units == before->units) return Change::moved;
  return after->units > before->units ? Change::ships_more : Change::ships_less;
}

void compare_orders(const StoredPlan& before, const StoredPlan& after, PlanDiff& diff) {
  OrderIds ids;
  OrderWalk old_walk(before, ids);
  OrderWalk new_walk(after, ids);
  diff.order_count = ids.ids().size();
  for (std::uint32_t order = 0; order < diff.order_count; ++order) {
    old_walk.move_to(order);
    new_walk.move_to(order);
    const bool ships_alike = old_walk.ships_as(new_walk);
    const bool packs_alike = old_walk.packs_as(new_walk);
    if (ships_alike && packs_alike && old_walk.costs_as(new_walk)) continue;
    PlanDiff::ChangedOrder changed{std::string(ids.ids()[order]), packs_alike ? Change::repriced : Change::repacked,
                                   old_walk.side(), new_walk.side()};
    if (!ships_alike) changed.change = change_of(changed.before, changed.after);
    if (changed.change == Change::moved && old_walk.uses_stores_as(new_walk)) changed.change = Change::rescheduled;
    diff.orders.push_back(std::move(changed));
  }
  std::ranges::stable_sort(diff.orders, {}, [](const PlanDiff::ChangedOrder& order) {
    const double shift = (order.after ? order.after->cost : 0) - (order.before ? order.before->cost : 0);
    return std::pair(order.change != Change::ships_less, -std::abs(shift));
  });
}

// By how much the objective has risen beyond what the gain in fill would account for. Where nothing shipped before,
// there is no proportion to keep.
double beyond_proportion(const Metrics& before, const Metrics& after) {
  if (before.fill == 0) return 0;
  const double old_value = before.objective(Objective::cost);
  return after.objective(Objective::cost) - old_value - std::abs(old_value) * (after.fill / before.fill - 1);
}

bool has_priorities(const Metrics& metrics) { return metrics.fill != metrics.units_shipped; }

std::string disproportion_words(const Metrics& before, const Metrics& after) {
  const bool penalties = before.penalty != 0 || after.penalty != 0;
  return "The new plan ships " + percent_words(after.fill / before.fill - 1, 2) +
         (has_priorities(before) || has_priorities(after) ? " more, by priority" : " more units") + ", but its " +
         (penalties ? "cost with penalties" : "cost") + " rises out of proportion, from " +
         money_words(before.objective(Objective::cost)) + " to " + money_words(after.objective(Objective::cost)) + ".";
}

double short_orders(const StoredPlan& plan) {
  std::vector<std::string_view> orders;
  orders.reserve(plan.unfulfilled.size());
  for (const StoredUnfulfilled& line : plan.unfulfilled) orders.emplace_back(line.order);
  keep_each_once(orders);
  return static_cast<double>(orders.size());
}

void compare_figures(const Metrics& before, const Metrics& after, Objective objective, PlanDiff& diff) {
  // The second term keeps a loss of exactly the tolerance from failing on rounding.
  const auto beyond = [&diff](double loss, double old) { return loss > (diff.tolerance + 1e-14) * std::abs(old); };
  const bool by_cost = objective == Objective::cost;
  const double old_value = before.objective(objective);
  const double new_value = after.objective(objective);
  bool worse = beyond(by_cost ? new_value - old_value : old_value - new_value, old_value);
  if (by_cost && less_than(before.fill, after.fill)) {
    if (beyond(beyond_proportion(before, after), old_value)) diff.disproportion = disproportion_words(before, after);
    worse = diff.proportional && diff.disproportion;
  }
  // Without penalties, the objective is the cost or the profit.
  const bool money_is_worse = worse && before.penalty == 0 && after.penalty == 0;
  diff.figures = {
      {"fill", before.fill, after.fill, beyond(before.fill - after.fill, before.fill)},
      {"cost", before.cost, after.cost, by_cost && money_is_worse},
      {"profit", before.profit, after.profit, !by_cost && money_is_worse},
  };
  const auto add = [&diff](std::string_view name, auto old_figure, auto new_figure, bool regressed = false) {
    diff.figures.push_back({name, static_cast<double>(old_figure), static_cast<double>(new_figure), regressed});
  };
  if (diff.version > 1) {
    add("penalty", before.penalty, after.penalty);
    add("objective", old_value, new_value, worse);
  }
  add("packages", before.packages, after.packages);
  if (diff.version > 1) add("parcels", before.parcels, after.parcels);
  add("units_shipped", before.units_shipped, after.units_shipped);
  add("units_oversold", before.units_oversold, after.units_oversold);
  if (before.gap && after.gap) add("gap", *before.gap, *after.gap);
}

void add_spend(const StoredPlan& plan, PlanDiff::Spend PlanDiff::SpendChange::*side, PlanDiff& diff) {
  for (const StoredParcel& parcel : plan.parcels) {
    const auto add = [&parcel](PlanDiff::Spend& spend) { spend = {spend.parcels + 1, spend.cost + parcel.cost}; };
    add(diff.services[parcel.service].*side);
    if (parcel.carton) add(diff.cartons[*parcel.carton].*side);
  }
}

std::string model_flags(const Model& model) {
  return "--objective " + std::string(kObjectiveNames[static_cast<std::size_t>(model.objective)]) + " --split " +
         std::string(kSplitNames[static_cast<std::size_t>(model.split)]) +
         (model.whole_orders ? " --whole-orders" : "");
}

std::vector<std::string> notes_on(const StoredPlan& before, const StoredPlan& after) {
  std::vector<std::string> notes;
  if (model_flags(before.model) != model_flags(after.model)) {
    notes.push_back("The models differ: " + model_flags(before.model) + " against " + model_flags(after.model) + ".");
  }
  if (before.metrics.units_ordered != after.metrics.units_ordered) {
    notes.push_back("The batches differ: " + format_decimal(before.metrics.units_ordered) + " units ordered against " +
                    format_decimal(after.metrics.units_ordered) + ".");
  }
  return notes;
}

}  // namespace

bool PlanDiff::regressed() const { return std::ranges::any_of(figures, &Figure::regressed); }

PlanDiff diff_plans(const StoredPlan& before, const StoredPlan& after, double tolerance, bool proportional) {
  PlanDiff diff{.tolerance = tolerance,
                .proportional = proportional,
                .notes = notes_on(before, after),
                .version = std::max(before.version, after.version)};
  compare_figures(before.metrics, after.metrics, after.model.objective, diff);
  diff.figures.push_back({"orders_short", short_orders(before), short_orders(after)});
  if (diff.disproportion) {
    diff.notes.push_back(*diff.disproportion);
  } else if (after.model.objective == Objective::cost && less_than(before.metrics.fill, after.metrics.fill) &&
             after.value() > before.metrics.objective(Objective::cost)) {
    diff.notes.emplace_back("The new plan costs more, but it ships more, which comes first.");
  }
  add_spend(before, &PlanDiff::SpendChange::before, diff);
  add_spend(after, &PlanDiff::SpendChange::after, diff);
  compare_orders(before, after, diff);
  return diff;
}

}  // namespace domsolve

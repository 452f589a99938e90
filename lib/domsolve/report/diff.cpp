#include "domsolve/report/diff.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>

#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using Change = PlanDiff::Change;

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
    cost_ = 0;
    for (const Entry& entry : slice(entries_, run_)) {
      if (entry.shipment == nullptr) continue;
      cost_ += entry.shipment->cost;
      for (const StoredLine& line : slice(plan_.shipped_lines, entry.shipment->lines)) {
        parts_.emplace_back(entry.shipment->store, line.line, line.item, line.quantity);
      }
    }
    std::ranges::sort(parts_);
  }

  // But for the rounding of each package's cost.
  [[nodiscard]] bool costs_as(const OrderWalk& other) const {
    return std::abs(cost_ - other.cost_) <= 2e-6 * run_.size() + 1e-12 * std::abs(cost_);
  }

  [[nodiscard]] bool ships_as(const OrderWalk& other) const {
    return run_.empty() == other.run_.empty() && parts_ == other.parts_;
  }

  [[nodiscard]] std::optional<PlanDiff::Side> side() const {
    if (run_.empty()) return std::nullopt;
    PlanDiff::Side side{.cost = cost_};
    for (const Entry& entry : slice(entries_, run_)) {
      if (entry.shipment != nullptr) side.stores.push_back(entry.shipment->store);
    }
    std::ranges::sort(side.stores);
    QuantitySum quantity = 0;
    for (const Part& part : parts_) quantity += std::get<Quantity>(part);
    side.units = sum_to_units(quantity);
    return side;
  }

 private:
  struct Entry {
    std::uint32_t order = 0;
    const StoredShipment* shipment = nullptr;  // none for an unfulfilled line
  };
  using Part = std::tuple<std::string_view, std::string_view, std::string_view, Quantity>;  // store, line, item

  const StoredPlan& plan_;
  std::vector<Entry> entries_;
  Range run_;
  std::vector<Part> parts_;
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
    if (ships_alike && old_walk.costs_as(new_walk)) continue;
    PlanDiff::ChangedOrder changed{std::string(ids.ids()[order]), Change::repriced, old_walk.side(), new_walk.side()};
    if (!ships_alike) changed.change = change_of(changed.before, changed.after);
    diff.orders.push_back(std::move(changed));
  }
  std::ranges::stable_sort(diff.orders, {}, [](const PlanDiff::ChangedOrder& order) {
    const double shift = (order.after ? order.after->cost : 0) - (order.before ? order.before->cost : 0);
    return std::pair(order.change != Change::ships_less, -std::abs(shift));
  });
}

std::vector<PlanDiff::Figure> compare_figures(const Metrics& before, const Metrics& after, Objective objective,
                                              double tolerance) {
  // The second term keeps a loss of exactly the tolerance from failing on rounding.
  const auto beyond = [tolerance](double loss, double old) { return loss > (tolerance + 1e-14) * std::abs(old); };
  const bool by_cost = objective == Objective::cost;
  std::vector<PlanDiff::Figure> figures{
      {"fill", before.fill, after.fill, beyond(before.fill - after.fill, before.fill)},
      {"cost", before.cost, after.cost, by_cost && beyond(after.cost - before.cost, before.cost)},
      {"profit", before.profit, after.profit, !by_cost && beyond(before.profit - after.profit, before.profit)},
      {"packages", static_cast<double>(before.packages), static_cast<double>(after.packages)},
      {"units_shipped", before.units_shipped, after.units_shipped},
      {"units_oversold", before.units_oversold, after.units_oversold},
  };
  if (before.gap && after.gap) figures.push_back({"gap", *before.gap, *after.gap});
  return figures;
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
  if (after.model.objective == Objective::cost && after.metrics.fill > before.metrics.fill &&
      after.metrics.cost > before.metrics.cost) {
    notes.emplace_back("The new plan costs more, but it also has a greater fill.");
  }
  return notes;
}

}  // namespace

bool PlanDiff::regressed() const { return std::ranges::any_of(figures, &Figure::regressed); }

PlanDiff diff_plans(const StoredPlan& before, const StoredPlan& after, double tolerance) {
  PlanDiff diff{tolerance, compare_figures(before.metrics, after.metrics, after.model.objective, tolerance),
                notes_on(before, after)};
  compare_orders(before, after, diff);
  return diff;
}

}  // namespace domsolve

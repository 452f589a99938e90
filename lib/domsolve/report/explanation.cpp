#include "domsolve/report/explanation.hpp"

#include <algorithm>
#include <tuple>

#include "domsolve/check/tally.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/report/obstacles.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// By more than the rounding of a plan's figures.
bool less_than(double value, double other) { return value < other - 1e-6 - 1e-12 * std::abs(other); }

void sort_cheapest_first(std::vector<Alternative>& stores) {
  std::ranges::stable_sort(stores, {}, [](const Alternative& store) {
    return std::pair(store.cost.value_or(kInfinity), store.km.value_or(kInfinity));
  });
}

bool any_has(const std::vector<Alternative>& stores, Cause cause) {
  return std::ranges::any_of(stores, [cause](const Alternative& store) { return store.obstacles[0].cause == cause; });
}

// Time and memory grow with an order's parts times the stores that each is held against, so that product is limited.
std::size_t stores_to_compare(const Batch& batch, const Plan& plan, OrderIndex order) {
  constexpr std::size_t kMostComparisons = std::size_t{1} << 18;
  constexpr std::size_t kFewestStores = 16;
  std::size_t parts = 0;
  for (const Shipment& shipment : shipments_of(plan, order)) parts += shipment.lines.size();
  for (const Unfulfilled& entry : plan.unfulfilled) parts += batch.lines[entry.line].order == order ? 1 : 0;
  return std::min(batch.stores.size(), std::max(kFewestStores, kMostComparisons / std::max<std::size_t>(parts, 1)));
}

// In the batch's order. Without distances, a store is the nearer for serving the order, and then for a cheaper package.
std::vector<StoreIndex> nearest_stores(const Batch& batch, const Order& order, std::size_t count) {
  std::vector<std::tuple<double, double, StoreIndex>> ranked;
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    const Route route = find_route(batch, order, store);
    ranked.emplace_back(route.km.value_or(kInfinity), route ? route.package.cost : kInfinity, store);
  }
  std::ranges::sort(ranked);
  std::vector<StoreIndex> stores;
  for (const auto& entry : std::span(ranked).first(count)) stores.push_back(std::get<StoreIndex>(entry));
  std::ranges::sort(stores);
  return stores;
}

class Explainer {
 public:
  Explainer(const Batch& batch, const Plan& plan, OrderIndex order)
      : batch_(batch),
        plan_(plan),
        order_(batch.orders[order]),
        terms_(terms_of(order_, plan.model)),
        shipments_(shipments_of(plan, order)),
        finder_(batch, plan, order),
        rivals_(nearest_stores(batch, order_, stores_to_compare(batch, plan, order))) {}

  [[nodiscard]] std::span<const Shipment> shipments() const { return shipments_; }
  [[nodiscard]] std::uint32_t stores_compared() const { return size32(rivals_); }

  [[nodiscard]] Explanation::Package package(const Shipment& shipment) const {
    const Route route = find_route(batch_, order_, shipment.store);
    Explanation::Package package{shipment.store, shipment.cost, route.package.cost, route.km,
                                 delivery_days(batch_, route)};
    if (route.rate != kNone) package.method = batch_.rates[route.rate].method;
    const auto parts = slice(plan_.shipped_lines, shipment.lines);
    for (const ShippedLine& part : parts) {
      const double unit = unit_cost_from(batch_, route, shipment.store, batch_.lines[part.line].item);
      package.parts.push_back({part.line, part.quantity, unit * to_units(part.quantity)});
    }
    package.passed_over = passed_over(package, Wish(batch_, parts, false));
    return package;
  }

  [[nodiscard]] Explanation::WhySplit why_split(double cost) const {
    std::vector<ShippedLine> parts;
    for (const Shipment& shipment : shipments_) {
      for (const ShippedLine& part : slice(plan_.shipped_lines, shipment.lines)) parts.push_back(part);
    }
    const Wish wish(batch_, parts, true);
    Explanation::WhySplit split;
    for (StoreIndex store = 0; store < batch_.stores.size(); ++store) {
      if (!holds_all(store, wish)) continue;
      Alternative alternative = finder_.quote(store, wish);
      alternative.cheaper = alternative.cost && less_than(*alternative.cost, cost);
      add_obstacles(alternative, wish, cost);
      split.stores.push_back(std::move(alternative));
    }
    sort_cheapest_first(split.stores);
    if (split.stores.empty()) {
      split.text = "No one store has enough of everything that ships.";
    } else if (any_has(split.stores, Cause::saving_not_taken)) {
      split.text = "It need not be: one store could send it all for less.";
    } else if (any_has(split.stores, Cause::costs_no_less)) {
      split.text = "No store that is free to send it all would do so for less than " + money_words(cost) + ".";
    } else {
      split.text = "No store that stocks all of it is free to send it all.";
    }
    return split;
  }

  [[nodiscard]] Explanation::Missing missing(const Unfulfilled& entry) const {
    const Line& line = batch_.lines[entry.line];
    Explanation::Missing missing{entry, std::string(reason_words(entry.reason)) + detail(entry)};
    const Range rows = batch_.items[line.item].stock;
    for (StockIndex stock = rows.begin; stock < rows.end && missing.stores.size() < rivals_.size(); ++stock) {
      const StockRow& row = batch_.stock[stock];
      if (row.available > 0 || row.held_back > 0) missing.stores.push_back(stockist(entry, stock));
    }
    sort_cheapest_first(missing.stores);
    // The format has no reason for a line that the search did not get to, so the plan's reason may be untrue.
    if ((entry.reason == Reason::stock_contended || entry.reason == Reason::unprofitable) &&
        any_has(missing.stores, Cause::saving_not_taken)) {
      missing.text = "It could ship, but the search ended without it.";
    }
    return missing;
  }

 private:
  [[nodiscard]] std::vector<Alternative> passed_over(const Explanation::Package& package, const Wish& wish) const {
    std::vector<Alternative> stores;
    for (const StoreIndex store : rivals_) {
      if (store == package.store) continue;
      Alternative alternative = finder_.quote(store, wish);
      alternative.nearer = alternative.km && package.km && less_than(*alternative.km, *package.km);
      alternative.cheaper = alternative.cost && less_than(*alternative.cost, package.cost);
      if (!alternative.nearer && !alternative.cheaper) continue;
      add_obstacles(alternative, wish, package.cost);
      stores.push_back(std::move(alternative));
    }
    sort_cheapest_first(stores);
    return stores;
  }

  // Where nothing is in the way, the answer is the cost, even if that does the plan no credit.
  void add_obstacles(Alternative& alternative, const Wish& wish, double present_cost) const {
    alternative.obstacles = finder_.obstacles(alternative.store, wish);
    if (!alternative.obstacles.empty()) return;
    const double extra = alternative.cost.value_or(0) - present_cost;
    if (alternative.cheaper) {
      alternative.obstacles.push_back(
          {Cause::saving_not_taken, "Nothing is in the way: the plan misses a saving of " + money_words(-extra) + "."});
    } else {
      alternative.obstacles.push_back({Cause::costs_no_less, less_than(0, extra)
                                                                 ? "It would cost " + money_words(extra) + " more."
                                                                 : "It would cost the same."});
    }
  }

  [[nodiscard]] bool holds_all(StoreIndex store, const Wish& wish) const {
    return std::ranges::all_of(wish.items, [&](const auto& wanted) {
      const StockIndex stock = batch_.find_stock(store, wanted.first);
      return stock != kNone && batch_.stock[stock].available >= wanted.second;
    });
  }

  [[nodiscard]] std::string detail(const Unfulfilled& entry) const {
    if (entry.reason != Reason::needs_split && entry.reason != Reason::order_incomplete) return "";
    if (terms_.split == Split::none) return " The order must ship whole from one store.";
    std::string text;
    if (entry.reason == Reason::needs_split && terms_.split == Split::lines)
      text += " A line must come from one store.";
    if (terms_.whole) text += " The order must ship completely or not at all.";
    if (terms_.max_packages < (terms_.split == Split::units ? kUnlimited : order_.lines.size())) {
      text += " The order may have at most " + counted(static_cast<double>(terms_.max_packages), "package") + ".";
    }
    return text;
  }

  // Where a line may be cut, any part of it would do, so the store is asked only for what it has.
  [[nodiscard]] Quantity worth_asking(const Unfulfilled& entry, StockIndex stock) const {
    if (terms_.split != Split::units) return entry.quantity;
    const Quantity step = batch_.lines[entry.line].step();
    const Quantity there = finder_.left(stock) >= step ? finder_.left(stock) : batch_.stock[stock].available;
    return there < step ? entry.quantity : std::min(entry.quantity, there / step * step);
  }

  [[nodiscard]] Alternative stockist(const Unfulfilled& entry, StockIndex stock) const {
    const StoreIndex store = batch_.stock[stock].store;
    const ShippedLine part{entry.line, worth_asking(entry, stock)};
    const Wish wish(batch_, {&part, 1}, false);
    Alternative alternative = finder_.quote(store, wish);
    alternative.obstacles = finder_.obstacles(store, wish);
    if (alternative.obstacles.empty()) alternative.obstacles = {why_not_sent(part, alternative)};
    return alternative;
  }

  // For a store that has the stock and the room.
  [[nodiscard]] Obstacle why_not_sent(const ShippedLine& part, const Alternative& from) const {
    const std::string offer = "It could send " + format_quantity(part.quantity);
    if (!finder_.ships_already(from.store) && std::ssize(shipments_) >= terms_.max_packages) {
      return {Cause::rule, offer + ", but the order may have no more packages.", "max_packages"};
    }
    const Line& line = batch_.lines[part.line];
    if (terms_.whole && (order_.lines.size() > 1 || part.quantity < line.quantity)) {
      return {Cause::rule, offer + ", but not without the rest of the order.",
              terms_.split == Split::none ? "split" : "whole"};
    }
    const double sales = line.price * to_units(part.quantity);
    if (plan_.model.objective == Objective::profit && !less_than(from.cost.value_or(0), sales)) {
      return {Cause::costs_no_less, offer + ", but that sells for only " + money_words(sales) + "."};
    }
    return {Cause::saving_not_taken, offer + ", and nothing is in the way."};
  }

  const Batch& batch_;
  const Plan& plan_;
  const Order& order_;
  OrderTerms terms_;
  std::span<const Shipment> shipments_;
  ObstacleFinder finder_;
  std::vector<StoreIndex> rivals_;  // the stores that each package is held against
};

}  // namespace

OrderIndex find_order(const Batch& batch, std::string_view id) {
  const auto exact = std::ranges::find(batch.orders, trim(id), &Order::id);
  if (exact != batch.orders.end()) return static_cast<std::uint32_t>(exact - batch.orders.begin());
  const std::string folded = fold_case(trim(id));
  std::vector<OrderIndex> alike;
  for (OrderIndex order = 0; order < batch.orders.size(); ++order) {
    if (fold_case(batch.orders[order].id) == folded) alike.push_back(order);
  }
  if (alike.size() == 1) return alike[0];
  throw InputError("--order: the batch has no order " + in_quotes(id) +
                   (alike.empty() ? "" : ", and several that differ from it only in letter case"));
}

Explanation explain_order(const Batch& batch, const Plan& plan, OrderIndex order) {
  const Explainer explainer(batch, plan, order);
  Explanation explanation{.order = order};
  if (explainer.stores_compared() < batch.stores.size()) explanation.stores_compared = explainer.stores_compared();
  for (const Shipment& shipment : explainer.shipments()) {
    explanation.packages.push_back(explainer.package(shipment));
    explanation.cost += shipment.cost;
    for (const ShippedLine& part : slice(plan.shipped_lines, shipment.lines)) {
      explanation.revenue += batch.lines[part.line].price * to_units(part.quantity);
    }
  }
  if (explanation.packages.size() > 1) explanation.split = explainer.why_split(explanation.cost);
  for (const Unfulfilled& entry : plan.unfulfilled) {
    if (batch.lines[entry.line].order == order) explanation.unfulfilled.push_back(explainer.missing(entry));
  }
  return explanation;
}

}  // namespace domsolve

#include "domsolve/report/explain/explanation.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "domsolve/model/errors.hpp"
#include "domsolve/model/plan_loads.hpp"
#include "domsolve/report/explain/alternatives.hpp"
#include "domsolve/report/explain/parcels.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

void sort_cheapest_first(std::vector<Alternative>& stores) {
  std::ranges::stable_sort(stores, {}, [](const Alternative& store) {
    return std::pair(store.charge ? store.charge->cost : kInfinity, store.km.value_or(kInfinity));
  });
}

bool any_has(const std::vector<Alternative>& stores, Cause cause) {
  return std::ranges::any_of(stores, [cause](const Alternative& store) {
    return std::ranges::count(store.obstacles, cause, &Obstacle::cause) > 0;
  });
}

// Of stores that exclude one another, the one that would have saved most.
void add_kept(const std::vector<Alternative>& stores, std::vector<Explanation::Kept>& all) {
  Explanation::Kept best;
  for (const Alternative& store : stores) {
    for (const Obstacle& obstacle : store.obstacles) {
      if (obstacle.forgone.value_or(0) <= best.cost) continue;
      best = {store.store, obstacle.items, obstacle.forgone.value_or(0),
              obstacle.penalties.contains({PenaltySource::Kind::forecast})};
    }
  }
  if (best.cost > 0) all.push_back(std::move(best));
}

std::vector<Explanation::Kept> kept_for_later(const Explanation& explanation) {
  std::vector<Explanation::Kept> kept;
  for (const Explanation::Package& package : explanation.packages) add_kept(package.passed_over, kept);
  if (explanation.split && kept.empty()) add_kept(explanation.split->stores, kept);
  for (const Explanation::Missing& missing : explanation.unfulfilled) add_kept(missing.stores, kept);
  return kept;
}

// Time and memory grow with an order's parts times the stores and days that each is held against, so that product is
// limited.
std::size_t stores_to_compare(const Batch& batch, const Plan& plan, OrderIndex order) {
  constexpr std::size_t kMostComparisons = std::size_t{1} << 18;
  constexpr std::size_t kFewestStores = 16;
  std::size_t parts = 0;
  for (const Shipment& shipment : shipments_of(plan, order)) parts += shipment.lines.size();
  for (const Unfulfilled& entry : plan.unfulfilled) parts += batch.lines[entry.line].order == order ? 1 : 0;
  return std::min(batch.stores.size(),
                  std::max(kFewestStores, kMostComparisons / batch.day_count() / std::max<std::size_t>(parts, 1)));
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
        alternatives_(batch, plan, order),
        rivals_(nearest_stores(batch, order_, stores_to_compare(batch, plan, order))) {}

  [[nodiscard]] std::span<const Shipment> shipments() const { return shipments_; }
  [[nodiscard]] std::uint32_t stores_compared() const { return size32(rivals_); }

  // Two packages may share a limit, so this need not be the sum of theirs.
  [[nodiscard]] double penalty() const { return sum_of(quote_of(wish_for({}, shipments_)).penalties); }

  Explanation::Package package(const Shipment& shipment) {
    const Route route = find_route(batch_, order_, shipment.store, shipment.day);
    const auto parts = slice(plan_.shipped_lines, shipment.lines);
    const Wish wish = wish_for(parts, {&shipment, 1});
    const Quote present = quote_of(wish);
    const ParcelExplainer parcels(batch_, plan_, alternatives_.finder(), shipment);
    Explanation::Package package{.store = shipment.store,
                                 .cost = shipment.cost,
                                 .package_cost = route.package.cost,
                                 .km = route.km,
                                 .days = delivery_days(batch_, route),
                                 .day = shipment.day,
                                 .penalties = present.penalties,
                                 .parcels = parcels.parcels(),
                                 .why_several_parcels = parcels.why_several()};
    if (route.rate != kNone) package.method = batch_.rates[route.rate].method;
    for (const ShippedLine& part : parts) {
      const Line& line = batch_.lines[part.line];
      const Charge unit = unit_charge(batch_, route, line, row_or_stand_in(batch_, shipment.store, line.item));
      package.parts.push_back({part.line, part.quantity, unit.cost * to_units(part.quantity)});
    }
    package.passed_over = passed_over(package, wish, present);
    package.why_not_sooner = alternatives_.why_not_before(shipment.store, shipment.day, wish, against(present));
    return package;
  }

  Explanation::WhySplit why_split(const std::vector<Explanation::Package>& packages) {
    std::vector<ShippedLine> parts;
    for (const Explanation::Package& package : packages) {
      for (const Explanation::Part& part : package.parts) parts.push_back({part.line, part.quantity});
    }
    const Wish wish = wish_for(parts, shipments_);
    const Quote present = quote_of(wish);
    const Charge charge = present.charge();
    Explanation::WhySplit split;
    for (StoreIndex store = 0; store < batch_.stores.size(); ++store) {
      if (!holds_all(store, wish)) continue;
      Alternative& alternative = split.stores.emplace_back(alternatives_.priced(store, always(wish), &charge));
      alternatives_.add_obstacles(alternative, always(wish), against(present));
    }
    sort_cheapest_first(split.stores);
    if (split.stores.empty()) {
      split.text = "No one store has enough of everything that ships.";
    } else if (any_has(split.stores, Cause::saving_not_taken)) {
      split.text = "It need not be: one store could send it all for less.";
    } else if (any_has(split.stores, Cause::penalty)) {
      split.text = "No store that is free to send it all would do so for less, once penalties are counted.";
    } else if (any_has(split.stores, Cause::costs_no_less)) {
      split.text = "No store that is free to send it all would do so for less than " + money_words(present.cost) + ".";
    } else {
      split.text = "No store that stocks all of it is free to send it all.";
    }
    return split;
  }

  Explanation::Missing missing(const Unfulfilled& entry) {
    const Line& line = batch_.lines[entry.line];
    Explanation::Missing missing{.entry = entry,
                                 .text = std::string(reason_words(entry.reason)) + detail(entry),
                                 .penalty = to_units(entry.quantity) * unshipped_penalty(batch_, line)};
    for (const StoreIndex store : stockists(line.item)) missing.stores.push_back(stockist(entry, store));
    sort_cheapest_first(missing.stores);
    return missing;
  }

 private:
  [[nodiscard]] Wish wish_for(std::span<const ShippedLine> parts, std::span<const Shipment> replaced) const {
    return {batch_, alternatives_.usage(), parts, replaced};
  }

  // Of the packages that the wish would replace.
  [[nodiscard]] Quote quote_of(const Wish& wish) const {
    Quote quote{0, step_penalties(batch_, alternatives_.usage(), wish.given_back, wish.given_back)};
    for (const Shipment& shipment : wish.replaced) {
      quote.cost += shipment.cost;
      add_penalties(quote.penalties, penalties_of(batch_, plan_, shipment));
    }
    return quote;
  }

  static Alternatives::WishOn always(const Wish& wish) {
    return [&wish](Day) -> const Wish& { return wish; };
  }

  [[nodiscard]] Alternatives::Verdict against(const Quote& present) const {
    return [this, &present](const Wish&, const Quote& other, bool) { return verdict_on(batch_, other, present); };
  }

  std::vector<Alternative> passed_over(const Explanation::Package& package, const Wish& wish, const Quote& present) {
    std::vector<Alternative> stores;
    const Charge charge = present.charge();
    for (const StoreIndex store : rivals_) {
      if (store == package.store) continue;
      Alternative alternative = alternatives_.priced(store, always(wish), &charge);
      alternative.nearer = alternative.km && package.km && less_than(*alternative.km, *package.km);
      alternative.assigned = is_assigned(store, wish);
      if (!alternative.nearer && !alternative.cheaper && !alternative.assigned) continue;
      alternatives_.add_obstacles(alternative, always(wish), against(present));
      stores.push_back(std::move(alternative));
    }
    sort_cheapest_first(stores);
    return stores;
  }

  [[nodiscard]] bool is_assigned(StoreIndex store, const Wish& wish) const {
    return std::ranges::any_of(
        wish.parts, [&](const ShippedLine& part) { return batch_.lines[part.line].assigned_store == store; });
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

  void add_stockists(ItemIndex item, std::set<StoreIndex>& stores) const {
    for (const StockRow& row : slice(batch_.stock, batch_.items[item].stock)) {
      if (stores.size() < rivals_.size() && row.available + row.held_back > 0) stores.insert(row.store);
    }
    for (const LateStock& late : batch_.late_stock_of(item)) {
      if (stores.size() < rivals_.size()) stores.insert(late.store);
    }
  }

  // The first few, in the batch's order. For a kit, those with any of its parts.
  [[nodiscard]] std::set<StoreIndex> stockists(ItemIndex item) const {
    std::set<StoreIndex> stores;
    add_stockists(item, stores);
    for (const KitPart& part : batch_.parts_of(item)) add_stockists(part.item, stores);
    return stores;
  }

  // Where a line may be cut, any part of it would do, so the store is asked only for what it has.
  [[nodiscard]] Quantity worth_asking(const Unfulfilled& entry, StoreIndex store, Day day) const {
    if (terms_.split != Split::units) return entry.quantity;
    const Line& line = batch_.lines[entry.line];
    const Quantity step = line.step();
    const StockIndex stock = batch_.find_stock(store, line.item, day);
    const Quantity left = stock == kNone ? 0 : alternatives_.usage().left(stock);
    if (left >= step) return std::min(entry.quantity, left / step * step);
    // Asking for more could blame a later arrival, where an earlier one would do.
    if (batch_.horizon_days > 0 || stock == kNone) return step;
    const Quantity there = batch_.stock[stock].available;
    return there < step ? entry.quantity : std::min(entry.quantity, there / step * step);
  }

  Alternative stockist(const Unfulfilled& entry, StoreIndex store) {
    std::vector<Wish> wishes;
    for (Day day = 0; day <= batch_.horizon_days; ++day) {
      const ShippedLine part{entry.line, worth_asking(entry, store, day)};
      wishes.push_back(wish_for({&part, 1}, {}));
    }
    const auto wish_on = [&wishes](Day day) -> const Wish& { return wishes[day]; };
    Alternative alternative = alternatives_.priced(store, wish_on);
    alternatives_.add_obstacles(alternative, wish_on, [this](const Wish& wish, const Quote& quote, bool joins) {
      return why_not_sent(wish.parts.front(), quote, joins);
    });
    return alternative;
  }

  // For a store that has the stock and the room.
  [[nodiscard]] Obstacle why_not_sent(const ShippedLine& part, const Quote& quote, bool joins) const {
    const std::string offer = "It could send " + format_quantity(part.quantity);
    if (!joins && std::ssize(shipments_) >= terms_.max_packages) {
      return {Cause::rule, offer + ", but the order may have no more packages.", "max_packages"};
    }
    const Line& line = batch_.lines[part.line];
    if (terms_.whole && (order_.lines.size() > 1 || part.quantity < line.quantity)) {
      return {Cause::rule, offer + ", but not without the rest of the order.",
              terms_.split == Split::none ? "split" : "whole"};
    }
    // Leaving it unshipped costs its sales.
    const double units = to_units(part.quantity);
    Quote unshipped{units * line.price};
    add_penalty(unshipped.penalties, kMoving, units * unshipped_penalty(batch_, line));
    if (plan_.model.objective == Objective::cost || less_than(quote.charge().total(), unshipped.charge().total())) {
      return {Cause::saving_not_taken, offer + ", and nothing is in the way."};
    }
    if (!less_than(quote.cost, unshipped.cost)) {
      return {Cause::costs_no_less, offer + ", but that sells for only " + money_words(unshipped.cost) + "."};
    }
    return outweighed(batch_, quote, unshipped, "earn " + money_words(unshipped.cost - quote.cost));
  }

  const Batch& batch_;
  const Plan& plan_;
  const Order& order_;
  OrderTerms terms_;
  std::span<const Shipment> shipments_;
  Alternatives alternatives_;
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
  Explainer explainer(batch, plan, order);
  Explanation explanation{.order = order, .penalty = explainer.penalty()};
  if (explainer.stores_compared() < batch.stores.size()) explanation.stores_compared = explainer.stores_compared();
  for (const Shipment& shipment : explainer.shipments()) {
    explanation.packages.push_back(explainer.package(shipment));
    explanation.cost += shipment.cost;
    for (const ShippedLine& part : slice(plan.shipped_lines, shipment.lines)) {
      explanation.revenue += batch.lines[part.line].price * to_units(part.quantity);
    }
  }
  if (explanation.packages.size() > 1) explanation.split = explainer.why_split(explanation.packages);
  for (const Unfulfilled& entry : plan.unfulfilled) {
    if (batch.lines[entry.line].order != order) continue;
    explanation.penalty += explanation.unfulfilled.emplace_back(explainer.missing(entry)).penalty;
  }
  explanation.kept = kept_for_later(explanation);
  return explanation;
}

}  // namespace domsolve

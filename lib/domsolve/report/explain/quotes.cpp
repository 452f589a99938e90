#include "domsolve/report/explain/quotes.hpp"

#include <algorithm>

#include "domsolve/model/plan_loads.hpp"
#include "domsolve/model/route_index.hpp"
#include "domsolve/report/words.hpp"

namespace domsolve {
namespace {

Batch without_bars(const Batch& batch, const Order& order) {
  Batch open{.stores = batch.stores,
             .rates = batch.rates,
             .filters = batch.filters,
             .methods = batch.methods,
             .version = batch.version,
             .horizon_days = batch.horizon_days,
             .services = batch.services,
             .rules = batch.rules,
             .addresses = batch.addresses,
             .tags = batch.tags,
             .tag_sets = batch.tag_sets,
             .cartons = batch.cartons};
  for (Store& store : open.stores) {
    store.enabled = true;
    store.max_km = kInfinity;
    store.closed_days = 0;
  }
  for (Rule& rule : open.rules) rule.forbid = rule.forbid && rule.services;
  Order& unbarred = open.orders.emplace_back(order);
  unbarred.filter = kNone;
  unbarred.max_km = kInfinity;
  if (order.lanes) {
    const auto lanes = slice(batch.lanes, *order.lanes);
    open.lanes.assign(lanes.begin(), lanes.end());
    unbarred.lanes = Range{0, size32(lanes)};
  }
  index_routes(open);
  return open;
}

}  // namespace

Wish::Wish(const Batch& batch, const Usage& usage, std::span<const ShippedLine> lines,
           std::span<const Shipment> replaced_packages)
    : replaced(replaced_packages), given_back(usage.uses_of(replaced)) {
  const auto want = [this](ItemIndex item, Quantity amount) {
    items[item] = std::min(kUnlimited, items[item] + amount);
  };
  for (const Content& content : contents_of(lines)) {
    parts.push_back({content.line, content.quantity});
    quantity += content.quantity;
    const ItemIndex item = batch.lines[content.line].item;
    if (!batch.items[item].is_kit()) want(item, content.quantity);
    for (const KitPart& part : batch.parts_of(item)) {
      want(part.item, part.drawn_by(content.quantity));
      kits.try_emplace(part.item, item);
    }
  }
}

Obstacle outweighed(const Batch& batch, const Quote& other, const Quote& present, const std::string& gain) {
  Obstacle obstacle{.cause = Cause::penalty, .penalties = rises(other.penalties, present.penalties)};
  obstacle.text = "It would " + gain + ", but add " + penalties_words(batch, obstacle.penalties) + ".";
  double for_keeping = 0;
  for (const auto& [source, amount] : obstacle.penalties) for_keeping += source.keeps_stock() ? amount : 0;
  if (for_keeping > 0 && less_than(other.cost, present.cost) &&
      less_than(other.charge().total() - for_keeping, present.charge().total())) {
    obstacle.items = other.kept;
    obstacle.forgone = present.cost - other.cost;
  }
  return obstacle;
}

Obstacle verdict_on(const Batch& batch, const Quote& other, const Quote& present) {
  const Charge theirs = other.charge();
  const Charge ours = present.charge();
  const bool spares_penalty = less_than(theirs.penalty, ours.penalty);
  const bool adds_penalty = less_than(ours.penalty, theirs.penalty);
  if (less_than(theirs.total(), ours.total())) {
    return {Cause::saving_not_taken, "Nothing is in the way: the plan misses a saving of " +
                                         money_words(ours.total() - theirs.total()) +
                                         (spares_penalty || adds_penalty ? ", penalties included." : ".")};
  }
  if (less_than(ours.cost, theirs.cost)) {
    return {Cause::costs_no_less,
            "It would cost " + money_words(theirs.cost - ours.cost) + " more" +
                (spares_penalty ? ", to spare a penalty of " + money_words(ours.penalty - theirs.penalty) : "") + "."};
  }
  if (!adds_penalty) return {Cause::costs_no_less, "It would cost the same."};
  return outweighed(
      batch, other, present,
      less_than(theirs.cost, ours.cost) ? "save " + money_words(ours.cost - theirs.cost) : "cost the same");
}

Quoter::Quoter(const Batch& batch, const Plan& plan, const Usage& usage, OrderIndex order)
    : batch_(batch),
      usage_(usage),
      order_(batch.orders[order]),
      shipments_(shipments_of(plan, order)),
      open_batch_(without_bars(batch, order_)),
      unhurried_(open_batch_.orders.front()),
      repacker_(batch, plan, usage) {
  unhurried_.max_days = kInfinity;
}

const Shipment* Quoter::joined(StoreIndex store, Day day, const Wish& wish) const {
  const auto source = [](const Shipment& shipment) { return std::pair(shipment.store, shipment.day); };
  const auto found = std::ranges::lower_bound(shipments_, std::pair(store, day), {}, source);
  if (found == shipments_.end() || source(*found) != std::pair(store, day)) return nullptr;
  return std::ranges::binary_search(wish.replaced, source(*found), {}, source) ? nullptr : &*found;
}

std::optional<Quote> Quoter::quote(StoreIndex store, Day day, const Wish& wish, FullCaps full_caps) {
  const Route route = route_for_pricing(store, day);
  if (!route) return std::nullopt;
  const Shipment* package = joined(store, day, wish);
  std::optional<Quote> quote = repacker_.quote(route, carriages_, wish.parts, package, wish.given_back, full_caps);
  if (quote && usage_.limits().has_steps()) add_steps(route, wish, package != nullptr, *quote);
  return quote;
}

// Those of the store's stock and capacity.
void Quoter::add_steps(const Route& route, const Wish& wish, bool joins, Quote& quote) const {
  const Limits& limits = usage_.limits();
  const SourceIndex source = batch_.source(route.store, route.day);
  Uses uses;
  const auto add = [&uses](LimitIndex limit, std::int64_t amount) { uses[limit] += amount; };
  if (!joins) limits.for_each_use(source, add);
  for (const ShippedLine& part : wish.parts) {
    const StockIndex row = batch_.find_stock(route.store, batch_.lines[part.line].item, route.day);
    if (row != kNone) limits.for_each_use(Draw{row, source, part.quantity}, add);
  }
  add_penalties(quote.penalties, step_penalties(batch_, usage_, uses, wish.given_back));
  for (const auto& [limit, amount] : uses) {
    if (limits.is_stock(limit) && usage_.added_penalty(limit, amount, use_of(wish.given_back, limit)) > 0) {
      quote.kept.push_back(batch_.stock[Limits::stock_row(limit)].item);
    }
  }
}

// The order's promise still picks the rate or the services wherever any can keep it. Where it is only waiting that
// breaks the promise there is no route, or every late day would look cheap for its slow rate.
Route Quoter::route_for_pricing(StoreIndex store, Day day) {
  carriages_.clear();
  // Closed days count in a delivery by working days, so the open batch serves only where the real one has no route.
  if (const Route real = find_route(batch_, order_, store, day, &carriages_)) return real;
  const Route route = find_route(open_batch_, open_batch_.orders.front(), store, day, &carriages_);
  return route || day > 0 ? route : find_route(open_batch_, unhurried_, store, day, &carriages_);
}

}  // namespace domsolve

#include "domsolve/report/explain/quotes.hpp"

#include <algorithm>

#include "domsolve/model/plan_loads.hpp"
#include "domsolve/model/route_index.hpp"
#include "domsolve/report/repacking.hpp"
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
             .tag_sets = batch.tag_sets};
  for (Store& store : open.stores) {
    store.enabled = true;
    store.max_km = kInfinity;
    store.closed_days = 0;
  }
  for (Rule& rule : open.rules) rule.forbid = false;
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

Obstacle outweighed(const Batch& batch, const Quote& other, const Quote& present) {
  Obstacle obstacle{.cause = Cause::penalty, .penalties = rises(other.penalties, present.penalties)};
  const bool saves = less_than(other.charge.cost, present.charge.cost);
  obstacle.text = "It would " +
                  (saves ? "save " + money_words(present.charge.cost - other.charge.cost) : "cost the same") +
                  ", but add " + penalties_words(batch, obstacle.penalties) + ".";
  return obstacle;
}

}  // namespace

Wish::Wish(const Batch& batch, const Usage& usage, const Plan& plan, std::span<const ShippedLine> lines,
           std::span<const Shipment> replaced_packages)
    : replaced(replaced_packages) {
  for (const Content& content : contents_of(lines)) {
    parts.push_back({content.line, content.quantity});
    Quantity& total = items[batch.lines[content.line].item];
    total = std::min(kUnlimited, total + content.quantity);
    quantity += content.quantity;
  }
  const auto give_back = [this](Range limits, Quantity amount) {
    for (LimitIndex limit = limits.begin; limit < limits.end; ++limit) given_back_[limit] += amount;
  };
  for (const Shipment& shipment : replaced) {
    const SourceIndex source = batch.source(shipment.store, shipment.day);
    give_back(usage.limits().of_source(source, Counts::packages), 1);
    for (std::uint32_t part = shipment.lines.begin; part < shipment.lines.end; ++part) {
      give_back(usage.limits().of_source(source, Counts::units), plan.shipped_lines[part].quantity);
      give_back(usage.drawn_by_part(part), plan.shipped_lines[part].quantity);
    }
  }
}

QuantitySum Wish::given_back(LimitIndex limit) const {
  const auto found = given_back_.find(limit);
  return found == given_back_.end() ? 0 : found->second;
}

Obstacle verdict_on(const Batch& batch, const Quote& other, const Quote& present) {
  const Charge& theirs = other.charge;
  const Charge& ours = present.charge;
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
  return adds_penalty ? outweighed(batch, other, present) : Obstacle{Cause::costs_no_less, "It would cost the same."};
}

Quoter::Quoter(const Batch& batch, const Plan& plan, OrderIndex order)
    : batch_(batch),
      plan_(plan),
      order_(batch.orders[order]),
      shipments_(shipments_of(plan, order)),
      open_batch_(without_bars(batch, order_)),
      unhurried_(open_batch_.orders.front()),
      packer_(batch) {
  unhurried_.max_days = kInfinity;
}

const Shipment* Quoter::joined(StoreIndex store, Day day, const Wish& wish) const {
  const auto source = [](const Shipment& shipment) { return std::pair(shipment.store, shipment.day); };
  const auto found = std::ranges::lower_bound(shipments_, std::pair(store, day), {}, source);
  if (found == shipments_.end() || source(*found) != std::pair(store, day)) return nullptr;
  return std::ranges::binary_search(wish.replaced, source(*found), {}, source) ? nullptr : &*found;
}

std::optional<Quote> Quoter::quote(StoreIndex store, Day day, const Wish& wish) {
  const Route route = route_for_pricing(store, day);
  if (!route) return std::nullopt;
  const Shipment* package = joined(store, day, wish);
  const std::optional<Addition> added = price_addition(batch_, plan_, route, carriages_, wish.parts, package, packer_);
  if (!added) return std::nullopt;
  Quote quote{added->charge, penalties_of(batch_, order_, route, wish.parts, package != nullptr)};
  add_penalty(quote.penalties, kLateness, added->late_penalty);
  return quote;
}

// The order's promise still picks the rate or the services wherever any can keep it. Where it is only waiting that
// breaks the promise there is no route, or every late day would look cheap for its slow rate.
Route Quoter::route_for_pricing(StoreIndex store, Day day) {
  carriages_.clear();
  const Route route = find_route(open_batch_, open_batch_.orders.front(), store, day, &carriages_);
  return route || day > 0 ? route : find_route(open_batch_, unhurried_, store, day, &carriages_);
}

}  // namespace domsolve

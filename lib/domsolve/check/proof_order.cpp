#include "domsolve/check/proof_order.hpp"

#include <algorithm>
#include <map>

namespace domsolve::proof {

Real PricedOrder::cost_of_nothing() const {
  Real cost = 0;
  for (const Demand& demand : demands) cost += demand.skip * static_cast<Real>(demand.steps);
  return cost;
}

OrderPricer::OrderPricer(const Batch& batch, const Model& model, const Limits& limits, const PriceTable& prices,
                         Packer& packer)
    : batch_(batch), model_(model), limits_(limits), prices_(prices), packer_(packer) {}

PricedOrder& OrderPricer::price(OrderIndex index) {
  const Order& order = batch_.orders[index];
  const OrderTerms terms = terms_of(order, model_);
  order_.base = {};
  order_.whole = terms.whole;
  order_.max_packages = terms.max_packages;
  order_.sources.clear();
  order_.offers.clear();
  order_.tariffs.clear();
  together_ = terms.whole && terms.max_packages == 1;
  add_demands(order, terms);

  // Each item's rows are sorted by store, so the stores come from merging them.
  while (terms.max_packages > 0) {
    StoreIndex store = kNone;
    for (const Range rows : rows_) store = rows.empty() ? store : std::min(store, batch_.stock[rows.begin].store);
    if (store == kNone) break;
    add_store(order, store);
    for (Range& rows : rows_) {
      while (!rows.empty() && batch_.stock[rows.begin].store == store) ++rows.begin;
    }
  }
  take_out_base();
  return order_;
}

void OrderPricer::add_demands(const Order& order, const OrderTerms& terms) {
  order_.demands.clear();
  contents_.clear();
  needs_.clear();
  rows_.clear();
  std::map<ItemIndex, Quantity> of_item;
  for (LineIndex index = order.lines.begin; index < order.lines.end && together_; ++index) {
    const Line& line = batch_.lines[index];
    of_item[line.item] = std::min(of_item[line.item] + line.quantity, kUnlimited);
    contents_.push_back({index, line.quantity});
  }
  for (LineIndex index = order.lines.begin; index < order.lines.end; ++index) {
    const Line& line = batch_.lines[index];
    const Quantity step = terms.split == Split::units && !together_ ? line.step() : line.quantity;
    LowerSum skip;
    skip += unshipped_penalty(batch_, line);
    if (model_.objective == Objective::cost) skip += prices_.worth(line.item) * order.priority;
    order_.demands.push_back({index, step, line.quantity / step, below(skip.value() * units(step))});
    needs_.push_back(together_ ? of_item[line.item] : step);
    rows_.push_back(batch_.items[line.item].stock);
  }
}

void OrderPricer::add_store(const Order& order, StoreIndex store) {
  const std::optional<double> km = km_between(batch_.stores[store], order);
  earlier_day_.reset();
  for (Day day = 0; day <= batch_.horizon_days; ++day) {
    carriages_.clear();
    if (const Route route = find_route(batch_, order, store, day, km, &carriages_)) add_source(route);
  }
}

void OrderPricer::add_source(const Route& route) {
  const SourceIndex source = batch_.source(route.store, route.day);
  if (capacity(source, Counts::packages) == 0) return;
  Quantity room = capacity(source, Counts::units);
  const Real capacity_price = prices_.of_all(limits_.of_source(source, Counts::units));
  const std::uint32_t first = size32(order_.offers);
  Day last_arrival = 0;
  for (std::uint32_t demand = 0; demand < rows_.size(); ++demand) {
    StockIndex row = kNone;
    for (StockIndex next = rows_[demand].begin; next < rows_[demand].end; ++next) {
      if (batch_.stock[next].store != route.store || batch_.stock[next].day > route.day) break;
      row = next;
      last_arrival = std::max(last_arrival, batch_.stock[row].day);
    }
    if (row != kNone && room >= order_.demands[demand].step) add_offer(route, demand, row, capacity_price);
    if (together_ && room != kUnlimited) room = std::max<Quantity>(0, room - order_.demands[demand].step);
  }
  const Range offers{first, size32(order_.offers)};
  if (offers.empty() || (together_ && offers.size() < order_.demands.size())) {
    order_.offers.resize(first);
    return;
  }
  Real fixed =
      Real{route.package.cost} + route.package.penalty + prices_.of_all(limits_.of_source(source, Counts::packages));
  if (route.by_parcels && together_) fixed += safe_floor(packer_.floor(carriages_, contents_));
  if (earlier_day_ && last_arrival <= *earlier_day_ && earlier_day_is_no_dearer(fixed, offers)) {
    order_.offers.resize(first);
    return;
  }
  order_.sources.push_back({fixed, offers, route.by_parcels && !together_ ? find_tariff() : kNone});
  earlier_day_ = route.day;
  earlier_carriages_ = carriages_;
}

// If it also draws on the same rows, any package can move to that day, or join the one there, and the plan stays within
// stock. So the later day can go, and with it the plans that would count one row's stock twice or dodge its surcharges.
// The move may pass a capacity, which is why an offer's `most` takes no notice of those.
bool OrderPricer::earlier_day_is_no_dearer(Real fixed, Range offers) const {
  const auto earlier = slice(order_.offers, order_.sources.back().offers);
  const auto offer_is_matched = [&](const PricedOrder::Offer& offer) {
    const auto match = std::ranges::lower_bound(earlier, offer.demand, {}, &PricedOrder::Offer::demand);
    return match != earlier.end() && match->demand == offer.demand && match->cost <= offer.cost;
  };
  const auto carriage_is_matched = [&](const Carriage& later) {
    return std::ranges::any_of(earlier_carriages_, [&](const Carriage& match) {
      return match.service == later.service && match.zone == later.zone && match.late_penalty <= later.late_penalty;
    });
  };
  return order_.sources.back().fixed <= fixed && std::ranges::all_of(slice(order_.offers, offers), offer_is_matched) &&
         std::ranges::all_of(carriages_, carriage_is_matched);
}

void OrderPricer::add_offer(const Route& route, std::uint32_t demand, StockIndex row, Real capacity_price) {
  const PricedOrder::Demand& wanted = order_.demands[demand];
  const Line& line = batch_.lines[wanted.line];
  const StockRow& stock = batch_.stock[row];
  if (stock.available < needs_[demand] || line_refusal(batch_, route, line) != Refusal::none) return;
  if (route.by_parcels && !can_carry(batch_, carriages_, line)) return;

  const Charge charge = unit_charge(batch_, route, line, stock);
  LowerSum unit;
  unit += charge.cost;
  unit += charge.penalty + prices_.of_all(limits_.drawn_by(row)) + capacity_price;
  if (model_.objective == Objective::profit) unit += Real{prices_.shortage(line.item)} - line.price;
  LowerSum surcharge;
  for (const Surcharge& entry : prices_.surcharges(limits_.drawn_by(row))) {
    if (entry.quantity == line.quantity && (entry.line == kNone || entry.line == wanted.line))
      surcharge += entry.amount;
  }
  const std::int64_t most = wanted.steps == 1 ? 1 : std::min(line.quantity, stock.available) / wanted.step;
  order_.offers.push_back({demand, most, below(unit.value() * units(wanted.step)), surcharge.value()});
}

std::uint32_t OrderPricer::find_tariff() {
  for (std::uint32_t tariff = 0; tariff < order_.tariffs.size(); ++tariff) {
    if (same_prices(batch_, order_.tariffs[tariff], carriages_)) return tariff;
  }
  order_.tariffs.push_back(carriages_);
  return size32(order_.tariffs) - 1;
}

void OrderPricer::take_out_base() {
  std::vector<Real> least;
  std::vector<std::int64_t> offered(order_.demands.size());
  for (const PricedOrder::Demand& demand : order_.demands) least.push_back(demand.skip);
  for (const PricedOrder::Offer& offer : order_.offers) {
    least[offer.demand] = std::min(least[offer.demand], offer.cost);
    offered[offer.demand] = std::min(offered[offer.demand] + offer.most, kUnlimited);
  }
  for (PricedOrder::Offer& offer : order_.offers) offer.cost -= least[offer.demand];
  for (std::size_t demand = 0; demand < offered.size(); ++demand) {
    if (order_.whole && offered[demand] < order_.demands[demand].steps) order_.sources.clear();
  }
  for (std::size_t index = 0; index < offered.size(); ++index) {
    PricedOrder::Demand& demand = order_.demands[index];
    if (offered[index] > 0 && !order_.sources.empty()) {
      order_.base += least[index] * static_cast<Real>(demand.steps);
      demand.skip -= least[index];
    } else {
      const Line& line = batch_.lines[demand.line];
      order_.base += units(line.quantity) * unshipped_penalty(batch_, line);
      demand = {demand.line, demand.step};
    }
  }
}

Quantity OrderPricer::capacity(SourceIndex source, Counts counts) const {
  const Range own = limits_.of_source(source, counts);
  Quantity least = kUnlimited;
  for (LimitIndex limit = own.begin; limit < own.end; ++limit) least = std::min(least, limits_.most(limit));
  return least;
}

}  // namespace domsolve::proof

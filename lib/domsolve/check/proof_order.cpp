#include "domsolve/check/proof_order.hpp"

#include <algorithm>

namespace domsolve::proof {

Real PricedOrder::cost_of_nothing() const {
  Real cost = 0;
  for (const Demand& demand : demands) cost += demand.skip * static_cast<Real>(demand.steps);
  return cost;
}

OrderPricer::OrderPricer(const Batch& batch, const Model& model, const PriceTable& prices, ParcelFloors& parcels)
    : batch_(batch), model_(model), prices_(prices), parcels_(parcels) {}

PricedOrder& OrderPricer::price(OrderIndex index) {
  const Order& order = batch_.orders[index];
  const OrderTerms terms = terms_of(order, model_);
  order_.base = {};
  order_.whole = terms.whole;
  order_.max_packages = terms.max_packages;
  order_.sources.clear();
  order_.offers.clear();
  order_.tariffs = 0;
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
  drawn_.clear();
  needs_.clear();
  rows_.clear();
  const auto draw = [this](ItemIndex item, Quantity more) { drawn_[item] = std::min(drawn_[item] + more, kUnlimited); };
  for (LineIndex index = order.lines.begin; index < order.lines.end && together_; ++index) {
    const Line& line = batch_.lines[index];
    draw(line.item, line.quantity);
    for (const KitPart& part : batch_.parts_of(line.item)) draw(part.item, part.drawn_by(line.quantity));
  }
  for (LineIndex index = order.lines.begin; index < order.lines.end; ++index) {
    const Line& line = batch_.lines[index];
    const Quantity step = terms.split == Split::units && !together_ ? line.step() : line.quantity;
    LowerSum skip;
    skip += unshipped_penalty(batch_, line);
    if (model_.objective == Objective::cost) skip += prices_.worth(line.item) * order.priority;
    order_.demands.push_back({index, step, line.quantity / step, below(skip.value() * units(step))});
    needs_.push_back(together_ ? drawn_[line.item] : step);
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
  const Store& store = batch_.stores[route.store];
  if (store.max_packages == 0) return;
  Quantity room = store.max_units;
  const std::uint32_t tariff = route.by_parcels ? parcels_.tariff_of(route, carriages_) : kNone;
  const std::uint32_t first = size32(order_.offers);
  Day last_arrival = 0;
  for (std::uint32_t demand = 0; demand < rows_.size(); ++demand) {
    StockIndex row = kNone;
    for (StockIndex next = rows_[demand].begin; next < rows_[demand].end; ++next) {
      if (batch_.stock[next].store != route.store || batch_.stock[next].day > route.day) break;
      row = next;
      last_arrival = std::max(last_arrival, batch_.stock[row].day);
    }
    if (row != kNone && room >= order_.demands[demand].step) add_offer(route, demand, row, tariff);
    if (together_ && room != kUnlimited) room = std::max<Quantity>(0, room - order_.demands[demand].step);
  }
  const Range offers{first, size32(order_.offers)};
  if (offers.empty() || (together_ && offers.size() < order_.demands.size())) {
    order_.offers.resize(first);
    return;
  }
  Real fixed = Real{route.package.cost} + route.package.penalty +
               prices_.of_source(batch_.source(route.store, route.day)).package;
  if (route.by_parcels && together_) fixed += parcels_.floor_of_all(tariff);
  if (fixed == kNever ||
      (earlier_day_ && last_arrival <= *earlier_day_ && earlier_day_is_no_dearer(fixed, offers, tariff))) {
    order_.offers.resize(first);
    return;
  }
  order_.sources.push_back({fixed, offers, together_ ? kNone : tariff});
  if (!together_) order_.tariffs = parcels_.tariff_count();
  earlier_day_ = route.day;
  earlier_tariff_ = tariff;
}

// If it also draws on the same rows, any package can move to that day, or join the one there, and the plan stays within
// stock. So the later day can go, and with it the plans that would count one row's stock twice or dodge its surcharges.
// The move may pass a capacity, which is why an offer's `most` takes no notice of those.
bool OrderPricer::earlier_day_is_no_dearer(Real fixed, Range offers, std::uint32_t tariff) const {
  const auto earlier = slice(order_.offers, order_.sources.back().offers);
  const auto offer_is_matched = [&](const PricedOrder::Offer& offer) {
    const auto match = std::ranges::lower_bound(earlier, offer.demand, {}, &PricedOrder::Offer::demand);
    return match != earlier.end() && match->demand == offer.demand && match->cost <= offer.cost;
  };
  return order_.sources.back().fixed <= fixed && std::ranges::all_of(slice(order_.offers, offers), offer_is_matched) &&
         (tariff == kNone || parcels_.is_no_dearer(earlier_tariff_, tariff));
}

void OrderPricer::add_offer(const Route& route, std::uint32_t demand, StockIndex row, std::uint32_t tariff) {
  const PricedOrder::Demand& wanted = order_.demands[demand];
  const Line& line = batch_.lines[wanted.line];
  const StockRow& stock = batch_.stock[row];
  if (stock.available < needs_[demand] || line_refusal(batch_, route, line) != Refusal::none) return;
  const std::optional<Real> parts = price_of_parts(route, wanted);
  if (!parts || (tariff != kNone && !parcels_.carries(tariff, demand))) return;

  const Charge charge = unit_charge(batch_, route, line, stock);
  LowerSum unit;
  unit += charge.cost;
  unit += charge.penalty + prices_.of_rows(rows_from(batch_, row)) +
          prices_.of_source(batch_.source(route.store, route.day)).unit;
  unit += *parts;
  if (model_.objective == Objective::profit) unit += Real{prices_.shortage(line.item)} - line.price;
  LowerSum surcharge;
  for (const Surcharge& entry : prices_.surcharges(rows_from(batch_, row))) {
    if (entry.quantity == line.quantity && (entry.line == kNone || entry.line == wanted.line))
      surcharge += entry.amount;
  }
  const std::int64_t most = wanted.steps == 1 ? 1 : std::min(line.quantity, stock.available) / wanted.step;
  order_.offers.push_back({demand, most, below(unit.value() * units(wanted.step)), surcharge.value()});
}

// For each unit of a kit. Nothing if the store has too few for the order's one package.
std::optional<Real> OrderPricer::price_of_parts(const Route& route, const PricedOrder::Demand& demand) const {
  LowerSum price;
  for (const KitPart& part : batch_.parts_of(batch_.lines[demand.line].item)) {
    const StockIndex row = batch_.find_stock(route.store, part.item, route.day);
    if (row == kNone || (together_ && batch_.stock[row].available < drawn_.at(part.item))) return std::nullopt;
    // A package's draw is rounded, so of several steps each counts with no more than it is sure to take.
    const QuantitySum drawn =
        demand.steps == 1 ? part.drawn_by(demand.step) : QuantitySum{demand.step} * part.quantity / kUnit;
    price += prices_.of_rows(rows_from(batch_, row)) * units(drawn) / units(demand.step);
  }
  return price.value();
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

}  // namespace domsolve::proof

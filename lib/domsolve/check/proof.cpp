#include "domsolve/check/proof.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "domsolve/check/proof_search.hpp"
#include "domsolve/check/proof_stock.hpp"
#include "domsolve/check/proof_table.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace proof {
namespace {

constexpr std::uint32_t kProvenOrdersPerChunk = 16;
constexpr std::uint32_t kItemsPerChunk = 16;
// In additions, roughly. A table this quick beats the search. Beyond it, an order has its lines' share of the batch's
// work, within two limits; nearly all take far less.
constexpr double kQuickTable = 3e4;
constexpr double kBatchWork = 2e11;
constexpr double kLeastOrderWork = 2e6;
constexpr double kMostOrderWork = 2e8;
// The relative error of a fill that was added up in doubles.
constexpr Real kFillRounding = 1e-14L;

// Quantities by priority, so that equal fills cancel exactly however large the price of fill.
using Fill = std::map<double, QuantitySum>;

struct Terms {
  LowerSum sum;
  std::int64_t orders_weakened = 0;
  Fill ceilings;

  Terms& operator+=(const Terms& other) {
    sum += other.sum;
    orders_weakened += other.orders_weakened;
    for (const auto& [priority, quantity] : other.ceilings) ceilings[priority] += quantity;
    return *this;
  }
};

// Puts a straight line under each source's parcels, which touches them near all that it offers.
void straighten_parcels(const Batch& batch, PricedOrder& order, Packer& packer) {
  for (PricedOrder::Source& source : order.sources) {
    if (source.tariff == kNone) continue;
    const auto offers = std::span(order.offers).subspan(source.offers.begin, source.offers.size());
    const auto item_of = [&](const PricedOrder::Offer& offer) -> const Item& {
      return batch.items[batch.lines[order.demands[offer.demand].line].item];
    };
    double kg = 0;
    double litres = 0;
    for (const PricedOrder::Offer& offer : offers) {
      kg += to_units(offer.most * order.demands[offer.demand].step) * item_of(offer).weight_kg;
      litres += to_units(offer.most * order.demands[offer.demand].step) * item_of(offer).volume_l;
    }
    const LinearFloor floor = packer.linear_floor(order.tariffs[source.tariff], kg, litres);
    source.fixed += safe_floor(floor.fixed);
    for (PricedOrder::Offer& offer : offers) {
      offer.cost += units(order.demands[offer.demand].step) *
                    safe_floor(floor.per_kg * item_of(offer).weight_kg + floor.per_litre * item_of(offer).volume_l);
    }
  }
}

Least least_of(const Batch& batch, PricedOrder& order, Packer& packer) {
  if (order.sources.empty()) return {};
  const double share = static_cast<double>(order.demands.size()) / static_cast<double>(batch.lines.size());
  const double allowed = std::clamp(kBatchWork * share, kLeastOrderWork, kMostOrderWork);
  const double table = table_work(order);
  const bool has_parcels = !order.tariffs.empty();
  if (table <= (has_parcels ? allowed : kQuickTable)) return {least_by_table(order, packer)};

  straighten_parcels(batch, order, packer);
  const Least found = least_by_search(order, static_cast<std::int64_t>(std::min(allowed, table)));
  if (!found.exact && table <= allowed) return {least_by_table(order, packer)};
  return {found.floor, found.exact && !has_parcels};
}

class Evaluator {
 public:
  Evaluator(const Batch& batch, const Model& model, const PriceList& prices)
      : batch_(batch), model_(model), limits_(batch), prices_(batch, limits_, prices), steps_(batch.lines.size()) {
    PerThread<Packer> packers;
    terms_ = sum_chunks<Terms>(size32(batch.orders), kProvenOrdersPerChunk,
                               [&](Range orders) { return of_orders(orders, packers.local(batch)); });
    group_lines_by_item();
    terms_ += sum_chunks<Terms>(size32(batch.items), kItemsPerChunk, [this](Range items) {
      Terms terms;
      for (ItemIndex item = items.begin; item < items.end; ++item) add_item(item, terms);
      return terms;
    });
    for (LimitIndex limit = limits_.first_capacity(); limit < limits_.size(); ++limit) {
      const bool packages = limits_.capacity(limit).counts() == Counts::packages;
      terms_.sum +=
          -prices_.of(limit) * (packages ? static_cast<Real>(limits_.most(limit)) : units(limits_.most(limit)));
    }
  }

  // At a fill of the two together.
  [[nodiscard]] ProvenBound at(Fill exact_fill, Real more_fill) const {
    LowerSum total = terms_.sum;
    if (model_.objective == Objective::cost) {
      for (const auto& [priority, quantity] : terms_.ceilings) exact_fill[priority] -= quantity;
      LowerSum beyond_ceilings;
      for (const auto& [priority, quantity] : exact_fill) beyond_ceilings += priority * units(quantity);
      beyond_ceilings += more_fill;
      total += prices_.fill() * beyond_ceilings.value();
    }
    auto bound = static_cast<double>(total.value());
    if (bound > total.value()) bound = std::nextafter(bound, -kInfinity);
    return {model_.objective == Objective::cost ? bound : -bound, terms_.orders_weakened};
  }

 private:
  Terms of_orders(Range orders, Packer& packer) {
    OrderPricer pricer(batch_, model_, limits_, prices_, packer);
    Terms terms;
    for (OrderIndex index = orders.begin; index < orders.end; ++index) {
      PricedOrder& order = pricer.price(index);
      for (const PricedOrder::Demand& demand : order.demands) steps_[demand.line] = demand.steps > 0 ? demand.step : 0;
      const Least least = least_of(batch_, order, packer);
      terms.sum += order.base;
      terms.sum += below(least.floor, order.roundings());
      if (!least.exact) ++terms.orders_weakened;
    }
    return terms;
  }

  void group_lines_by_item() {
    lines_.resize(batch_.items.size());
    for (LineIndex line = 0; line < batch_.lines.size(); ++line) {
      if (steps_[line] > 0) lines_[batch_.lines[line].item].push_back(line);
    }
  }

  void add_item(ItemIndex item, Terms& terms) {
    if (lines_[item].empty()) return;
    ItemDemand demand;
    for (const LineIndex line : lines_[item]) demand.add(batch_.lines[line].quantity, steps_[line]);
    demand.finish();

    QuantitySum supply = 0;
    const Range rows = batch_.items[item].stock;
    for (StockIndex index = rows.begin; index < rows.end; ++index) {
      const StockRow& row = batch_.stock[index];
      // Nothing draws on it, so it earns nothing.
      if (!batch_.stores[row.store].enabled) continue;
      terms.sum +=
          -demand.most_paid(row.available, prices_.of(Limits::of_stock(index)), prices_.surcharges({index, index + 1}));
      if (row.later == 0) supply += demand.most_taken(row.available);
    }
    add_ceiling(item, supply, terms);
  }

  // The supply goes to the highest priorities first.
  void add_ceiling(ItemIndex item, QuantitySum supply, Terms& terms) const {
    Fill ordered;
    for (const LineIndex line : lines_[item]) {
      ordered[batch_.orders[batch_.lines[line].order].priority] += batch_.lines[line].quantity;
    }
    for (auto entry = ordered.rbegin(); entry != ordered.rend(); ++entry) {
      const auto [priority, quantity] = *entry;
      const QuantitySum most = std::min(quantity, supply);
      supply -= most;
      terms.ceilings[priority] += most;
      terms.sum += model_.objective == Objective::cost ? -prices_.worth(item) * priority * units(quantity - most)
                                                       : -prices_.shortage(item) * units(most);
    }
  }

  const Batch& batch_;
  const Model& model_;
  Limits limits_;
  PriceTable prices_;
  IndexedVector<LineIndex, Quantity> steps_;                // the least that may ship of each line; 0 if it cannot
  IndexedVector<ItemIndex, std::vector<LineIndex>> lines_;  // that can ship
  Terms terms_;
};

}  // namespace
}  // namespace proof

ProvenBound bound_from_prices(const Batch& batch, const Plan& plan, const PriceList& prices) {
  proof::Fill fill;
  for (const Shipment& shipment : plan.shipments) {
    QuantitySum& shipped = fill[batch.orders[shipment.order].priority];
    for (const ShippedLine& part : slice(plan.shipped_lines, shipment.lines)) shipped += part.quantity;
  }
  return proof::Evaluator(batch, plan.model, prices).at(std::move(fill), 0);
}

double bound_from_prices(const Batch& batch, const Model& model, const PriceList& prices, double fill) {
  return proof::Evaluator(batch, model, prices).at({}, fill * (1 - proof::kFillRounding)).bound;
}

}  // namespace domsolve

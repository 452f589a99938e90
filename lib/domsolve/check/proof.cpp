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

// What a kit's line may draw of one part: multiples of `step`, up to `most`.
struct KitDraw {
  Quantity most = 0;
  Quantity step = 0;
};

KitDraw draw_of(const KitPart& part, Quantity kits, Quantity step) {
  const Quantity each = part.drawn_by(step);
  if (step == kits || QuantitySum{step} * part.quantity % kUnit == 0) return {part.drawn_by(kits), each};
  // Each package's draw may be rounded up.
  return {static_cast<Quantity>(std::min<QuantitySum>(QuantitySum{kits / step} * (each + 1), kUnlimited)), 1};
}

// Puts a straight line under each source's parcels, which touches them near all that it offers.
void straighten_parcels(PricedOrder& order, ParcelFloors& parcels) {
  std::vector<Quantity> offered;
  std::vector<Real> per_unit;
  for (PricedOrder::Source& source : order.sources) {
    if (source.tariff == kNone) continue;
    const auto offers = std::span(order.offers).subspan(source.offers.begin, source.offers.size());
    offered.assign(order.demands.size(), 0);
    for (const PricedOrder::Offer& offer : offers)
      offered[offer.demand] = offer.most * order.demands[offer.demand].step;
    source.fixed += parcels.straight_floor(source.tariff, offered, per_unit);
    for (PricedOrder::Offer& offer : offers)
      offer.cost += units(order.demands[offer.demand].step) * per_unit[offer.demand];
  }
}

double work_allowed(const Batch& batch, const Order& order) {
  const double share = order.lines.size() / std::max(1.0, static_cast<double>(batch.lines.size()));
  return std::clamp(kBatchWork * share, kLeastOrderWork, kMostOrderWork);
}

Least least_of(PricedOrder& order, ParcelFloors& parcels, double allowed) {
  if (order.sources.empty()) return {};
  const double table = table_work(order);
  const bool has_parcels = order.tariffs > 0;
  if (table <= (has_parcels ? allowed : kQuickTable)) return {least_by_table(order, &parcels)};

  straighten_parcels(order, parcels);
  const Least found = least_by_search(order, static_cast<std::int64_t>(std::min(allowed, table)));
  if (!found.exact && table <= allowed) return {least_by_table(order, &parcels)};
  return {found.floor, found.exact && !has_parcels};
}

class Evaluator {
 public:
  Evaluator(const Batch& batch, const Model& model, const PriceList& prices)
      : batch_(batch), model_(model), prices_(batch, prices), steps_(batch.lines.size()) {
    PerThread<ParcelFloors> floors;
    terms_ = sum_chunks<Terms>(size32(batch.orders), kProvenOrdersPerChunk,
                               [&](Range orders) { return of_orders(orders, floors.local(batch, prices_)); });
    group_lines_by_item();
    terms_ += sum_chunks<Terms>(size32(batch.items), kItemsPerChunk, [this](Range items) {
      Terms terms;
      for (ItemIndex item = items.begin; item < items.end; ++item) add_item(item, terms);
      return terms;
    });
    prices_.take_off_earnings(terms_.sum);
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
  Terms of_orders(Range orders, ParcelFloors& parcels) {
    OrderPricer pricer(batch_, model_, prices_, parcels);
    Terms terms;
    for (OrderIndex index = orders.begin; index < orders.end; ++index) {
      const double allowed = work_allowed(batch_, batch_.orders[index]);
      if (!batch_.services.empty()) parcels.start(batch_.orders[index], allowed);
      PricedOrder& order = pricer.price(index);
      for (const PricedOrder::Demand& demand : order.demands) steps_[demand.line] = demand.steps > 0 ? demand.step : 0;
      const Least least = least_of(order, parcels, allowed);
      terms.sum += order.base;
      terms.sum += below(least.floor, order.roundings());
      if (!least.exact || !parcels.exact()) ++terms.orders_weakened;
    }
    return terms;
  }

  void group_lines_by_item() {
    lines_.resize(batch_.items.size());
    draws_.resize(batch_.parts.empty() ? 0 : batch_.items.size());
    for (LineIndex index = 0; index < batch_.lines.size(); ++index) {
      const Line& line = batch_.lines[index];
      if (steps_[index] == 0) continue;
      lines_[line.item].push_back(index);
      for (const KitPart& part : batch_.parts_of(line.item)) {
        if (const KitDraw draw = draw_of(part, line.quantity, steps_[index]); draw.most > 0)
          draws_[part.item].push_back(draw);
      }
    }
  }

  void add_item(ItemIndex item, Terms& terms) {
    const bool in_kits = !draws_.empty() && !draws_[item].empty();
    if (lines_[item].empty() && !in_kits) return;
    ItemDemand own;
    for (const LineIndex line : lines_[item]) own.add(batch_.lines[line].quantity, steps_[line]);
    std::optional<ItemDemand> with_kits;
    if (in_kits) {
      with_kits = own;
      for (const KitDraw& draw : draws_[item]) with_kits->add_loose(draw.most, draw.step);
      with_kits->finish();
    }
    own.finish();
    const ItemDemand& demand = with_kits ? *with_kits : own;

    std::vector<PenaltyStep> keep;
    QuantitySum supply = 0;
    const Range rows = batch_.items[item].stock;
    for (StockIndex index = rows.begin; index < rows.end; ++index) {
      const StockRow& row = batch_.stock[index];
      // Nothing draws on it, so it earns nothing.
      if (!batch_.stores[row.store].enabled) continue;
      keep.clear();
      for (const KeepStep& step : batch_.keep_of(index)) {
        keep.push_back({std::max<Quantity>(0, row.available - step.units), step.penalty});
      }
      terms.sum +=
          -demand.most_paid(row.available, prices_.of_row(index), prices_.surcharges({index, index + 1}), keep);
      if (row.later == 0) supply += own.most_taken(row.available);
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
  PriceTable prices_;
  IndexedVector<LineIndex, Quantity> steps_;                // the least that may ship of each line; 0 if it cannot
  IndexedVector<ItemIndex, std::vector<LineIndex>> lines_;  // that can ship
  IndexedVector<ItemIndex, std::vector<KitDraw>> draws_;    // by those of kits; empty without kits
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

#include "domsolve/check/tally.hpp"

#include <algorithm>

#include "domsolve/model/route.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kShipmentsPerChunk = 512;

struct Sums {
  double cost = 0;
  double revenue = 0;
  double weighted_quantity = 0;  // in thousandths, so that it is exact where priorities are whole
  std::vector<std::uint32_t> unroutable;

  Sums& operator+=(const Sums& other) {
    cost += other.cost;
    revenue += other.revenue;
    weighted_quantity += other.weighted_quantity;
    unroutable.insert(unroutable.end(), other.unroutable.begin(), other.unroutable.end());
    return *this;
  }
};

// Batch::find_stock for every line of a run of shipments. The searches take their steps together, so that their cache
// misses overlap: on a large inventory those are most of the cost of a check.
void find_rows(const Batch& batch, const Plan& plan, Range run, std::vector<StockIndex>& rows) {
  struct Search {
    std::uint32_t part;
    StoreIndex store;
    StockIndex first;
    std::uint32_t count;
  };
  std::vector<Search> searches;
  std::uint32_t longest = 0;
  for (const Shipment& shipment : slice(plan.shipments, run)) {
    for (std::uint32_t part = shipment.lines.begin; part < shipment.lines.end; ++part) {
      const Range stock = batch.items[batch.lines[plan.shipped_lines[part].line].item].stock;
      if (!stock.empty()) searches.push_back({part, shipment.store, stock.begin, stock.size()});
      longest = std::max(longest, stock.size());
    }
  }
  for (; longest > 1; longest -= longest / 2) {
    for (Search& search : searches) {
      const std::uint32_t half = search.count / 2;
      search.first += half * static_cast<std::uint32_t>(batch.stock[search.first + half].store <= search.store);
      search.count -= half;
    }
  }
  for (const Search& search : searches) {
    if (batch.stock[search.first].store == search.store) rows[search.part] = search.first;
  }
}

// Prices a run of shipments, and finds the stock row of each of their lines.
Sums price_shipments(const Batch& batch, const Plan& plan, Range run, Tally& tally, std::vector<StockIndex>& rows) {
  find_rows(batch, plan, run, rows);
  Sums sums;
  for (std::uint32_t index = run.begin; index < run.end; ++index) {
    const Shipment& shipment = plan.shipments[index];
    const Order& order = batch.orders[shipment.order];
    const Route route = find_route(batch, order, shipment.store);
    double cost = route.package.cost;
    for (std::uint32_t part = shipment.lines.begin; part < shipment.lines.end; ++part) {
      const Quantity quantity = plan.shipped_lines[part].quantity;
      const Line& line = batch.lines[plan.shipped_lines[part].line];
      const StockRow row = rows[part] == kNone ? StockRow{shipment.store, line.item} : batch.stock[rows[part]];
      cost += to_units(quantity) * unit_charge(batch, route, line, row).cost;
      sums.revenue += to_units(quantity) * line.price;
      sums.weighted_quantity += static_cast<double>(quantity) * order.priority;
    }
    if (!route) sums.unroutable.push_back(index);
    tally.costs[index] = route ? cost : shipment.cost;
    sums.cost += tally.costs[index];
  }
  return sums;
}

void count_loads(const Plan& plan, const std::vector<StockIndex>& rows, Tally& tally) {
  for (const Shipment& shipment : plan.shipments) {
    ++tally.metrics.store_loads[shipment.store].packages;
    for (std::uint32_t part = shipment.lines.begin; part < shipment.lines.end; ++part) {
      const auto [line, quantity] = plan.shipped_lines[part];
      tally.shipped[line] += quantity;
      tally.store_units[shipment.store] += quantity;
      if (rows[part] == kNone) {
        tally.unstocked.push_back(part);
      } else {
        tally.drawn[rows[part]] += quantity;
      }
    }
  }
}

void total_units(const Batch& batch, const Plan& plan, Tally& tally) {
  QuantitySum ordered = 0;
  QuantitySum shipped = 0;
  QuantitySum oversold = 0;
  for (const Line& line : batch.lines) ordered += line.quantity;
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    shipped += tally.store_units[store];
    tally.metrics.store_loads[store].store = store;
    tally.metrics.store_loads[store].units = sum_to_units(tally.store_units[store]);
  }
  for (StockIndex row = 0; row < batch.stock.size(); ++row) {
    oversold += std::max<QuantitySum>(0, tally.drawn[row] - batch.stock[row].available);
  }
  for (const std::uint32_t part : tally.unstocked) oversold += plan.shipped_lines[part].quantity;
  tally.metrics.units_ordered = sum_to_units(ordered);
  tally.metrics.units_shipped = sum_to_units(shipped);
  tally.metrics.units_oversold = sum_to_units(oversold);
}

}  // namespace

Tally tally_shipments(const Batch& batch, const Plan& plan) {
  Tally tally;
  tally.costs.resize(plan.shipments.size());
  tally.shipped.resize(batch.lines.size());
  tally.drawn.resize(batch.stock.size());
  tally.store_units.resize(batch.stores.size());
  tally.metrics.store_loads.resize(batch.stores.size());

  std::vector<StockIndex> rows(plan.shipped_lines.size(), kNone);
  Sums sums = sum_chunks<Sums>(size32(plan.shipments), kShipmentsPerChunk,
                               [&](Range run) { return price_shipments(batch, plan, run, tally, rows); });
  count_loads(plan, rows, tally);
  total_units(batch, plan, tally);

  tally.unroutable = std::move(sums.unroutable);
  tally.metrics.cost = sums.cost;
  tally.metrics.revenue = sums.revenue;
  tally.metrics.profit = sums.revenue - sums.cost;
  tally.metrics.packages = static_cast<std::int64_t>(plan.shipments.size());
  tally.metrics.fill = sums.weighted_quantity / kUnit;
  return tally;
}

std::span<const Shipment> shipments_of(const Plan& plan, OrderIndex order) {
  const auto first = std::partition_point(plan.shipments.begin(), plan.shipments.end(),
                                          [order](const Shipment& shipment) { return shipment.order < order; });
  return {first, std::find_if(first, plan.shipments.end(),
                              [order](const Shipment& shipment) { return shipment.order != order; })};
}

}  // namespace domsolve

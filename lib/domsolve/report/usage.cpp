#include "domsolve/report/usage.hpp"

#include <algorithm>

namespace domsolve {

Usage::Usage(const Batch& batch, const Plan& plan) : loads(batch.stores.size()) {
  left.reserve(batch.stock.size());
  for (const StockRow& row : batch.stock) left.push_back(row.available);
  for (const Shipment& shipment : plan.shipments) {
    Load& load = loads[shipment.store];
    ++load.packages;
    load.cost += shipment.cost;
    for (const ShippedLine& part : slice(plan.shipped_lines, shipment.lines)) {
      load.quantity += part.quantity;
      const StockIndex stock = batch.find_stock(shipment.store, batch.lines[part.line].item);
      if (stock != kNone) left[stock] = std::max<Quantity>(0, left[stock] - part.quantity);
    }
  }
}

double unit_cost_from(const Batch& batch, const Route& route, StoreIndex store, ItemIndex item) {
  const StockIndex stock = batch.find_stock(store, item);
  return unit_charge(batch, route, {.item = item}, stock == kNone ? StockRow{store, item} : batch.stock[stock]).cost;
}

std::vector<double> stock_worth(const Batch& batch, const Plan& plan) {
  std::vector<double> worth(batch.stock.size());
  if (!plan.prices) return worth;
  for (const PriceList::Stock& entry : plan.prices->stock) worth[entry.stock] = entry.price;
  return worth;
}

}  // namespace domsolve

#include "domsolve/solver/pipeline/assemble.hpp"

#include <algorithm>
#include <tuple>

#include "domsolve/model/plan_loads.hpp"
#include "domsolve/model/route.hpp"
#include "domsolve/reasons/reasons.hpp"

namespace domsolve {
namespace {

struct Part {
  StoreIndex store = 0;
  ShippedLine shipped;
};

// Puts one order's parts into one package for each store.
void add_packages(OrderIndex order, std::vector<Part>& parts, Plan& plan) {
  std::sort(parts.begin(), parts.end(), [](const Part& a, const Part& b) {
    return std::tie(a.store, a.shipped.line) < std::tie(b.store, b.shipped.line);
  });
  StoreIndex store = kNone;
  for (const Part& part : parts) {
    if (part.store != store) {
      store = part.store;
      plan.shipments.push_back({.order = order, .store = store, .lines = {.begin = size32(plan.shipped_lines)}});
    }
    plan.shipped_lines.push_back(part.shipped);
    plan.shipments.back().lines.end = size32(plan.shipped_lines);
  }
}

void add_shipments(const Batch& batch, const Allocation& allocation, Plan& plan) {
  plan.shipped_lines.reserve(allocation.size());
  std::vector<Part> parts;
  for (auto pick = allocation.begin(); pick != allocation.end();) {
    const OrderIndex order = batch.lines[pick->line].order;
    parts.clear();
    for (; pick != allocation.end() && batch.lines[pick->line].order == order; ++pick) {
      parts.push_back({batch.stock[pick->stock].store, {pick->line, pick->quantity}});
    }
    add_packages(order, parts, plan);
  }
}

void add_costs(const Batch& batch, Plan& plan) {
  long double cost = 0;
  long double revenue = 0;
  long double fill = 0;
  for (Shipment& shipment : plan.shipments) {
    const Order& order = batch.orders[shipment.order];
    const Route route = find_route(batch, order, shipment.store);
    shipment.cost = route.package.cost;
    for (const auto [index, quantity] : slice(plan.shipped_lines, shipment.lines)) {
      const Line& line = batch.lines[index];
      const StockRow& row = batch.stock[batch.find_stock(shipment.store, line.item)];
      shipment.cost += to_units(quantity) * unit_charge(batch, route, line, row).cost;
      revenue += to_units(quantity) * line.price;
      fill += static_cast<double>(quantity) * order.priority;
    }
    cost += shipment.cost;
  }
  plan.metrics = {.cost = static_cast<double>(cost),
                  .revenue = static_cast<double>(revenue),
                  .profit = static_cast<double>(revenue - cost),
                  .packages = std::ssize(plan.shipments),
                  .fill = static_cast<double>(fill) / kUnit,
                  .store_loads = store_loads_of(batch, plan)};
}

void add_units(const Batch& batch, const Allocation& allocation, Plan& plan) {
  QuantitySum ordered = 0;
  QuantitySum shipped = 0;
  QuantitySum oversold = 0;
  std::vector<QuantitySum> drawn(batch.stock.size());
  auto pick = allocation.begin();
  for (LineIndex line = 0; line < batch.lines.size(); ++line) {
    Quantity missing = batch.lines[line].quantity;
    ordered += missing;
    for (; pick != allocation.end() && pick->line == line; ++pick) {
      missing -= pick->quantity;
      shipped += pick->quantity;
      drawn[pick->stock] += pick->quantity;
    }
    if (missing > 0) plan.unfulfilled.push_back({line, missing});
  }
  for (StockIndex row = 0; row < drawn.size(); ++row) {
    oversold += std::max<QuantitySum>(0, drawn[row] - batch.stock[row].available);
  }
  plan.metrics.units_ordered = sum_to_units(ordered);
  plan.metrics.units_shipped = sum_to_units(shipped);
  plan.metrics.units_oversold = sum_to_units(oversold);
}

}  // namespace

Plan assemble_plan(const Batch& batch, const Model& model, const Allocation& allocation) {
  Plan plan{.model = model};
  add_shipments(batch, allocation, plan);
  add_costs(batch, plan);
  add_units(batch, allocation, plan);
  find_reasons(batch, plan);
  return plan;
}

}  // namespace domsolve

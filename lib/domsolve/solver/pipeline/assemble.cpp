#include "domsolve/solver/pipeline/assemble.hpp"

#include <algorithm>
#include <tuple>

#include "domsolve/check/reasons.hpp"
#include "domsolve/check/tally.hpp"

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

}  // namespace

Plan assemble_plan(const Batch& batch, const Model& model, const Allocation& allocation) {
  Plan plan{.model = model};
  add_shipments(batch, allocation, plan);

  const Tally tally = tally_shipments(batch, plan);
  plan.metrics = tally.metrics;
  for (std::size_t index = 0; index < plan.shipments.size(); ++index) plan.shipments[index].cost = tally.costs[index];
  for (LineIndex line = 0; line < batch.lines.size(); ++line) {
    const QuantitySum missing = batch.lines[line].quantity - tally.shipped[line];
    if (missing > 0) plan.unfulfilled.push_back({line, static_cast<Quantity>(missing)});
  }
  find_reasons(batch, tally, plan);
  return plan;
}

}  // namespace domsolve

#include "domsolve/check/check.hpp"

#include <algorithm>
#include <tuple>

#include "domsolve/check/claims.hpp"
#include "domsolve/check/rules.hpp"
#include "domsolve/check/tally.hpp"

namespace domsolve {
namespace {

bool shipment_is_well_formed(const Batch& batch, const Plan& plan, const Shipment& shipment) {
  if (shipment.order >= batch.orders.size() || shipment.store >= batch.stores.size()) return false;
  if (shipment.lines.begin > shipment.lines.end || shipment.lines.end > plan.shipped_lines.size()) return false;
  const Range own = batch.orders[shipment.order].lines;
  const auto parts = slice(plan.shipped_lines, shipment.lines);
  return std::all_of(parts.begin(), parts.end(),
                     [own](const ShippedLine& part) { return part.line >= own.begin && part.line < own.end; });
}

// What the other checks rely on to stay inside their arrays. resolve_plan gives no plan that fails it.
bool is_well_formed(const Batch& batch, const Plan& plan) {
  const auto& loads = plan.metrics.store_loads;
  return std::all_of(plan.shipments.begin(), plan.shipments.end(),
                     [&](const Shipment& shipment) { return shipment_is_well_formed(batch, plan, shipment); }) &&
         std::is_sorted(plan.shipments.begin(), plan.shipments.end(),
                        [](const Shipment& a, const Shipment& b) {
                          return std::tie(a.order, a.store) < std::tie(b.order, b.store);
                        }) &&
         std::is_sorted(plan.unfulfilled.begin(), plan.unfulfilled.end(),
                        [](const Unfulfilled& a, const Unfulfilled& b) { return a.line < b.line; }) &&
         (plan.unfulfilled.empty() || plan.unfulfilled.back().line < batch.lines.size()) &&
         std::all_of(loads.begin(), loads.end(),
                     [&](const StoreLoad& load) { return load.store < batch.stores.size(); });
}

}  // namespace

std::vector<std::string> check_plan(const Batch& batch, const Plan& plan) {
  if (!is_well_formed(batch, plan)) return {"the plan is out of order, or refers to something outside its batch"};
  const Tally tally = tally_shipments(batch, plan);
  Faults faults;
  check_rules(batch, plan, tally, faults);
  check_claims(batch, plan, tally, faults);
  return faults;
}

}  // namespace domsolve

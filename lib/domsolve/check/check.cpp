#include "domsolve/check/check.hpp"

#include <algorithm>
#include <tuple>

#include "domsolve/check/claims.hpp"
#include "domsolve/check/loads.hpp"
#include "domsolve/check/orders.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kShipmentsPerChunk = 4096;

template <class T>
bool is_inside(Range range, const std::vector<T>& values) {
  return range.begin <= range.end && range.end <= values.size();
}

bool is_well_formed(const Batch& batch, const Plan& plan, const Shipment& shipment) {
  if (shipment.order >= batch.orders.size() || shipment.store >= batch.stores.size()) return false;
  const Range own = batch.orders[shipment.order].lines;
  const auto are_own = [own](Range range, const std::vector<ShippedLine>& parts) {
    return is_inside(range, parts) && std::ranges::all_of(slice(parts, range), [own](const ShippedLine& part) {
             return part.line >= own.begin && part.line < own.end;
           });
  };
  return shipment.day <= batch.horizon_days && are_own(shipment.lines, plan.shipped_lines) &&
         is_inside(shipment.parcels, plan.parcels) &&
         std::ranges::all_of(slice(plan.parcels, shipment.parcels), [&](const Parcel& parcel) {
           return parcel.service < batch.services.size() &&
                  parcel.zone < batch.services[parcel.service].zone_prices.size() &&
                  (parcel.carton == kNone || parcel.carton < batch.cartons.size()) &&
                  are_own(parcel.lines, plan.parcel_lines);
         });
}

bool are_well_formed(const Batch& batch, const Plan& plan, Range shipments) {
  const auto place = [](const Shipment& shipment) { return std::tuple(shipment.order, shipment.store, shipment.day); };
  for (std::uint32_t index = shipments.begin; index < shipments.end; ++index) {
    if (!is_well_formed(batch, plan, plan.shipments[index])) return false;
    if (index > 0 && place(plan.shipments[index]) < place(plan.shipments[index - 1])) return false;
  }
  return true;
}

template <class Entry>
bool are_by_line(const Batch& batch, const std::vector<Entry>& entries) {
  return std::ranges::is_sorted(entries, {}, &Entry::line) &&
         (entries.empty() || entries.back().line < batch.lines.size());
}

// What the other checks rely on to stay inside their arrays. resolve_plan gives no plan that fails it.
bool is_well_formed(const Batch& batch, const Plan& plan) {
  const auto& assignments = plan.metrics.assignments;
  const int bad_runs = sum_chunks<int>(size32(plan.shipments), kShipmentsPerChunk,
                                       [&](Range run) { return are_well_formed(batch, plan, run) ? 0 : 1; });
  return bad_runs == 0 && are_by_line(batch, plan.unfulfilled) &&
         (!assignments || are_by_line(batch, assignments->invalid)) &&
         std::ranges::all_of(plan.metrics.store_loads,
                             [&](const StoreLoad& load) { return load.store < batch.stores.size(); });
}

}  // namespace

std::vector<std::string> check_plan(const Batch& batch, const Plan& plan) {
  if (!is_well_formed(batch, plan)) return {"the plan is out of order, or refers to something outside its batch"};
  Tally tally = check_orders(batch, plan);
  check_loads(batch, plan, tally);
  Faults faults = std::move(tally.faults);
  check_claims(batch, plan, tally, faults);
  return faults;
}

}  // namespace domsolve

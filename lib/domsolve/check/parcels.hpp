#pragma once

#include <optional>
#include <span>
#include <vector>

#include "domsolve/check/bill.hpp"
#include "domsolve/check/tally.hpp"
#include "domsolve/model/route.hpp"

namespace domsolve {

// Null where the parcel's service is not among those of its route.
const Carriage* carriage_of(std::span<const Carriage> carriages, const Parcel& parcel);
void gather(const Batch& batch, const Plan& plan, const Parcel& parcel, audit::Goods& goods);

// Checks the parcels of one shipment at a time.
class ParcelChecker {
 public:
  ParcelChecker(const Batch& batch, const Plan& plan, const audit::ServiceRules& rules, Tally& tally)
      : batch_(batch), plan_(plan), rules_(rules), tally_(tally) {}

  // Returns what they cost. Their penalties and faults go to the tally.
  CompensatedSum check(const Shipment& shipment, const Route& route, std::span<const Carriage> carriages);

 private:
  double check_parcel(const Shipment& shipment, std::uint32_t index, const Route& route,
                      std::span<const Carriage> carriages);
  // What keeps the goods in hand from going by the parcel's service and in its carton. Empty if nothing does.
  [[nodiscard]] std::string refusal(const Order& order, const Route& route, const Parcel& parcel) const;
  void check_contents(const Shipment& shipment);

  const Batch& batch_;
  const Plan& plan_;
  const audit::ServiceRules& rules_;
  Tally& tally_;
  audit::Goods goods_;
  std::vector<QuantitySum> unpacked_;  // by line of the order; all 0 between shipments
};

}  // namespace domsolve

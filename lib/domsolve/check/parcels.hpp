#pragma once

#include <optional>
#include <span>
#include <vector>

#include "domsolve/check/tally.hpp"
#include "domsolve/packing/packer.hpp"

namespace domsolve {

// Null where the parcel's service is not among those of its route.
const Carriage* carriage_of(std::span<const Carriage> carriages, const Parcel& parcel);
// Nothing if it is too heavy.
std::optional<Bill> bill_of(const Batch& batch, const Plan& plan, const Carriage& carriage, const Parcel& parcel);

// Checks the parcels of one shipment at a time.
class ParcelChecker {
 public:
  ParcelChecker(const Batch& batch, const Plan& plan, Tally& tally) : batch_(batch), plan_(plan), tally_(tally) {}

  // Returns what they cost. Their penalties and faults go to the tally.
  CompensatedSum check(const Shipment& shipment, const Route& route, std::span<const Carriage> carriages);

 private:
  double check_parcel(const Shipment& shipment, std::uint32_t index, const Route& route,
                      std::span<const Carriage> carriages);
  void check_contents(const Shipment& shipment);

  const Batch& batch_;
  const Plan& plan_;
  Tally& tally_;
  std::vector<QuantitySum> unpacked_;  // by line of the order; all 0 between shipments
};

}  // namespace domsolve

// Why a package's parcels go as they do.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "domsolve/report/explain/explanation.hpp"

namespace domsolve {

// Each parcel against every other service, with its contents left as they are.
std::vector<ParcelChoice> explain_parcels(const Batch& batch, const Plan& plan, const Shipment& shipment);

// Empty for a package of one parcel, or of none.
std::string why_several_parcels(const Batch& batch, const Shipment& shipment, std::span<const ParcelChoice> parcels);

}  // namespace domsolve

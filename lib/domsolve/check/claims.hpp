#pragma once

#include "domsolve/check/faults.hpp"
#include "domsolve/check/tally.hpp"

namespace domsolve {

// Adds a fault for each cost, unfulfilled quantity, metric or bound that does not follow from the shipments.
void check_claims(const Batch& batch, const Plan& plan, const Tally& tally, Faults& faults);

}  // namespace domsolve

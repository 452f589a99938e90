#pragma once

#include "domsolve/check/faults.hpp"
#include "domsolve/check/tally.hpp"

namespace domsolve {

// Adds a fault for each rule of an order, a line, a stock row or a store that the shipments break.
void check_rules(const Batch& batch, const Plan& plan, const Tally& tally, Faults& faults);

}  // namespace domsolve

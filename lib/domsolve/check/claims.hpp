#pragma once

#include "domsolve/check/tally.hpp"

namespace domsolve {

// Adds a fault for each metric or bound that does not follow from the plan's tally, and for each price below 0.
void check_claims(const Batch& batch, const Plan& plan, const Tally& tally, Faults& faults);

}  // namespace domsolve

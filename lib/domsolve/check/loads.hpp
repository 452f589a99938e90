#pragma once

#include "domsolve/check/tally.hpp"

namespace domsolve {

// Holds the tally's draws against stock, and the plan's packages and parcels against capacities and caps. Adds the
// units oversold, the penalties of soft limits, and a fault for each hard limit that the plan goes beyond.
void check_loads(const Batch& batch, const Plan& plan, Tally& tally);

}  // namespace domsolve

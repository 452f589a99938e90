#pragma once

#include "domsolve/check/tally.hpp"

namespace domsolve {

// Gives each unfulfilled entry of the plan the first reason that applies to it, judged against the rest of the plan.
void find_reasons(const Batch& batch, const Tally& tally, Plan& plan);

}  // namespace domsolve

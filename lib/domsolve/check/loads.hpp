#pragma once

#include "domsolve/check/tally.hpp"

namespace domsolve {

// Counts the units oversold, and adds a fault for each stock row or capacity that the plan goes beyond.
Tally check_loads(const Batch& batch, const Model& model, const Limits& limits, const PlanLoads& loads);

}  // namespace domsolve

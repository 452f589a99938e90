#pragma once

#include "domsolve/model/allocation.hpp"
#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve {

// The plan that ships an allocation: its packages and their costs, the unfulfilled lines with their reasons, and every
// metric that follows from those. Bounds, stages, prices and warnings are left to the caller.
Plan assemble_plan(const Batch& batch, const Model& model, const Allocation& allocation);

}  // namespace domsolve

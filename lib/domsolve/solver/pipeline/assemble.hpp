#pragma once

#include "domsolve/model/allocation.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve {

// The plan that ships an allocation: its packages, their parcels and costs, the unfulfilled lines with their reasons,
// and every metric that follows from those. Bounds, stages, prices and warnings are left to the caller. The orders from
// `first_unreached` on were never routed.
// Throws InputError if the plan would have more than kMostParcels.
Plan assemble_plan(const Batch& batch, const Model& model, const Allocation& allocation,
                   OrderIndex first_unreached = kNone);

}  // namespace domsolve

#pragma once

#include "domsolve/mip/exact.hpp"

namespace domsolve {

// Two good plans go wrong in different places. This fixes the orders on which they agree, lets each other line use the
// stores that it has in either, and searches that small integer program exactly. Both plans must be valid.
// The result is no worse than `best`. Its bounds hold for the small program only.
// `limits.fill_bound` is how much fill may be gained over `best`.
ExactResult merge_plans(const Batch& batch, const Model& model, const Allocation& best, const Allocation& other,
                        ExactLimits limits);

}  // namespace domsolve

#pragma once

#include <span>

#include "domsolve/solver/mip/exact.hpp"

namespace domsolve {

// Good plans go wrong in different places. This fixes the orders on which all the plans agree, lets each other line use
// the stores that it has in any of them, and searches that small integer program exactly. Only `best` must be valid.
// The result is no worse than `best`, and its bounds hold for the small program alone. Here `limits.fill_bound` is how
// much fill may be gained.
ExactResult merge_plans(const Batch& batch, const Model& model, const Allocation& best,
                        std::span<const Allocation> others, ExactLimits limits);

}  // namespace domsolve

#pragma once

#include <span>

#include "domsolve/solver/mip/exact.hpp"

namespace domsolve {

// Good plans go wrong in different places. This fixes the orders on which all the plans agree, lets each other line use
// the options that it has in any of them, and searches that small integer program exactly: the crossover of Rothberg
// (2007). Only `best` must be valid. The result is no worse than `best`, and its bounds hold for the small program
// alone. Here `limits.fill_bound` is how much fill may be gained.
ExactResult merge_plans(const Problem& problem, const Allocation& best, std::span<const Allocation> others,
                        ExactLimits limits);

}  // namespace domsolve

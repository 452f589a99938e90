#pragma once

#include "domsolve/solver/mip/exact.hpp"

namespace domsolve {

// Good plans go wrong in different places. This fixes the orders on which two plans agree, lets each other line use
// the options that it has in either, and searches that small integer program exactly: the crossover of Rothberg
// (2007). Only `best` must be valid. The result is no worse than `best`, and its bounds hold for the small program
// alone. Here `limits.fill_bound` is how much fill may be gained.
ExactResult merge_plans(const Problem& problem, const Allocation& best, const Allocation& other, ExactLimits limits);

}  // namespace domsolve

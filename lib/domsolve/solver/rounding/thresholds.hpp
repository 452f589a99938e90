// The steps that Algorithms 2.1 and 2.2 share. They differ in how large a piece of a line is.
#pragma once

#include "domsolve/solver/rounding/published.hpp"

namespace domsolve {

using PieceOf = Quantity (*)(const Line&);

// 1. Each store keeps the whole pieces that the LP gives it.
// 2. It takes one more piece of a line if α × its fraction ≥ θ, which is drawn once for each store and order.
// 3. For each item, round_splittable places what is still missing.
// "Not shipped" is one more store.
Allocation round_by_thresholds(const RoundingInput& input, PieceOf piece_of);

}  // namespace domsolve

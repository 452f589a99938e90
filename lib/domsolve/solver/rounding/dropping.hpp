// The steps that the `profit` roundings share.
#pragma once

#include "domsolve/solver/rounding/published.hpp"

namespace domsolve {

// Draws each column with the probability (1 - ε) × share. Then drops all that comes from a store that is over stock in
// any item and, of an order that must ship whole, the rest with it.
Allocation draw_and_drop(const RoundingInput& input);

}  // namespace domsolve

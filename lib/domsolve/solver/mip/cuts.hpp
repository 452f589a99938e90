// Gomory's mixed-integer cuts, in integer arithmetic. Any whole multiples of rows add up to a congruence
//   Σ f_j x_j ≡ f_0 (mod D)
// over the distances x_j ≥ 0 of variables and row sums from their bounds, and then
//   Σ min(f_j (D - f_0), (D - f_j) f_0) x_j ≥ f_0 (D - f_0).
// The LP only suggests the multiples, so its errors cannot make a cut wrong.
#pragma once

#include "domsolve/solver/mip/relaxation.hpp"

namespace domsolve {

// Adds to the program cuts that the relaxation's solution breaks: from rows of its tableau, and from single rows such
// as stock, alone or with their links to packages, divided by one of their terms. They hold for every solution within
// the variables' bounds. Returns how many.
std::uint32_t add_cuts(IntegerProgram& program, Relaxation& relaxation, Budget& budget);

// Takes the cuts that do not bind out of both.
void drop_slack_cuts(IntegerProgram& program, Relaxation& relaxation);

}  // namespace domsolve

// The first stage of `cost`: the greatest fill, and the rows that hold the second stage to it.
#pragma once

#include "domsolve/solver/mip/budget.hpp"
#include "domsolve/solver/mip/program.hpp"

namespace domsolve {

struct FillStage {
  IntegerProgram at_fill;  // allows every plan with at least the solution's fill
  Real bound = 0;          // no plan has greater fill
};

// Raises the fill of `solution`. `known_bound` is a bound on fill that is already proven, or infinite.
FillStage maximise_fill(const Program& program, Values& solution, Real known_bound, Budget& budget);

// Whether a solution has as much fill as another. Only the lines in which they differ add any rounding.
bool reaches_fill(const Program& program, const Values& values, const Values& other);

}  // namespace domsolve

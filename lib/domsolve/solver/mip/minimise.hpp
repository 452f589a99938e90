#pragma once

#include "domsolve/solver/mip/parts.hpp"

namespace domsolve {

// Improves `solution`, which must be one, and returns a proven bound on the program's objective. The bound is within
// `tolerance` of the solution's objective, or the LP's precision, unless the budget ran out.
Real minimise(const IntegerProgram& program, Values& solution, Real tolerance, Budget& budget);

// Calls solve(position) for each part, with a share of the budget that leaves some for those after it.
void share_budget(const std::vector<ProgramPart>& parts, Budget& budget, const std::function<void(std::size_t)>& solve);

}  // namespace domsolve

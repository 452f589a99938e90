#pragma once

#include "domsolve/solver/mip/incumbent.hpp"

namespace domsolve {

// Branch and bound within the domain, for which `bound` is proven: best bound first, with a dive from each node taken.
// It returns with all of the domain set aside in the incumbent, also when the budget ran out.
void search_tree(const IntegerProgram& program, Relaxation& relaxation, Domain& domain, Real bound,
                 Incumbent& incumbent, Budget& budget);

}  // namespace domsolve

// Branch and bound on the whole integer program, for small batches. Its bounds do not rest on the LP solver's word.
#pragma once

#include <functional>

#include "domsolve/solver/mip/program.hpp"

namespace domsolve {

struct ExactLimits {
  double work = 1e9;                  // counted, not timed, so runs repeat; 1e9 is about a second
  double gap = 0;                     // stop at this relative gap
  double fill_bound = kInfinity;      // one already proven; saves the search for fill where the incumbent meets it
  std::function<bool()> should_stop;  // asked often, on the calling thread
};

struct ExactResult {
  Allocation allocation;          // keeps every rule, and is no worse than the incumbent
  double fill_bound = kInfinity;  // `cost` only: no plan has greater fill
  // `cost`: no plan with at least the allocation's fill costs less. `profit`: no plan earns more.
  double bound = 0;
  bool finished = false;  // fill is proven greatest, and the gap is reached
  double work = 0;        // spent
};

// The incumbent must keep every rule; it may be empty. With a scope, it and the result are of those orders alone.
// Where the program is a relaxation, the result may be dearer than the incumbent.
ExactResult solve_exactly(const Problem& problem, const Scope* scope, const Allocation& incumbent,
                          const ExactLimits& limits);

}  // namespace domsolve

// The best plan of a long order, by branch and bound on which sources send a package (Erlenkotter, 1978). For any value
// of each line's steps, up to the cost of leaving one out, no plan costs less than
//
//   sum of steps * value  +  sum over sources of min(0, fixed - sum over its offers of most * max(0, value - cost))
//
// Dual ascent finds the values. The bound is then taken from this formula, so it does not rest on the ascent.
#pragma once

#include "domsolve/check/proof_order.hpp"

namespace domsolve::proof {

struct Least {
  Real floor = 0;
  bool exact = true;  // some plan costs that
};

// Without the order's base or parcels, and before any allowance for rounding. `work` counts offers looked at.
Least least_by_search(const PricedOrder& order, std::int64_t work);

}  // namespace domsolve::proof

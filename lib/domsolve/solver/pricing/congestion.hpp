// The augmented Lagrangian (Hestenes, 1969; Rockafellar, 1973), as one order sees it. A limit with price p, stiffness r
// and excess load g is charged
//
//   (max(0, p + r g)^2 - p^2) / 2r
//
// so a unit costs p + r g: more on an overdrawn limit, and less on one that is left free. Orders then make room for
// one another within a pass, and need not wait for the price to move.
#pragma once

#include <algorithm>
#include <cstdint>

namespace domsolve {

struct LimitLoad {
  // Load less capacity, as the limit counts. It wraps beyond 64 bits, which can only misdirect a step.
  std::int64_t excess = 0;
  float stiffness = 1;  // r at a penalty of 1, for a unit or a package
  float depth = 0;      // from 0 for a limit that holds a line or two, towards 1 for one that holds very many
};

// What `amount` more pays, where all others leave that excess. The price is on top of a `base` that is paid elsewhere.
inline double congested_price(double price, double base, double stiffness, double excess, double amount) {
  const double last = price + stiffness * (excess + amount);
  const double zero = 0 * amount;  // given a plain 0, the compiler branches, and no processor could predict it
  const double paid_for = std::min(std::max((last + base) / stiffness, zero), amount);
  return paid_for * (last - 0.5 * stiffness * paid_for) - base * (amount - paid_for);
}

}  // namespace domsolve

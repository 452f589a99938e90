// The augmented Lagrangian (Hestenes, 1969; Rockafellar, 1973), as one order sees it. A limit with price p, stiffness r
// and excess load g is charged
//
//   (max(0, p + r g)^2 - p^2) / 2r
//
// so a unit costs p + r g: more on an overdrawn limit, and less on one that is left free. Orders then make room for
// one another within a pass, and need not wait for the price to move. With steps of penalty, a unit costs the sum over
// steps of
//
//   clamp(p - the level below + r * (load - free),  0,  the step's own penalty)
#pragma once

#include <algorithm>
#include <cstdint>

#include "domsolve/model/limit.hpp"

namespace domsolve {

struct LimitLoad {
  // Load less capacity, as the limit counts. It wraps beyond 64 bits, which can only misdirect a step.
  std::int64_t excess = 0;
  float stiffness = 1;  // r at a penalty of 1, for a unit or a package
  float depth = 0;      // from 0 for a limit that holds a line or two, towards 1 for one that holds very many

  // Without so much of it.
  [[nodiscard]] std::int64_t excess_less(std::int64_t own) const {
    return static_cast<std::int64_t>(static_cast<std::uint64_t>(excess) - own);
  }
};

// What `amount` more pays, where all others leave that excess. The price is on top of a `base` that is paid elsewhere.
inline double congested_price(double price, double base, double stiffness, double excess, double amount) {
  const double last = price + stiffness * (excess + amount);
  const double zero = 0 * amount;  // given a plain 0, the compiler branches, and no processor could predict it
  const double paid_for = std::min(std::max((last + base) / stiffness, zero), amount);
  return paid_for * (last - 0.5 * stiffness * paid_for) - base * (amount - paid_for);
}

// The same for any limit, with no base.
inline double congested_price(const Limit& limit, double price, double stiffness, std::int64_t excess, double amount) {
  const double load = limit.whole(static_cast<std::int64_t>(static_cast<std::uint64_t>(excess) + limit.most));
  double below = 0;
  double sum = 0;
  for (const Limit::Step& step : limit.steps) {
    const double beyond = load - limit.whole(step.free);
    if (price - below + stiffness * (beyond + amount) <= 0) return sum;
    if (price - step.level + stiffness * beyond >= 0) {
      sum += (step.level - below) * amount;
    } else {
      sum += congested_price(price - below, 0, stiffness, beyond, amount) -
             congested_price(price - step.level, 0, stiffness, beyond, amount);
    }
    below = step.level;
  }
  return limit.most == kUnlimited ? sum
                                  : sum + congested_price(price - below, 0, stiffness, limit.whole(excess), amount);
}

}  // namespace domsolve

// What a limit with steps of penalty can earn at a price.
#pragma once

#include <algorithm>
#include <span>

#include "domsolve/check/proof_sum.hpp"
#include "domsolve/model/batch.hpp"

namespace domsolve::proof {

// No less than the greatest of price * (load - least) - the steps' penalty, over loads from `least` to `most`. Price
// and penalties are for a load of `unit`. The function is concave, so it is greatest at an end or where a step begins.
inline Real most_earned(Real price, std::span<const PenaltyStep> steps, std::int64_t least, std::int64_t most,
                        std::int64_t unit) {
  const auto loss_at = [&](std::int64_t load) {
    LowerSum loss;
    loss += -price * static_cast<Real>(load - least) / static_cast<Real>(unit);
    for (const PenaltyStep& step : steps) {
      if (load > step.free) loss += step.penalty * static_cast<Real>(load - step.free) / static_cast<Real>(unit);
    }
    return loss.value();
  };
  Real loss = std::min(loss_at(least), loss_at(most));
  for (const PenaltyStep& step : steps) loss = std::min(loss, loss_at(std::clamp(step.free, least, most)));
  return -loss;
}

}  // namespace domsolve::proof

// From the worth of a holding at several levels of stock to a few steps of `keep`.
#pragma once

#include <span>
#include <vector>

#include "domsolve/model/batch.hpp"

namespace domsolve::nights {

// Replaces the values by the nearest ones, in weighted least squares, that never rise. No weights are equal ones.
// There are at most kMostTicks values.
void make_falling(std::span<float> values, std::span<const float> weights = {});

struct WorthCurve {
  Quantity stock = 0;
  std::span<float> worths;  // of one unit in each tick of that stock, from the last units to the first
  float tick = 1;           // in units
  float draw = 1;           // about how many units tonight may take: the fit is closest there
  float least_step = 0;     // smaller differences are not worth a step
};

// The nearest steps, from the most units down. Uses `worths` as scratch space.
std::vector<KeepStep> fit_steps(const WorthCurve& curve);

}  // namespace domsolve::nights

// One row that orders share: a size, and beyond parts of it either steps of penalty or a wall.
//
//   penalty(load) = the integral of level() from 0 to the load,   for a load up to `most`
//
// Loads are in the row's own counts: thousandths of a unit, packages or parcels. Levels and prices are for a whole one.
#pragma once

#include <algorithm>
#include <span>

#include "domsolve/util/quantity.hpp"

namespace domsolve {

struct Limit {
  // From a load of `free` to the next step's, each one more pays `level`. Both rise from step to step.
  struct Step {
    std::int64_t free = 0;
    double level = 0;
  };

  std::int64_t most = kUnlimited;  // the wall
  double counts = 1;               // in a whole one
  std::span<const Step> steps;     // all below the wall

  [[nodiscard]] double whole(std::int64_t load) const { return static_cast<double>(load) / counts; }
  [[nodiscard]] std::int64_t end_of(std::size_t step) const {
    return step + 1 < steps.size() ? steps[step + 1].free : most;
  }

  // What the penalty changes by with that much more, or less. Past the wall the last level goes on.
  [[nodiscard]] double added_penalty(std::int64_t load, std::int64_t amount) const {
    const std::int64_t low = std::min(load, load + amount);
    std::int64_t high = std::max(load, load + amount);
    double sum = 0;
    for (auto step = steps.rbegin(); step != steps.rend() && high > low; ++step) {
      if (step->free >= high) continue;
      sum += step->level * whole(high - std::max(low, step->free));
      high = step->free;
    }
    return amount < 0 ? -sum : sum;
  }
  [[nodiscard]] double penalty(std::int64_t load) const { return added_penalty(0, load); }

  // What one more pays at that load. It is infinite at the wall.
  [[nodiscard]] double level(std::int64_t load) const {
    if (load >= most) return kInfinity;
    double found = 0;
    for (const Step& step : steps) found = step.free <= load ? step.level : found;
    return found;
  }
  // No price outside these is of use to a bound.
  [[nodiscard]] double least_price() const { return steps.empty() || steps[0].free > 0 ? 0 : steps[0].level; }
  [[nodiscard]] double highest_price() const { return most < kUnlimited ? kInfinity : level(most - 1); }

  // The least and the greatest load at which price * load - penalty(load) is greatest.
  [[nodiscard]] std::int64_t least_load_at(double price) const {
    const auto step = std::ranges::find_if(steps, [price](const Step& each) { return each.level >= price; });
    return price <= 0 ? 0 : step == steps.end() ? most : step->free;
  }
  [[nodiscard]] std::int64_t load_at(double price) const {
    const auto step = std::ranges::find_if(steps, [price](const Step& each) { return each.level > price; });
    return step == steps.end() ? most : step->free;
  }
  // That greatest value, as a sum of terms of 0 or more.
  [[nodiscard]] double most_earned(double price) const {
    double sum = price * whole(steps.empty() ? most : steps[0].free);
    for (std::size_t step = 0; step < steps.size() && steps[step].level < price; ++step)
      sum += (price - steps[step].level) * whole(end_of(step) - steps[step].free);
    return sum;
  }
};

}  // namespace domsolve

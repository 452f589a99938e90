#pragma once

#include <cmath>

#include "domsolve/check/proof.hpp"
#include "domsolve/model/errors.hpp"

namespace domsolve {

// Throws InternalError if `rival`, a valid plan for the same batch and model, beats a bound of `plan`.
inline void check_bounds(const Batch& batch, const Plan& plan, const Metrics& rival) {
  if (plan.metrics.units_oversold > 0 || rival.units_oversold > 0) return;
  const auto above = [&rival](double a, double b) {
    return a - b > 1e-4 + 1e-7 * std::abs(b) + 1e-12 * (std::abs(rival.cost) + std::abs(rival.revenue) + rival.penalty);
  };
  const Metrics& proven = plan.metrics;
  const Objective objective = plan.model.objective;
  const double value = rival.objective(objective);
  const auto beats = [&](double bound) {
    return objective == Objective::profit ? above(value, bound) : rival.fill >= proven.fill && above(bound, value);
  };
  if (proven.fill_bound && above(rival.fill, *proven.fill_bound)) throw InternalError("a plan beats the bound on fill");
  if (proven.bound && beats(*proven.bound)) throw InternalError("a plan beats the bound");
  if (plan.prices && beats(bound_from_prices(batch, plan, *plan.prices).bound)) {
    throw InternalError("a plan beats the bound that check derives from the prices");
  }
}

}  // namespace domsolve

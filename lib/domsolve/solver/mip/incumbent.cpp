#include "domsolve/solver/mip/incumbent.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace domsolve {
namespace {

Real common_unit_of_costs(const IntegerProgram& program) {
  std::int64_t unit = 0;
  for (const Variable& variable : program.variables) {
    if (variable.cost != std::round(variable.cost) || std::abs(variable.cost) > static_cast<double>(kUnlimited))
      return 0;
    unit = std::gcd(unit, static_cast<std::int64_t>(variable.cost));
  }
  return Real(unit);
}

}  // namespace

Incumbent::Incumbent(const IntegerProgram& program, Values& solution, Real tolerance)
    : program_(program), solution_(solution), tolerance_(tolerance), grain_(common_unit_of_costs(program)) {
  measure();
}

void Incumbent::measure() {
  constexpr Real kNoiseOfValue = 1e-12L;
  constexpr Real kLeastNoise = 1e-10L;
  value_ = program_.objective(solution_);
  noise_ = kLeastNoise + kNoiseOfValue * program_.turnover(solution_);
}

Real Incumbent::rounded_up(Real bound) const { return grain_ > 0 ? std::ceil(bound / grain_) * grain_ : bound; }

void Incumbent::offer(const std::vector<double>& point) {
  Values nearest(point.size());
  std::ranges::transform(point, nearest.begin(), [](double value) { return std::llround(value); });
  if (program_.objective(nearest) >= value_ || !program_.allows(nearest)) return;
  solution_ = std::move(nearest);
  measure();
}

void Incumbent::fix_by_reduced_costs(const Relaxation& relaxation, Real bound, Domain& domain, bool keep_solution) {
  const Real room = rounded_up(value_ - tolerance()) - grain_ - bound;
  if (room < 0) return;
  for (std::uint32_t variable = 0; variable < solution_.size(); ++variable) {
    const auto [lower, upper] = domain[variable];
    const Real cost = relaxation.reduced_costs()[variable];
    if (std::abs(cost) * Real(upper - lower) <= room) continue;
    auto steps = static_cast<std::int64_t>(room / std::abs(cost));
    if (keep_solution) steps = std::max(steps, cost > 0 ? solution_[variable] - lower : upper - solution_[variable]);
    if (steps >= upper - lower) continue;
    set_aside(bound + std::abs(cost) * Real(steps + 1));
    domain.narrow({variable, cost > 0 ? Interval{lower, lower + steps} : Interval{upper - steps, upper}});
  }
}

}  // namespace domsolve

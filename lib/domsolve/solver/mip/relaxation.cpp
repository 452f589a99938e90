#include "domsolve/solver/mip/relaxation.hpp"

#include <algorithm>
#include <cmath>

namespace domsolve {
namespace {

constexpr double kWorkPerEntry = 25;  // outside CLP
constexpr double kTableauWorkPerRow = 10;

// Scaling by a power of two loses nothing.
double power_of_two_near(double value) {
  constexpr int kWidest = 200;
  return std::ldexp(1, std::clamp(std::ilogb(value), -kWidest, kWidest));
}

// The largest cost goes far from both CLP's tolerance and its limits, and higher where the smallest would be lost.
double cost_scale(const IntegerProgram& program) {
  constexpr double kUsualLargest = 65'536;
  constexpr double kHighestLargest = 1e11;
  double smallest = kInfinity;
  double largest = 0;
  for (const Variable& variable : program.variables) {
    if (variable.cost != 0) smallest = std::min(smallest, std::abs(variable.cost));
    largest = std::max(largest, std::abs(variable.cost));
  }
  return largest == 0 ? 1 : power_of_two_near(std::clamp(largest / smallest, kUsualLargest, kHighestLargest) / largest);
}

double row_scale(std::span<const Term> terms) {
  double smallest = kInfinity;
  double largest = 1;
  for (const Term& term : terms) {
    smallest = std::min(smallest, std::abs(static_cast<double>(term.coefficient)));
    largest = std::max(largest, std::abs(static_cast<double>(term.coefficient)));
  }
  return 1 / power_of_two_near(std::sqrt(std::min(smallest, largest) * largest));
}

}  // namespace

Relaxation::Relaxation(const IntegerProgram& program, Budget& budget)
    : program_(program),
      budget_(budget),
      cost_scale_(cost_scale(program)),
      values_(program.variables.size()),
      reduced_costs_(values_.size()),
      magnitudes_(values_.size()) {
  SparseVectors columns;
  for (const auto& [lower, upper, cost] : program.variables) {
    columns.close(static_cast<double>(lower), static_cast<double>(upper), cost * cost_scale_);
    loaded_.push_back({lower, upper});
  }
  simplex_.set_scaling(false);
  simplex_.perturb_from_start();
  simplex_.add_columns(columns);
  load_new_rows();
}

void Relaxation::load_new_rows() {
  SparseVectors rows;
  for (const Row& row : std::span(program_.rows).subspan(row_scales_.size())) {
    const double scale = row_scales_.emplace_back(row_scale(program_.terms_of(row)));
    for (const Term& term : program_.terms_of(row))
      rows.add(term.variable, scale * static_cast<double>(term.coefficient));
    rows.close(row.has_lower() ? scale * static_cast<double>(row.lower) : -kInfinity,
               row.has_upper() ? scale * static_cast<double>(row.upper) : kInfinity);
  }
  simplex_.add_rows(rows);
  budget_.spend(kWorkPerEntry * program_.size());
}

void Relaxation::remove_rows(const std::vector<int>& rows) {
  simplex_.remove_rows(rows);
  for (const int row : rows) row_scales_[row] = 0;
  std::erase(row_scales_, 0.0);
}

Real Relaxation::solve(const Domain& domain, int iterations) {
  for (std::uint32_t variable = 0; variable < loaded_.size(); ++variable) {
    if (loaded_[variable] == domain[variable]) continue;
    const auto [lower, upper] = loaded_[variable] = domain[variable];
    simplex_.set_column_bounds(variable, static_cast<double>(lower), static_cast<double>(upper));
  }
  // A stalled solve must not use up the budget.
  const double most = std::min<double>(iterations, 1000 + program_.size());
  const SimplexStatus status = simplex_.dual(
      {static_cast<int>(most), [this] { return budget_.exhausted() || simplex_.work() > budget_.left(); }});
  budget_.spend(simplex_.work() + kWorkPerEntry * program_.size());
  optimal_ = status == SimplexStatus::optimal;
  for (std::uint32_t variable = 0; variable < values_.size(); ++variable) {
    const auto [lower, upper] = domain[variable];
    values_[variable] = std::clamp(simplex_.values()[variable], static_cast<double>(lower), static_cast<double>(upper));
  }
  if (status == SimplexStatus::infeasible && proves_infeasible(domain)) return kInfinity;
  return bound_from(simplex_.duals(), 1 / cost_scale_, true, domain);
}

// With no costs every solution is worth 0, so a bound above 0 shows that there is none.
bool Relaxation::proves_infeasible(const Domain& domain) {
  const std::vector<double> ray = simplex_.infeasibility_ray();
  return !ray.empty() && (bound_from(ray, -1, false, domain) > 0 || bound_from(ray, 1, false, domain) > 0);
}

Real Relaxation::bound_from(std::span<const double> multipliers, double factor, bool with_costs, const Domain& domain) {
  // Twice the error of the longest chain of operations, as a share of the magnitude of what it adds up.
  const Real error = 2 * Real(2 * multipliers.size() + values_.size() + 4) * std::numeric_limits<Real>::epsilon();
  Real bound = 0;
  Real magnitude = 0;
  for (std::uint32_t variable = 0; variable < values_.size(); ++variable) {
    reduced_costs_[variable] = with_costs ? program_.variables[variable].cost : 0;
    magnitudes_[variable] = std::abs(reduced_costs_[variable]);
  }
  for (std::size_t index = 0; index < multipliers.size(); ++index) {
    const Row& row = program_.rows[index];
    if (multipliers[index] == 0) continue;
    const Real multiplier = Real(multipliers[index]) * factor * row_scales_[index];
    if (!(multiplier > 0 ? row.has_lower() : row.has_upper())) continue;
    const Real part = multiplier * Real(multiplier > 0 ? row.lower : row.upper);
    bound += part;
    magnitude += std::abs(part);
    for (const auto& [variable, coefficient] : program_.terms_of(row)) {
      const Real share = multiplier * Real(coefficient);
      reduced_costs_[variable] -= share;
      magnitudes_[variable] += std::abs(share);
    }
  }
  // A variable that is surely best left at 0 adds no error, however dear it is.
  for (std::uint32_t variable = 0; variable < values_.size(); ++variable) {
    const auto [lower, upper] = domain[variable];
    const Real least = reduced_costs_[variable] - error * magnitudes_[variable];
    const Real most = reduced_costs_[variable] + error * magnitudes_[variable];
    const auto least_at = [&](std::int64_t value) { return Real(value) * (value > 0 ? least : most); };
    const Real part = std::min(least_at(lower), least_at(upper));
    bound += part;
    magnitude += std::abs(part);
    reduced_costs_[variable] = std::clamp<Real>(0, least, most);
  }
  bound -= error * magnitude;
  return std::isfinite(bound) ? bound : -Real(kInfinity);
}

std::vector<RowMix> Relaxation::tableau_rows(std::span<const std::uint32_t> variables) {
  constexpr double kNoise = 1e-10;
  std::vector<RowMix> mixes;
  if (variables.empty()) return mixes;
  simplex_.inverse_rows(variables, [&](std::span<const double> multipliers) {
    RowMix& mix = mixes.emplace_back();
    for (std::uint32_t row = 0; row < multipliers.size(); ++row) {
      if (std::abs(multipliers[row]) > kNoise) mix.emplace_back(row, multipliers[row] * row_scales_[row]);
    }
  });
  budget_.spend(simplex_.work() + kTableauWorkPerRow * static_cast<double>(row_scales_.size() * mixes.size()));
  return mixes;
}

}  // namespace domsolve

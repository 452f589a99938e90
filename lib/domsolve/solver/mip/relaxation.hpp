// The LP relaxation of a program. CLP only suggests multipliers: each bound is recomputed from them here, as
//   Σ over rows of multiplier × limit + Σ over variables of the least reduced cost × value within the domain,
// less a margin for rounding. That holds for any multipliers (Neumaier and Shcherbina), so a wrong answer of CLP's can
// only weaken it.
#pragma once

#include "domsolve/solver/lp/simplex.hpp"
#include "domsolve/solver/mip/domain.hpp"

namespace domsolve {

// Multipliers of some rows, in the program's own scale.
using RowMix = std::vector<std::pair<std::uint32_t, double>>;

class Relaxation {
 public:
  Relaxation(const IntegerProgram& program, Budget& budget);

  // Returns a proven bound on the objective within the domain: infinite if it is proven to hold no solution.
  Real solve(const Domain& domain, int iterations = std::numeric_limits<int>::max());

  // Of the last solve. A variable's reduced cost is what the bound rises by for each step from its cheaper end.
  [[nodiscard]] bool optimal() const { return optimal_; }
  [[nodiscard]] const std::vector<double>& values() const { return values_; }
  [[nodiscard]] const std::vector<Real>& reduced_costs() const { return reduced_costs_; }
  [[nodiscard]] bool is_slack(std::uint32_t row) const { return simplex_.row_is_basic(row); }
  // For each of these variables that is basic, the mix of rows that gives its row of the tableau.
  std::vector<RowMix> tableau_rows(std::span<const std::uint32_t> variables);

  [[nodiscard]] Basis basis() const { return simplex_.basis(); }
  void restore(const Basis& basis) { simplex_.restore(basis); }

  // Follow the same change to the program.
  void load_new_rows();
  void remove_rows(const std::vector<int>& rows);

 private:
  Real bound_from(std::span<const double> multipliers, double factor, bool with_costs, const Domain& domain);
  bool proves_infeasible(const Domain& domain);

  const IntegerProgram& program_;
  Budget& budget_;
  Simplex simplex_;
  double cost_scale_;               // CLP's costs are the program's times this
  std::vector<double> row_scales_;  // likewise its rows
  std::vector<Interval> loaded_;    // the bounds that CLP has
  std::vector<double> values_;
  std::vector<Real> reduced_costs_;
  std::vector<Real> magnitudes_;  // of the terms of each
  bool optimal_ = false;
};

}  // namespace domsolve

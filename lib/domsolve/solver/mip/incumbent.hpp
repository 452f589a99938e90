#pragma once

#include "domsolve/solver/mip/relaxation.hpp"

namespace domsolve {

// The best solution of a program so far, and the least bound of all that the search has set aside. Once everything is
// set aside, finished or not, bound() is proven for the whole program.
class Incumbent {
 public:
  // `solution` must be one, and is improved in place. Solutions less than `tolerance` better are not sought.
  Incumbent(const IntegerProgram& program, Values& solution, Real tolerance);

  // Takes the nearest integers, if they are a better solution.
  void offer(const std::vector<double>& point);

  [[nodiscard]] bool rules_out(Real bound) const { return rounded_up(bound) >= value_ - tolerance(); }
  void set_aside(Real bound) { least_set_aside_ = std::min(least_set_aside_, rounded_up(bound)); }
  // Sets aside the values that the last solve's reduced costs rule out, but with keep_solution never the solution's.
  void fix_by_reduced_costs(const Relaxation& relaxation, Real bound, Domain& domain, bool keep_solution);

  [[nodiscard]] Real value() const { return value_; }
  [[nodiscard]] Real bound() const { return std::min(value_, least_set_aside_); }

 private:
  [[nodiscard]] Real tolerance() const { return std::max(tolerance_, noise_); }
  [[nodiscard]] Real rounded_up(Real bound) const;
  void measure();

  const IntegerProgram& program_;
  Values& solution_;
  Real tolerance_;
  Real grain_;  // every solution's objective is a multiple of it; 0 if costs have no such unit
  Real value_ = 0;
  Real noise_ = 0;  // the least gap that the LP's precision can close
  Real least_set_aside_ = kInfinity;
};

}  // namespace domsolve

// Reliability branching: a variable is judged by what branching on it has gained before, and tried out until that
// record is long enough.
#pragma once

#include <array>

#include "domsolve/solver/mip/incumbent.hpp"

namespace domsolve {

struct Branch {
  BoundChange change;
  Real bound = 0;       // proven for the child
  double distance = 0;  // that the variable must move, or 0 where the LP says nothing
  bool up = false;
};

class Brancher {
 public:
  Brancher(const IntegerProgram& program, Relaxation& relaxation, Domain& domain, Incumbent& incumbent, Budget& budget);

  // Two children that share the domain between them, the more promising first. Some variable must be open.
  // `point` and `basis` are those of the node's LP.
  std::array<Branch, 2> choose(const std::vector<double>& point, const Basis& basis, Real bound);
  void record(const Branch& branch, Real gain);

 private:
  struct Record {
    double gain = 0;  // for each unit of distance, added up
    int count = 0;
  };

  [[nodiscard]] double expected_gain(const Branch& branch) const;
  [[nodiscard]] std::array<Branch, 2> around(std::uint32_t variable, double value, Real bound) const;
  [[nodiscard]] std::array<Branch, 2> without_fraction(const std::vector<double>& point, Real bound) const;
  [[nodiscard]] bool may_try_out() const;
  void try_out(Branch& branch, const Basis& basis);

  Relaxation& relaxation_;
  Domain& domain_;
  Incumbent& incumbent_;
  Budget& budget_;
  std::vector<std::array<Record, 2>> records_;  // by variable: down, up
  std::array<Record, 2> overall_;
  double spent_before_ = budget_.spent;
  double trial_work_ = 0;
};

}  // namespace domsolve

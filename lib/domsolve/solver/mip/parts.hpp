// Simplifies a program and takes it apart where no row ties its variables together.
#pragma once

#include "domsolve/solver/mip/domain.hpp"

namespace domsolve {

struct ProgramPart {
  IntegerProgram program;
  std::vector<std::uint32_t> origins;  // each variable's index in the whole

  [[nodiscard]] Values take(const Values& whole) const;
  void put(const Values& part, Values& whole) const;
};

// The variables that the domain leaves open, smallest part first, without the rows that can no longer be broken.
// The domain must allow a solution.
std::vector<ProgramPart> independent_parts(const IntegerProgram& program, const Domain& domain);

// Fixes each variable at a bound that no row and no cost speaks against, and moves `solution` along.
// With only_costless, variables that have a cost stay open, so every value of theirs keeps a solution that had one.
// Returns whether it fixed any.
bool fix_unopposed(const IntegerProgram& program, Domain& domain, Values& solution, bool only_costless);

}  // namespace domsolve

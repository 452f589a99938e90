#pragma once

#include <ostream>

#include "domsolve/solver/mip/program.hpp"

namespace domsolve {

// What the written program asks for. docs/exact.md lists its names.
struct MpsGoal {
  bool maximize_fill = false;  // instead of the program's own objective
  double min_fill = 0;
};

// In free MPS, always to be minimised. Names hold positions in the batch, never ids, so any id is safe.
void write_mps(std::ostream& out, const Batch& batch, const Program& program, const MpsGoal& goal);

}  // namespace domsolve

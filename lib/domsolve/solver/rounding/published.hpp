// One function, in one file, for each rounding of the paper. round_by_paper picks among them.
#pragma once

#include "domsolve/solver/rounding/rounding.hpp"

namespace domsolve {

struct RoundingInput {
  const Batch& batch;
  const Model& model;
  double epsilon = 0;
  const FractionalPlan& plan;
};

// Each leaves the report's worst_load_ratio to the caller.
Rounded partial_resampling(const RoundingInput& input);  // cost, none
Rounded algorithm_2_1(const RoundingInput& input);       // cost, lines
Rounded algorithm_2_2(const RoundingInput& input);       // cost, units
Rounded algorithm_3_1(const RoundingInput& input);       // profit, none
Rounded algorithm_3_2(const RoundingInput& input);       // profit, lines
Rounded remark_1(const RoundingInput& input);            // profit, lines, whole orders
Rounded profit_by_units(const RoundingInput& input);     // profit, units

}  // namespace domsolve

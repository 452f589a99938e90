#pragma once

#include "domsolve/model/batch.hpp"

namespace domsolve {

// Limits that no route of the batch can pass, found without looking at any order.
struct CostRange {
  double cheapest_unit = 0;  // 0 or less
  double dearest_unit = 0;
  double dearest_package = 0;
};

CostRange cost_range(const Batch& batch);

}  // namespace domsolve

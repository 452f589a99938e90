// An earlier plan and its prices, in the indices of a batch that may have changed since.
#pragma once

#include <optional>

#include "domsolve/model/allocation.hpp"
#include "domsolve/model/stored_plan.hpp"

namespace domsolve {

// Nothing here is trusted: the picks may break any rule, and the prices be anything.
struct Start {
  Allocation picks;
  std::optional<PriceList> prices;
};

// Leaves out whatever names a store, order, line or item that the batch lacks.
Start match_start(const Batch& batch, const StoredPlan& stored);

}  // namespace domsolve

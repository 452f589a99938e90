#pragma once

#include "domsolve/model/batch.hpp"

namespace domsolve {

// Sets each line's assigned_store as a simple order system would: line by line, to a store that the order already
// uses, or else to the nearest, among those that may serve it and have enough left. Such a system knows nothing of
// capacities or of an order's limit on packages, so some assignments may be invalid.
void assign_nearest_stores(Batch& batch);

}  // namespace domsolve

// Carries a plan's choice of stores over to a batch that may have changed since.
#pragma once

#include "domsolve/import/tables/findings.hpp"
#include "domsolve/model/batch.hpp"
#include "domsolve/model/stored_plan.hpp"

namespace domsolve {

// For each line, the store that shipped most of it, or kNone. A line is the plan's line of the same order, id and item.
// Failing that it is any other of that order and item, since ids that are positions shift when a line goes.
IndexedVector<LineIndex, StoreIndex> stores_in_plan(const Batch& batch, const StoredPlan& plan, Findings& findings);

}  // namespace domsolve

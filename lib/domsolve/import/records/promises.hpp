// An order whose promise can no longer be kept must still ship.
#pragma once

#include "domsolve/import/tables/findings.hpp"
#include "domsolve/import/tables/table.hpp"
#include "domsolve/model/batch.hpp"

namespace domsolve {

// Of the orders whose max_days came from a date or a method, and which no store that has their items can meet. Under
// services such an order gets a late_penalty above any price, so that it goes the fastest way. Under rates its
// max_days becomes the least that can be met. The batch must have been built from this table.
void relax_broken_promises(Batch& batch, const Table& orders, Findings& findings);

}  // namespace domsolve

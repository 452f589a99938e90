// The stock that is free to ship, where it is, and from which day.
#pragma once

#include "domsolve/import/tables/source.hpp"
#include "domsolve/import/tables/table.hpp"

namespace domsolve {

// Before the numbers of one file are settled. Leaves "no" in the column `counted` where the shop does not count an
// item, and "parent" where a variant draws on its product's stock. Both have a quantity of 0.
void mark_uncounted_stock(Table& inventory);

// After. Without a horizon, stock that is yet to arrive counts as none.
void settle_stock(Table& inventory, std::optional<int> horizon_days, const TableOptions& options,
                  const ReadContext& context);

}  // namespace domsolve

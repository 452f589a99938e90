// Rate cards that would price a package otherwise than their author thinks.
#pragma once

#include "domsolve/import/tables/findings.hpp"
#include "domsolve/import/tables/table.hpp"
#include "domsolve/model/batch.hpp"

namespace domsolve {

// Of one file of rates or lanes: no column of costs, or a row with none.
void warn_of_free_rates(const Table& rates, Findings& findings);

// A rate is never reached if an earlier one fits whenever it does.
void warn_of_unreachable_rates(const Batch& batch, const Table& rates, Findings& findings);

// Under rates that charge by weight. The builder does the same for services.
void warn_of_items_without_weight(const Batch& batch, const Table& items, Findings& findings);

}  // namespace domsolve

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

// A shop's export names each order's shipping method whether or not the rates or services know of any. Spells the
// methods as `offered` does. If the user has not named the column and none is `chosen_by_name`, they are dropped.
void match_methods(Table& orders, const std::vector<std::string>& offered, bool chosen_by_name, Findings& findings);

}  // namespace domsolve

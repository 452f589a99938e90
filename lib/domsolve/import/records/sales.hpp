// What the stores sold over the counter, as history.
#pragma once

#include "domsolve/import/records/tables.hpp"
#include "domsolve/import/tables/source.hpp"

namespace domsolve {

// Of one file, once its numbers are settled. Leaves each date as a day, and drops returns.
void settle_sales(Table& sales, const TableOptions& options, const ReadContext& context);

// Makes each sale an order with the tag "walk-in" and one free lane, to its store.
void add_sales_as_orders(Tables& tables);

}  // namespace domsolve

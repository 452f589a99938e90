#pragma once

#include "domsolve/import/tables/source.hpp"
#include "domsolve/import/tables/table.hpp"

namespace domsolve {

// A store's closed days may be numbers, dates or days of the week. This leaves only numbers, within the horizon.
void count_closed_days(Table& stores, int horizon_days, const TableOptions& options, const ReadContext& context);

}  // namespace domsolve

// The days on which stores are closed and carriers rest.
#pragma once

#include "domsolve/import/records/tables.hpp"
#include "domsolve/import/tables/source.hpp"

namespace domsolve {

// Closed and idle days may be numbers, dates or days of the week. This leaves only numbers: within the horizon, or
// where a service counts working days, as far ahead as a promise or a parcel reaches. Throws InputError.
void count_days_off(Tables& tables, int horizon_days, const TableOptions& of_stores, const TableOptions& of_services,
                    const ReadContext& context);

}  // namespace domsolve

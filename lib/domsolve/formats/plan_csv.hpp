// A plan as a table for a spreadsheet or a warehouse system. docs/tools.md lists the columns.
#pragma once

#include <iosfwd>

#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve {

// Writes a row for each shipped and each unfulfilled line, order by order, as UTF-8 with a byte-order mark.
// In version 2, a line has a row for each parcel that it is in.
// An id that a spreadsheet would run as a formula gets an apostrophe in front.
void write_plan_csv(std::ostream& out, const Batch& batch, const Plan& plan);

}  // namespace domsolve

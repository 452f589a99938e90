// One file to a table of text: the rows below its header that are not ruled out.
#pragma once

#include "domsolve/import/tables/source.hpp"
#include "domsolve/import/tables/table.hpp"

namespace domsolve {

// Faults in cells go to the findings, and one that ends the reading is thrown as an InputError.
// A store that a layout rules out is kept as not enabled, and such an item as one that does not ship.
Table read_table(const SourceFile& file, const Sheet& sheet, const TableOptions& options, const ReadContext& context);

}  // namespace domsolve

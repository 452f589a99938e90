// The places that the rows of a zone chart are for.
#pragma once

#include "domsolve/import/tables/source.hpp"
#include "domsolve/import/tables/table.hpp"

namespace domsolve {

// Such as "*", "Other" and "Rest of World".
bool is_catch_all(std::string_view cell);

// Leaves one range of postcodes, one region and one country in each row, or none for any. Throws InputError for a cell
// that is not understood as a whole.
void read_destinations(Table& zones, const ReadContext& context);

}  // namespace domsolve

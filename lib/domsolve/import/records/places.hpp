// The coordinates of stores and orders, and which parts of their addresses go into the batch.
#pragma once

#include "domsolve/import/postcodes/locator.hpp"
#include "domsolve/import/records/tables.hpp"

namespace domsolve {

// Looks for places only where they are of use, and keeps addresses only where they are of use or the user has named
// them, so that a file with a column "Country" does not need version 2 for that.
void settle_places(Tables& tables, Locator& locator, const ReadContext& context);

}  // namespace domsolve

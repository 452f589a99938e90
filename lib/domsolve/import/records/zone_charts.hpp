// A carrier's zone chart, as it is published, made into one row for each zone and range of postcodes.
#pragma once

#include "domsolve/import/tables/source.hpp"
#include "domsolve/import/tables/table.hpp"

namespace domsolve {

// Before the numbers of one file are settled. Afterwards each row names one of the context's services, or none for all.
void tidy_zone_chart(Table& zones, const SourceFile& file, const ReadContext& context);

}  // namespace domsolve

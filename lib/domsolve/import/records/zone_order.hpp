// The first row of a chart that holds counts, but people list a wide range first and its exceptions after it.
#pragma once

#include "domsolve/import/tables/findings.hpp"
#include "domsolve/import/tables/table.hpp"

namespace domsolve {

// Of all charts together. Moves a row that could never count ahead of those that hide it, and warns of two rows that
// say different things of the same places.
void uncover_hidden_rows(Table& zones, Findings& findings);

}  // namespace domsolve

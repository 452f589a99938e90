// The sides and weights of items and cartons.
#pragma once

#include "domsolve/import/tables/findings.hpp"
#include "domsolve/import/tables/table.hpp"

namespace domsolve {

// Before the numbers of one file are settled: takes a size such as "30 x 20 x 10 cm" apart, and puts the unit from a
// column of units after each weight and length.
void tidy_sizes(Table& table, Findings& findings);

// Three sides give an item its size_cm where sides matter, and otherwise its volume.
void settle_item_sizes(Table& items, bool sides_matter, Findings& findings);

// Throws InputError unless each has three sides.
void settle_cartons(Table& cartons, Findings& findings);

}  // namespace domsolve

// The weights and sizes of products, and their ids across files.
#pragma once

#include "domsolve/import/tables/findings.hpp"
#include "domsolve/import/tables/table.hpp"

namespace domsolve {

// Before the numbers of one file are settled: puts the unit from a column of units after each weight and length.
void attach_units(Table& items);

// After: fills in what a variant has from its parent, works out volumes, and in a known layout drops repeated ids.
void settle_items(Table& items, Findings& findings);

// Odoo shows a product as "[MUG] Mug" in one export and as "MUG" in another. This respells a column of items as
// `known` has them.
void respell_items(Table& table, std::string_view column, const Table& known);

// Gift cards, downloads and services.
void drop_lines_that_need_no_shipping(Table& orders, const Table& items, Findings& findings);

}  // namespace domsolve

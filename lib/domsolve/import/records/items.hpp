// Products, and their ids across files.
#pragma once

#include "domsolve/import/records/tables.hpp"
#include "domsolve/import/tables/findings.hpp"

namespace domsolve {

// Of a table whose layout names a title and options: makes the title that of the variant, as in "Mug - Blue / Large".
void name_variants(Table& table);
// After that: a variant with no SKU goes by that name, as the lines of its orders do.
void fall_back_on_names(Table& table);
// Once all tables are read: those rows stay only if some line goes by their name.
void drop_unwanted_without_skus(Tables& tables);

// Once the numbers of one file are settled: fills in what a variant has from its parent, and in a known layout drops
// repeated ids.
void settle_items(Table& items, Findings& findings);

// Odoo shows a product as "[MUG] Mug" in one export and as "MUG" in another. This respells a column of items as
// the column `item` of `known` has them.
void respell_items(Table& table, std::string_view column, const Table& known);

// Takes gift cards, downloads and services out of the orders, the sales and the kits.
void drop_what_needs_no_shipping(Tables& tables, Findings& findings);

}  // namespace domsolve

// The stock that is free to ship, where it is, and from which day.
#pragma once

#include "domsolve/import/tables/source.hpp"
#include "domsolve/import/tables/table.hpp"

namespace domsolve {

// Of one file, once its numbers are settled. Without a horizon, stock that is yet to arrive counts as none.
void settle_stock(Table& inventory, bool has_horizon, const TableOptions& options, const ReadContext& context);

// Gives the stock of "WH/Stock/Shelf 1" to the store "WH".
void gather_bins(Table& inventory, const ReadContext& context);

// Some systems take an order's units off the stock when it is placed. Planning that order would take them again.
void restore_ordered_units(Table& inventory, const Table& orders, Findings& findings);

// Makes pieces of an order's dozens or boxes where the stock is in pieces, and warns of units that cannot be compared.
void match_units(Table& orders, const Table& inventory, Findings& findings);

}  // namespace domsolve

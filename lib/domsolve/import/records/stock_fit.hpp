// Holds the stock against the stores that have it and the orders that want it.
#pragma once

#include "domsolve/import/records/tables.hpp"
#include "domsolve/import/tables/source.hpp"

namespace domsolve {

// Gives the stock of "WH/Stock/Shelf 1" to the store "WH", but not that of "WH/Quarantine".
void gather_bins(Tables& tables, const ReadContext& context);

// Makes pieces of an order's dozens or boxes where the stock is in pieces, and warns of units that cannot be compared.
void match_units(Table& orders, const Table& inventory, Findings& findings);

// Some systems take an order's units off the stock when it is placed, and planning that order would take them again.
// An item that the shop does not count gets as much as is ordered. Warns of variants that share an ordered SKU.
void fit_stock_to_orders(Tables& tables, Findings& findings);

}  // namespace domsolve

// What is still to ship of the rows of one orders file, and by when.
#pragma once

#include "domsolve/import/tables/source.hpp"
#include "domsolve/import/tables/table.hpp"

namespace domsolve {

// A known layout has rows that are no lines: notes, sections and charges.
void drop_rows_without_items(Table& orders, Findings& findings);

// Of orders or sales: a price from the total of a line that has none.
void find_prices(Table& orders);

// For each row, how many of the stock's units one of its own is. Changes its quantity and its price.
void convert_lines(Table& orders, const std::vector<double>& pieces);

// Once its numbers are settled. Leaves the open quantity in pieces, the price of one, max_days, priority and
// the day on which each order was placed.
void settle_orders(Table& orders, bool oldest_first, const TableOptions& options, const ReadContext& context);

// Exports that overlap would have such an order shipped twice.
void warn_of_orders_in_several_files(const Table& orders, const std::vector<std::uint32_t>& file_starts,
                                     Findings& findings);

}  // namespace domsolve

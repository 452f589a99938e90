// The cells of one file's table, respelled as the batch builder takes them.
#pragma once

#include "domsolve/import/tables/source.hpp"
#include "domsolve/import/tables/table.hpp"

namespace domsolve {

// Makes every number plain ("-1234.5") and in the batch's unit, and every boolean "true" or "false", and drops a last
// row of totals. A number such as 1,234 follows --decimal, or else the numbers around it that can be read in only one
// way; with neither it is a fault. Dates are left as they are.
void settle_values(Table& table, const TableOptions& options, Findings& findings);

// The same for a value of --set, which has a decimal point whatever the file has.
std::string settled_default(const Column& column, const std::string& value);

// Whether a cell of a column of days is to be read as a date.
bool is_dated(const Table& table, std::uint32_t row, std::size_t column);

// Makes every date of a column the number of days from today. The order of day and month follows --dates, or else the
// dates that can be read in only one way; with neither it is a fault. Returns which rows had a date.
std::vector<bool> settle_dates(Table& table, std::size_t column, const TableOptions& options,
                               const ReadContext& context);

}  // namespace domsolve

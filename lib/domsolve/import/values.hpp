// The cells of a table, respelled as the batch builder takes them.
#pragma once

#include "domsolve/import/table.hpp"

namespace domsolve {

// Makes every number plain ("-1234.5") and every boolean "true" or "false", and drops a last row of totals.
// A number such as 1,234 follows `decimal`, or else the numbers around it that can be read in only one way; with
// neither it is an InputError.
void settle_values(Table& table, std::optional<DecimalMark> decimal, WarningLog& warnings);

}  // namespace domsolve

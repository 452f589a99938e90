// Makes every row of a tariff a band with its greatest weight and its whole price.
#pragma once

#include "domsolve/import/tables/findings.hpp"
#include "domsolve/import/tables/table.hpp"

namespace domsolve {

// Of one file, once its numbers are settled. Turns least weights into greatest ones, spells out a price for each
// further step of weight, and warns of prices that cannot all be meant.
void settle_bands(Table& tariff, Findings& findings);

}  // namespace domsolve

// Holds the conditions of the zone charts against the orders' addresses.
#pragma once

#include "domsolve/import/postcodes/locator.hpp"
#include "domsolve/import/records/tables.hpp"

namespace domsolve {

// Of the columns "Region" and "State", keeps the one that the charts speak of. Keeps a chart of postcodes that names no
// country from taking foreign ones for its own. Warns of conditions that no order could meet.
void fit_charts_to_orders(Tables& tables, Locator& locator, const ReadContext& context);

// The code of the one country that the stores name or show by their postcodes, or empty.
std::string country_of_stores(const Table& stores);

}  // namespace domsolve

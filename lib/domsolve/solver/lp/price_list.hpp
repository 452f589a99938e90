// Between the solver's dense prices and the sparse list that a plan carries.
#pragma once

#include "domsolve/model/plan.hpp"
#include "domsolve/solver/lp/rows.hpp"

namespace domsolve {

// The list proves at least the bound that the rows' prices gave with that price of fill.
PriceList to_price_list(const Rows& rows, double fill_price);

// Starts the limits' multipliers from a list, which may be for another batch: any prices give a true bound. A row's
// premiums become one cut.
void take_prices(Rows& rows, const PriceList& list);
// The same for short items, once their ceilings and the price of fill are known.
void take_shortage_prices(Rows& rows, const PriceList& list);

}  // namespace domsolve

// Between the solver's dense prices and the sparse list that a plan carries.
#pragma once

#include "domsolve/model/plan.hpp"
#include "domsolve/solver/pricing/prices.hpp"

namespace domsolve {

PriceList to_price_list(const Problem& problem, const Prices& prices);

// Any list gives prices that prove a true bound: what is negative, absurdly large or has no row counts as 0.
Prices from_price_list(const Problem& problem, const PriceList& list);

}  // namespace domsolve

// The best plan of a short order, by dynamic programming over how many steps of each line are settled:
//
//   least[settled + package], with one more source  =  least[settled] + what that source asks for the package
#pragma once

#include "domsolve/check/proof_order.hpp"

namespace domsolve::proof {

// The additions that least_by_table would take. Infinite where its tables would be too large.
double table_work(const PricedOrder& order);

// Without the order's base, and before any allowance for rounding. `parcels` may be null where no source has a tariff.
Real least_by_table(const PricedOrder& order, ParcelFloors* parcels);

}  // namespace domsolve::proof

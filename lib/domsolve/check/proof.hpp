// The bound that a plan's prices prove, evaluated with none of the solver's code. It is Lagrangian relaxation
// (Geoffrion, 1974), and true for any prices of 0 or more. With `cost`, no plan with a fill of at least F is below
//
//     sum over orders of the least of its plans' (cost + penalties + prices paid + worth * fill left out)
//   - sum over limits of the most that the limit can earn at its prices, less its penalties at that load
//   - sum over items of worth * (fill ordered - ceiling)
//   - fill_price * (sum of the ceilings - F)
//
// An item's worth is fill_price less its shortage price, and its ceiling the most fill that its stock can give. With
// `profit`, a unit that ships earns its price less the shortage price, and the ceiling earns the shortage price.
// A kit pays for its own rows and for what it draws from its parts' rows, and each parcel for the caps that count it.
// Lines that no store can send pay their penalty and count nowhere else.
#pragma once

#include <cstdint>

#include "domsolve/model/plan.hpp"

namespace domsolve {

struct ProvenBound {
  double bound = 0;                  // on the objective. Rounding has only weakened it
  std::int64_t orders_weakened = 0;  // too large to find their best plan, so they count with a floor under it
};

// For plans with at least the fill of this one, which must be valid.
ProvenBound bound_from_prices(const Batch& batch, const Plan& plan, const PriceList& prices);

// For plans with at least this fill, give or take the rounding of a short sum.
double bound_from_prices(const Batch& batch, const Model& model, const PriceList& prices, double fill);

}  // namespace domsolve

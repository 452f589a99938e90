#pragma once

#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve {

// The bound that a plan's prices prove, in one pass over the orders and with no LP. It is true whatever the prices.
// With `cost`: no plan with at least this fill costs less. With `profit`: no plan earns more.
double bound_from_prices(const Batch& batch, const Model& model, const PriceList& prices, double fill);

}  // namespace domsolve

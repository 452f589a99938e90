#pragma once

#include "domsolve/check/tally.hpp"

namespace domsolve {

// Prices every order's shipments, and adds a fault for each rule of an order, a line or a route that they break, and
// for each cost or unfulfilled quantity that the plan misstates. Lists what they draw from stock.
Tally check_orders(const Batch& batch, const Plan& plan);

}  // namespace domsolve

// Business rules for a made-up batch, in two steps so that its planted plan keeps them all.
#pragma once

#include "domsolve/generate/network.hpp"
#include "domsolve/generate/stock.hpp"

namespace domsolve {

// Before stock is laid out: a rate card, weights, a closed shop, and the orders' promises and limits.
void add_service_rules(Batch& batch, const Network& network, Random& random);

// After: shop capacities that bind but leave room for the plan, safety stock, and stock to clear.
void add_stock_rules(Batch& batch, const Network& network, const PlantedPlan& plan, Random& random);

}  // namespace domsolve

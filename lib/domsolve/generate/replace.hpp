// The same chain a little later, for trying a plan made from the last one.
#pragma once

#include "domsolve/generate/catalogue.hpp"
#include "domsolve/generate/stock.hpp"

namespace domsolve {

// That share of the orders leave, with the stock that was planted for them. New orders take their places, and a
// warehouse gets the stock for each.
void replace_orders(Batch& batch, const Network& network, Catalogue& catalogue, const GenerateSettings& settings,
                    PlantedPlan& plan, Random random);

}  // namespace domsolve

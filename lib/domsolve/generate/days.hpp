#pragma once

#include "domsolve/generate/stock.hpp"

namespace domsolve {

// Spreads a batch over days. Each store gets one delivery, which brings part of its stock; some shops close for a day,
// and all send only so much a day; orders mind waiting. The plan's packages move to days that keep it valid.
void add_days(Batch& batch, const Network& network, Day horizon_days, PlantedPlan& plan, Random random);

}  // namespace domsolve

// What carriers' contracts add to the services of add_tariff. Express still takes any unit within any promise.
#pragma once

#include "domsolve/generate/network.hpp"

namespace domsolve {

// Items' sizes, cartons, a flat-rate box, fees for size and for homes.
void add_cartons(Batch& batch, const Network& network, Random random);
// A hard cap on the post, and a soft one on ground parcels from each shop.
void add_caps(Batch& batch, const Network& network);
// Day 0 is a Thursday. The post rests on Sundays, and ground on Saturdays too.
void add_working_days(Batch& batch);

}  // namespace domsolve

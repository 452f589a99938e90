// Stock for made-up orders: first what one complete plan needs, then spare units on top.
#pragma once

#include <vector>

#include "domsolve/generate/generate.hpp"
#include "domsolve/generate/network.hpp"

namespace domsolve {

// Fills Batch::stock and each item's range of it. Returns the plan, which keeps every rule of the orders; with a cover
// below 1 it leaves lines out. Spare stock comes in multiples of each item's `case_sizes`.
Allocation lay_out_stock(Batch& batch, const Network& network, const std::vector<std::uint32_t>& case_sizes,
                         const GenerateSettings& settings, Random& random);

}  // namespace domsolve

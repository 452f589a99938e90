#pragma once

#include "domsolve/generate/network.hpp"

namespace domsolve {

// Shops would rather keep their last units of half their items, and pay overtime on a busy day.
void add_soft_limits(Batch& batch, const Network& network, Random random);

}  // namespace domsolve

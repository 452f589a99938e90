#pragma once

#include "domsolve/generate/network.hpp"

namespace domsolve {

// Groups of stores, tags, and rules with penalties. None forbids, so every plan stays valid. Under services, some
// promises become soft too.
void add_soft_rules(Batch& batch, const Network& network, Random random);

}  // namespace domsolve

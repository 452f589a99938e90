#pragma once

#include "domsolve/model/batch.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve {

// A tenth of the items become packs or bundles of others. Their stock turns into stock of the parts, at the same store
// and on the same day, so what could ship before still can.
void add_kits(Batch& batch, Random random);

}  // namespace domsolve

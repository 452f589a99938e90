// How many kits each store's parts make.
#pragma once

#include "domsolve/model/batch.hpp"

namespace domsolve {

// Replaces the kits' rows of Batch::stock and Batch::late_stock by those that follow from their parts' rows. Call it
// after any change to those. From the first day on which all its parts have a row at a store, a kit has one there on
// each day on which a part has. Throws InputError beyond the limits.
void derive_kit_stock(Batch& batch);

}  // namespace domsolve

// An item's size and parts, and what follows from them.
#pragma once

#include <vector>

#include "domsolve/model/batch.hpp"

namespace domsolve {

struct BatchDraft;

// What an item has where it does not give the key: from its size, or else from its parts, or else 0.
double implied_weight_kg(const Batch& batch, const Item& item);
double implied_volume_l(const Batch& batch, const Item& item);

// Fills Batch::parts, and completes the items. `items` says what each name stands for. Throws InputError.
void link_item_extras(BatchDraft& draft, const std::vector<ItemIndex>& items);

}  // namespace domsolve

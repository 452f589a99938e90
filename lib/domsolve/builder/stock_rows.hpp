// From inventory rows, as they come, to what each store has had of each item by each day.
#pragma once

#include <vector>

#include "domsolve/builder/batch_draft.hpp"

namespace domsolve {

// Fills Batch::stock, late_stock and keeps. `stores` and `items` say what each name stands for.
void link_stock(BatchDraft& draft, const std::vector<StoreIndex>& stores, const std::vector<ItemIndex>& items);

}  // namespace domsolve

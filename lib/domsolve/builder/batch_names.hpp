// Which store or item each name of a draft means, where letter case may be off. Both warn of what they tidy.
#pragma once

#include <vector>

#include "domsolve/builder/batch_draft.hpp"

namespace domsolve {

struct StoreNames {
  std::vector<StoreIndex> stores;     // for each name its store, or kNone
  std::vector<std::uint32_t> groups;  // for each name the group that it means in a list instead, or kNone
};

StoreNames resolve_store_names(BatchDraft& draft);

// For each name its item. Fills batch.items in the order of their ids, so that the order of keys and of inventory
// rows in the input has no effect on the plan.
std::vector<ItemIndex> resolve_item_names(BatchDraft& draft);

}  // namespace domsolve

#pragma once

#include "domsolve/builder/batch_draft.hpp"

namespace domsolve {

// Gives each order the keys of `order_defaults` that it does not give itself. Call it before the filters are linked.
void apply_order_defaults(BatchDraft& draft);

}  // namespace domsolve

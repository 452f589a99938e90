// Ids that a person would take for the same, but that are not.
#pragma once

#include "domsolve/builder/batch_draft.hpp"

namespace domsolve {

// A mistyped store matches nothing, which has its own warning. A mistyped item or method would just be one more.
void warn_of_lookalikes(BatchDraft& draft);

}  // namespace domsolve

// What a batch leaves out though its costs or rules turn on it. The plan would be valid, but not the one meant.
#pragma once

#include "domsolve/builder/batch_draft.hpp"

namespace domsolve {

// Of places, postcodes, weights and reasons not to wait. Call it once all names are linked.
void warn_of_omissions(BatchDraft& draft);

}  // namespace domsolve

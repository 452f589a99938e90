#pragma once

#include <iosfwd>

#include "domsolve/model/batch.hpp"

namespace domsolve {

// The lowest version that holds all that is in the batch, whatever Batch::version says.
int lowest_version(const Batch& batch);

// Writes JSON that reads back as the same batch, one record a line, in the lowest version that holds it and is not
// below `least_version`. The caller checks the state of the stream.
void write_batch(std::ostream& output, const Batch& batch, int least_version = 1);

}  // namespace domsolve

#pragma once

#include <iosfwd>

#include "domsolve/model/batch.hpp"

namespace domsolve {

// Writes JSON that reads back as the same batch, one record a line. The caller checks the state of the stream.
void write_batch(std::ostream& output, const Batch& batch);

}  // namespace domsolve

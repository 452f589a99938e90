#pragma once

#include <iosfwd>

#include "domsolve/files/read_limits.hpp"
#include "domsolve/model/batch.hpp"

namespace domsolve {

// Streams a batch in from JSON in UTF-8 or UTF-16. What had to be tidied up is in Batch::warnings.
// Throws InputError with the place and the cause (but no file name), or IoError if the stream itself fails.
Batch read_batch(std::istream& input, const ReadLimits& limits = {});

}  // namespace domsolve

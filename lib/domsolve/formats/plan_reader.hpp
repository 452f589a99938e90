#pragma once

#include <iosfwd>

#include "domsolve/files/read_limits.hpp"
#include "domsolve/model/stored_plan.hpp"

namespace domsolve {

// Streams a plan in from JSON. Unknown keys are passed over; whether the plan is valid is for check to say.
// Throws InputError with the place and the cause (but no file name), or IoError if the stream itself fails.
StoredPlan read_plan(std::istream& input, const ReadLimits& limits = {});

}  // namespace domsolve

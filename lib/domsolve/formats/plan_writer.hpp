#pragma once

#include <iosfwd>

#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve {

// Writes the plan as JSON, one shipment a line, on the threads of the enclosing with_threads.
// The caller checks the state of the stream.
void write_plan(std::ostream& output, const Batch& batch, const Plan& plan);

}  // namespace domsolve

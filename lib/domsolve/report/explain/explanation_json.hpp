#pragma once

#include <iosfwd>

#include "domsolve/report/explain/explanation.hpp"

namespace domsolve {

// docs/tools.md lists the keys.
void write_explanation_json(std::ostream& out, const Batch& batch, const Explanation& explanation);

}  // namespace domsolve

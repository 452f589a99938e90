// Why each line that a plan leaves short does not ship.
#pragma once

#include "domsolve/model/plan.hpp"

namespace domsolve {

// Gives each unfulfilled entry of the plan the first reason that applies to it, judged against the rest of the plan.
// An entry that is `not_reached` stays so.
void find_reasons(const Batch& batch, Plan& plan);

}  // namespace domsolve

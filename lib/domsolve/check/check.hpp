// A plan recomputed from its batch. Nothing here shares code with the solver beyond model/ and util/.
#pragma once

#include <string>
#include <vector>

#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve {

// Every rule that the plan breaks and every figure that it misstates, in words and with ids; none for a valid plan.
// Only the paper's algorithms for `cost` may ship more than is in stock, and they must say how much.
std::vector<std::string> check_plan(const Batch& batch, const Plan& plan);

}  // namespace domsolve

// A plan recomputed from its batch. It shares the batch and its routes with the solver, and states all else again.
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

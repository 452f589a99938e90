#pragma once

#include <string>
#include <vector>

#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"
#include "domsolve/model/stored_plan.hpp"

namespace domsolve {

// A plan as read, in the indices of its batch and in the batch's order. Whatever names an id that the batch lacks is
// left out and added to `faults`, as is anything that the text states but a Plan derives, where the two differ.
Plan resolve_plan(const Batch& batch, const StoredPlan& stored, std::vector<std::string>& faults);

struct CheckedPlan {
  Plan plan;
  std::vector<std::string> faults;  // resolve_plan's, then check_plan's
};
CheckedPlan resolve_and_check(const Batch& batch, const StoredPlan& stored);

}  // namespace domsolve

// The routing that the lines' assigned_store describe: each line from its store where that is valid, in the batch's
// order, and then the other lines order by order.
#pragma once

#include <vector>

#include "domsolve/model/plan.hpp"
#include "domsolve/solver/pricing/prices.hpp"
#include "domsolve/solver/search/state.hpp"
#include "domsolve/util/budget.hpp"

namespace domsolve {

struct AssignedRouting {
  std::vector<AssignmentReport::Invalid> invalid;
  OrderIndex first_unreached = kNone;  // if the budget stopped it
};

bool has_assignments(const Batch& batch);

// Into an empty State, which ends up valid.
AssignedRouting route_as_assigned(const Problem& problem, State& state, const Prices& prices, Phase& phase);

// Sends each package by its order's assigned_service, where that takes all of it and its caps have room. The result is
// only for Shipping.
Allocation by_assigned_services(const Problem& problem, Allocation allocation);

// Counts them and names the first few.
std::string invalid_assignments_warning(const Batch& batch, std::span<const AssignmentReport::Invalid> invalid);

}  // namespace domsolve

#pragma once

#include <vector>

#include "domsolve/reasons/serving_stores.hpp"

namespace domsolve {

// For each unfulfilled line of one order, whether it might add to profit if it shipped from the stock that is left,
// with the order's other unfulfilled lines sharing its package. False only where it certainly would not.
std::vector<bool> lines_that_might_pay(const Batch& batch, const Plan& plan, std::span<const Unfulfilled> missing,
                                       const Supply& supply, ServingStores& serving);

}  // namespace domsolve

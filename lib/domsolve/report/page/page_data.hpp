// The JSON that the page's scripts read. It is private to the page.
#pragma once

#include <string>

#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve {

// For the scripts of assets/ but the next. Its size does not grow with the orders.
std::string summary_data(const Batch& batch, const Plan& plan);

// For assets/orders.js: every order, in columns, which pack far better than records.
std::string order_data(const Batch& batch, const Plan& plan);

}  // namespace domsolve

// A plan's headline figures, in words.
#pragma once

#include <string>

#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve::cli {

// 0.0123 is "1.23%".
std::string percent_text(double share);

// "ships 12 of 14 units in 5 packages; cost 61.5"
std::string shipping_text(const Plan& plan);

// What every solve logs.
void log_summary(const Batch& batch, const Plan& plan, double seconds);

}  // namespace domsolve::cli

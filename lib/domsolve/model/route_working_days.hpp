// When a parcel arrives by a service that counts working days.
#pragma once

#include <span>

#include "domsolve/model/batch.hpp"

namespace domsolve {

// The store handles the package on its open days, the parcel is collected on the first day that is neither closed nor
// idle, and it travels on days that are not idle. `idle_days` are sorted.
double working_arrival(const Store& store, std::span<const std::uint32_t> idle_days, Day day, double transit_days);

}  // namespace domsolve

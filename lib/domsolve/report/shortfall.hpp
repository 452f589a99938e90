// What a plan leaves unshipped, in orders and units.
#pragma once

#include <string>

#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve {

// Those that do not ship in full.
std::uint32_t short_orders(const Batch& batch, const Plan& plan);

// What fill_bound leaves open: "at most 3 more units could ship". Empty where it leaves nothing, or there is none.
std::string room_to_ship_words(const Batch& batch, const Metrics& metrics);

}  // namespace domsolve

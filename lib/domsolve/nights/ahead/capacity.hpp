#pragma once

#include "domsolve/nights/ahead/outlook.hpp"

namespace domsolve::nights {

// Sets Outlook::capacity to the prices at which an average later night keeps within each store's max_packages and
// max_units, or pays its overtime. Stock at a store that is full is then worth less, and stock elsewhere more.
void price_capacity(Outlook& outlook, double work, std::uint64_t seed);

}  // namespace domsolve::nights

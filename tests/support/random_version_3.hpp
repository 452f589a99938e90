#pragma once

#include <functional>

#include "domsolve/util/random.hpp"
#include "support/scenario.hpp"

namespace domsolve::scenario {

// Gives a drawn batch the keys that Features::version_3 asks for. Most quantities of each item are a few of its grain,
// and money(n) draws an amount that is usually at most n.
void add_version_3(Scenario& batch, Features features, const std::vector<Quantity>& grains, Random& random,
                   const std::function<Money(int)>& money);

}  // namespace domsolve::scenario

#include "domsolve/solver/pricing/order_problem.hpp"

#include <algorithm>
#include <cmath>

namespace domsolve {

double OrderProblem::prohibitive_cost() const {
  double total = 0;
  for (const Demand& demand : demands) {
    double dearest_step = 0;
    double dearest_package = 0;
    for (const Offer& offer : offers_of(demand)) {
      dearest_step = std::max(dearest_step, std::abs(offer.cost));
      dearest_package = std::max(dearest_package, stores[offer.store].package);
    }
    total += 2 * dearest_step * demand.steps + dearest_package * std::min<double>(demand.steps, demand.offers.size());
  }
  return total > 0 ? 4 * total : 1;
}

}  // namespace domsolve

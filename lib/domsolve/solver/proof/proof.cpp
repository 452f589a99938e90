#include "domsolve/solver/proof/proof.hpp"

#include <algorithm>

#include "domsolve/solver/lp/bound.hpp"
#include "domsolve/solver/lp/price_list.hpp"

namespace domsolve {

double bound_from_prices(const Batch& batch, const Model& model, const PriceList& prices, double fill) {
  const Problem problem(batch, model);

  double bound = instant_bound(problem).at(problem, fill);
  if (const auto proven =
          prove_bound(problem, item_ceilings(problem), from_price_list(problem, prices), RunBudget::unlimited())) {
    bound = std::max(bound, proven->at(problem, fill));
  }
  return problem.is_cost() ? bound : -bound;
}

}  // namespace domsolve

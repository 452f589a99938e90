#include "domsolve/solver/search/nearest.hpp"

#include "domsolve/model/route.hpp"

namespace domsolve {

void charge_by_distance(const Batch& batch, OrderIndex order, const Menu& menu, OrderProblem& problem) {
  if (!batch.orders[order].place) {
    const double one_more = problem.prohibitive_cost();
    for (OrderProblem::Source& source : problem.sources) source.package += source.open ? 0 : one_more;
    return;
  }
  constexpr double kFarthestKm = 21'000;
  constexpr double kTieBreak = 1e-3;  // for the earlier day, and for each line the nearer of its order's packages
  const double one_more =
      kFarthestKm * static_cast<double>(std::min(problem.demands.size(), problem.sources.size()) + 1);
  problem.tables = nullptr;
  for (const OrderProblem::Demand& demand : problem.demands) {
    for (std::uint32_t index = demand.offers.begin; index < demand.offers.end; ++index) {
      OrderProblem::Offer& offer = problem.offers[index];
      const SourceIndex source = menu.sources[menu.options[offer.option].origin].source;
      const double km = km_between(batch.stores[batch.store_of(source)], batch.orders[order]).value_or(kFarthestKm);
      offer.cost = kTieBreak * km / kFarthestKm / demand.steps;
      OrderProblem::Source& package = problem.sources[offer.source];
      package.package = package.open ? 0 : one_more + km + kTieBreak * batch.day_of(source);
    }
  }
}

}  // namespace domsolve

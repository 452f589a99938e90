#include "domsolve/solver/pricing/order_problem.hpp"

#include <algorithm>
#include <cmath>

namespace domsolve {

double OrderProblem::prohibitive_cost() const {
  double dearest_parcels = 0;
  if (tables != nullptr) {
    const std::uint32_t tariffs = sources.empty() ? 0 : std::ranges::max(sources, {}, &Source::tariff).tariff + 1;
    for (const double cost : std::span(tables, std::size_t{tariffs} * table_width)) {
      if (cost != kInfinity) dearest_parcels = std::max(dearest_parcels, cost);
    }
  }
  double total = 0;
  for (const Demand& demand : demands) {
    double dearest_step = 0;
    double dearest_package = 0;
    for (const Offer& offer : offers_of(demand)) {
      dearest_step = std::max(dearest_step, std::abs(offer.cost));
      dearest_package = std::max(dearest_package, sources[offer.source].package);
    }
    total += 2 * dearest_step * demand.steps +
             (dearest_package + dearest_parcels) * std::min<double>(demand.steps, demand.offers.size());
  }
  return total > 0 ? 4 * total : 1;
}

double OrderProblem::cost_of_nothing() const {
  double cost = 0;
  for (const Demand& demand : demands) cost += demand.steps * demand.skip;
  return cost;
}

void OrderProblem::linearise() {
  if (tables == nullptr) return;
  // What a package costs whatever it holds: what lines save by sharing it.
  const auto fixed_part = [this](const double* table) {
    double apart = 0;
    double least = kInfinity;
    double count = 0;
    std::size_t together = 0;
    std::size_t stride = 1;
    for (const Demand& demand : demands) {
      const auto entry = stride * static_cast<std::size_t>(demand.steps);
      if (table[entry] != kInfinity) {
        apart += table[entry];
        least = std::min(least, table[stride]);
        together += entry;
        ++count;
      }
      stride += entry;
    }
    return count == 0 ? 0 : count == 1 ? least : std::clamp((apart - table[together]) / (count - 1), 0.0, least);
  };
  std::vector<double> fixed;
  for (std::uint32_t source = 0; source < sources.size(); ++source) {
    const std::uint32_t tariff = sources[source].tariff;
    if (tariff >= fixed.size()) fixed.resize(tariff + 1, -1);
    if (fixed[tariff] < 0) fixed[tariff] = fixed_part(table_of(source));
    sources[source].package += fixed[tariff];
  }
  std::size_t stride = 1;
  for (const Demand& demand : demands) {
    const auto entry = stride * static_cast<std::size_t>(demand.steps);
    for (Offer& offer : std::span(offers).subspan(demand.offers.begin, demand.offers.size())) {
      offer.cost += (table_of(offer.source)[entry] - fixed[sources[offer.source].tariff]) / demand.steps;
    }
    stride += entry;
  }
  tables = nullptr;
}

}  // namespace domsolve

#include "domsolve/solver/pricing/cost_range.hpp"

#include <algorithm>
#include <functional>

namespace domsolve {
namespace {

constexpr double kLongestKm = 20016;

// The value furthest from 0 on the side of `sign`.
template <class Container, class Field>
double extreme(const Container& values, const Field& field, double sign) {
  double furthest = 0;
  for (const auto& value : values) furthest = std::max(furthest, sign * std::invoke(field, value));
  return sign * furthest;
}

double extreme_unit_cost(const Batch& batch, double sign) {
  return extreme(batch.stores, &Store::unit_cost, sign) + extreme(batch.stock, &StockRow::unit_cost, sign) +
         extreme(batch.lanes, &Lane::unit_cost, sign) + extreme(batch.item_costs, &ItemCost::cost, sign) +
         extreme(batch.rates, &Rate::unit_cost, sign) +
         extreme(batch.rates, &Rate::unit_cost_per_km, sign) * kLongestKm +
         extreme(batch.rates, &Rate::kg_cost, sign) * extreme(batch.items, &Item::weight_kg, 1);
}

}  // namespace

CostRange cost_range(const Batch& batch) {
  return {extreme_unit_cost(batch, -1), extreme_unit_cost(batch, 1),
          extreme(batch.stores, &Store::package_cost, 1) + extreme(batch.lanes, &Lane::package_cost, 1) +
              extreme(batch.rates, &Rate::package_cost, 1) +
              extreme(batch.rates, &Rate::package_cost_per_km, 1) * kLongestKm};
}

}  // namespace domsolve

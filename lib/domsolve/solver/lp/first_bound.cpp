#include "domsolve/solver/lp/first_bound.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kFloorsAChunk = 8192;

float single_below(double value) { return static_cast<float>(std::min(value * (1 - 1e-6), 1e30)); }

double least_package(const Menu& menu) {
  double least = kInfinity;
  for (const MenuSource& source : menu.sources) {
    const std::span floors(menu.floors + std::size_t{menu.width} * source.tariff, menu.width);
    const double parcels = menu.parcels == Parcels::tabled   ? std::ranges::min(floors.subspan(1))
                           : menu.parcels == Parcels::linear ? floors[0]
                                                             : 0;
    least = std::min(least, source.package_cost + parcels);
  }
  return least;
}

}  // namespace

FirstBound::FirstBound(const Problem& problem)
    : problem_(problem), least_charge_(least_unit_charge(problem.batch)), floors_(problem.orders.size()) {
  for (OrderIndex order = 0; order < floors_.size() && least_charge_ < 0; ++order) {
    for (const LineShape& line : slice(problem.lines, problem.orders[order].lines))
      floors_[order].complete += (1 + 1e-9) * least_charge_ * to_units(line.quantity());
  }
}

void FirstBound::add(OrderIndex order, FullPricer& full) {
  const Menu& menu = full.menu();
  double fill = 0;
  double least_fill = kInfinity;
  for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
    const LineShape& shape = problem_.lines[line];
    if (menu.range_of(line).empty()) continue;
    fill += shape.weight * shape.step_units * shape.steps;
    least_fill = std::min(least_fill, shape.weight * shape.step_units);
  }
  const double negative = floors_[order].complete;
  const double package = (1 - 1e-9) * (full.was_screened() ? full.least_screened_package() : least_package(menu));
  floors_[order] = {full.least() - full.pricer().rounding(),
                    problem_.orders[order].whole ? kInfinity : negative + package, single_below(least_fill),
                    single_below(fill)};
}

double FirstBound::value_at(double price, double missing) const {
  const auto sum = sum_chunks<double>(size32(floors_), kFloorsAChunk, [&](Range run) {
    double part = 0;
    for (const Floor& floor : slice(floors_, run)) part += floor.at(price);
    return part;
  });
  return sum - price * missing;
}

BoundSum FirstBound::sum(Fill missing) const {
  // The value is concave in the price. It is doubled from below what any order pays for its fill, while that gains.
  double price = kInfinity;
  for (const Floor& floor : floors_) {
    if (floor.complete > 0 && floor.fill > 0) price = std::min(price, floor.complete / floor.fill);
  }
  if (price == kInfinity) price = 1;
  const auto units = static_cast<double>(missing / kUnit);
  double best = value_at(price, units);
  for (const double factor : {2.0, 1.25, 0.8}) {
    for (double next = 0; price < 1e60 && (next = value_at(factor * price, units)) > best; best = next) price *= factor;
  }
  BoundSum sum{.fill_price = price};
  for (const Floor& floor : floors_) {
    sum.total += floor.at(price);
    sum.error += 1e-12L * std::abs(floor.at(price));
  }
  return sum;
}

}  // namespace domsolve

#pragma once

#include <vector>

#include "domsolve/pricing/problem.hpp"

namespace domsolve {

// A price on every row that ties orders together. With these paid, each order is a problem of its own.
struct Prices {
  explicit Prices(const Problem& problem)
      : slot(problem.slot_count),
        package(problem.batch.stores.size()),
        handling(problem.batch.stores.size()),
        shortage(problem.items.size()) {}

  // What it costs to leave one unit of the line unshipped.
  [[nodiscard]] double worth(const Problem& problem, const LineShape& line) const {
    return problem.is_cost() ? (fill - shortage[line.item]) * line.weight : line.weight - shortage[line.item];
  }

  std::vector<double> slot;      // of a unit of stock; see LineShape
  std::vector<double> package;   // of a package, at a store with max_packages
  std::vector<double> handling;  // of a unit, at a store with max_units
  std::vector<double> shortage;  // of an item that is short across all stores; see ItemCeilings
  double fill = 0;               // of a unit of fill, with `cost`
  double cost_weight = 1;        // 0 leaves out all costs, to bound fill alone
};

}  // namespace domsolve

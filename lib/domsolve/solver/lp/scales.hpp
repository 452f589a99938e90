#pragma once

#include <vector>

#include "domsolve/solver/pricing/menu.hpp"

namespace domsolve {

// The sums of money that matter in this batch. Steps of the prices, noise and temperature are all multiples of these,
// so that no setting depends on the currency or on the size of a unit.
struct Scales {
  Scales(const Problem& problem, const MenuBook& book);

  std::vector<double> item;    // what a unit of each item may gain or lose by a change of store
  double line = 1;             // the same for a typical line
  double unit = 1;             // and for a typical unit
  double usual_fill_cost = 1;  // what a unit of fill usually costs
  double high_fill_cost = 1;   // what few units of fill cost more than
  double highest_fill_cost = 1;
};

}  // namespace domsolve

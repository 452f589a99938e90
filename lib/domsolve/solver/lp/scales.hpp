// The sums of money that matter in this batch. Steps of the prices, noise and temperature are all multiples of these,
// so that no setting depends on the currency or on the size of a unit. They are medians, or means with outliers cut
// down, over the options that are nearly a line's cheapest: a last resort or one odd line does not move them.
#pragma once

#include <vector>

#include "domsolve/solver/pricing/menu.hpp"

namespace domsolve {

struct Scales {
  struct Item {
    double unit = 1;             // what a unit may gain or lose by a change of store
    double line_units = 1;       // in a usual line
    double usual_fill_cost = 0;  // of a unit of fill, in a package of its own
    double highest_fill_cost = 0;
  };

  Scales(const Problem& problem, const Shortlists& lists);

  // What one whole count of the limit may gain or lose, and how many of them a line usually takes.
  struct Usual {
    double money;
    double amount;
  };
  [[nodiscard]] Usual of(const Problem& problem, LimitIndex limit) const;

  IndexedVector<ItemIndex, Item> items;
  double line = 1;            // what a typical line may gain or lose
  double unit = 1;            // and a typical unit
  double high_fill_cost = 1;  // what few units of fill cost more than
  double highest_fill_cost = 1;
};

}  // namespace domsolve

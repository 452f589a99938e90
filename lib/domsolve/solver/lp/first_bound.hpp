// A bound for a plan that leaves something out, from the first pass alone. That pass prices each order to ship all
// that it can. At a price of fill m, an order costs at least the least of
//
//   its complete plan,     its cheapest package + m * its smallest piece,     m * all its fill
//
// and m is chosen to suit the plan's fill. An order that the pass has not reached costs at least its negative terms.
#pragma once

#include <vector>

#include "domsolve/solver/lp/bound.hpp"

namespace domsolve {

// Only with `cost`.
class FirstBound {
 public:
  explicit FirstBound(const Problem& problem);

  // Once `full` has priced the order with `fill_first`. Threads may add different orders.
  void add(OrderIndex order, FullPricer& full);
  // For complete_bound. `missing` is the fill that a plan leaves out, of lines that have an option.
  [[nodiscard]] BoundSum sum(Fill missing) const;

 private:
  struct Floor {
    double complete = 0;
    double in_part = kInfinity;
    float least_fill = 0;  // both rounded down
    float fill = 0;

    [[nodiscard]] double at(double price) const {
      return std::min({complete, in_part + price * least_fill, price * fill});
    }
  };

  [[nodiscard]] double value_at(double price, double missing) const;

  const Problem& problem_;
  double least_charge_;
  IndexedVector<OrderIndex, Floor> floors_;
};

}  // namespace domsolve

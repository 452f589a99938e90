// Local search on which sources an order opens: add one, drop one, or swap two, whichever saves most. One sweep of the
// offers values every such move (Whitaker, 1983; Resende and Werneck, 2007). From an order's last plan it usually ends
// after one or two. It gives no bound.
//
// Every line must be a single step. It ignores tables and `whole`.
#pragma once

#include <vector>

#include "domsolve/solver/pricing/order_problem.hpp"

namespace domsolve {

class SourceSwaps {
 public:
  // Starts from the sources that are hinted, and keeps to them unless it `may_move`. Returns the work done.
  std::int64_t solve(const OrderProblem& problem, OrderChoice& choice, bool may_move = true);

 private:
  // A line's cheapest and second cheapest ways among the open sources, leaving it out included.
  struct Nearest {
    double first;
    double second;
    std::uint32_t offer;  // of the first; kNone if it is left out
  };
  struct Move {
    std::uint32_t add = kNone;
    std::uint32_t drop = kNone;
  };

  double assign_lines(const OrderProblem& problem);
  Move best_move(const OrderProblem& problem, double least_saving);

  std::vector<double> closed_;  // by source: 0 if it is open, or else infinite
  std::vector<std::uint32_t> open_;
  std::vector<std::uint32_t> position_;  // by source, in open_
  std::vector<Nearest> nearest_;
  std::vector<double> gain_;   // by source: what lines save if it opens, less its package
  std::vector<double> loss_;   // by open source: what lines lose if it closes, less its package
  std::vector<double> extra_;  // by open source, then by source: the part of that loss that a swap avoids
};

}  // namespace domsolve

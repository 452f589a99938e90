#pragma once

#include <vector>

#include "domsolve/solver/pricing/order_problem.hpp"

namespace domsolve {

// Solves a short order exactly: the best source for each subset S of its lines, then the best partition into subsets.
//
//   package[S] = min over sources of  its package + its parcels of S + the offers of the lines in S
//   least[S]   = min(skip the first line of S + least[the rest],  min over T with that line of package[T] + least[S -
//   T])
//
// It takes every offer to cover its whole line, and ignores max_packages and `whole`. With tables, every line must be a
// single step.
class SubsetDp {
 public:
  static constexpr std::uint32_t kMaxLines = 8;
  static constexpr std::uint32_t kMaxTabledLines = 10;

  // Returns the number of subsets that ship.
  std::uint32_t solve(const OrderProblem& problem, OrderChoice& choice, std::int64_t& work);

 private:
  void fill_table(const OrderProblem& problem);
  std::int64_t cheapest_by_tariff(const OrderProblem& problem, double* least) const;
  [[nodiscard]] std::uint32_t best_source(const OrderProblem& problem, std::uint32_t subset) const;

  std::uint32_t width_ = 0;    // sources, padded to whole vectors
  std::vector<double> table_;  // a row of package costs, then a row of costs for each line
};

}  // namespace domsolve

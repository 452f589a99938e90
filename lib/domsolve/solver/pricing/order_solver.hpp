// Finds the best plan for one order, by the quickest method that its shape allows.
//
// No method subtracts one large number from another to compare plans, so a cost is never lost beside the worth of a
// line that ships or an offer that is not taken.
#pragma once

#include <utility>

#include "domsolve/solver/pricing/method_counts.hpp"
#include "domsolve/solver/pricing/multi_start.hpp"
#include "domsolve/solver/pricing/package_dp.hpp"
#include "domsolve/solver/pricing/source_search.hpp"
#include "domsolve/solver/pricing/source_swaps.hpp"
#include "domsolve/solver/pricing/subset_dp.hpp"

namespace domsolve {

class OrderSolver {
 public:
  // For `max_nodes`: a long order gets local search alone, and no bound.
  static constexpr std::int64_t kNoBranching = 0;

  explicit OrderSolver(MethodLog* log = nullptr) : tally_(log) {}

  // `max_nodes` limits the branching that a long order may need. The problem's offers may be reordered. With
  // `fill_first`, its skips become money at fill_price().
  const OrderChoice& solve(OrderProblem& problem, std::int64_t max_nodes);

  // Of the last problem with `fill_first`.
  [[nodiscard]] double fill_price() const { return fill_price_; }
  // The work done since the last call; see RunBudget.
  std::int64_t take_work() { return std::exchange(work_, 0); }

 private:
  void solve_fill_first(OrderProblem& problem, std::int64_t max_nodes);
  void solve_priced(OrderProblem& problem, std::int64_t max_nodes);
  void solve_whole(OrderProblem& problem, std::int64_t max_nodes);
  void solve_in_part(OrderProblem& problem, std::int64_t max_nodes, double cutoff);
  void solve_one_line(const OrderProblem& problem);
  void solve_one_package(const OrderProblem& problem);
  bool solve_by_subsets(const OrderProblem& problem);
  [[nodiscard]] bool exceeds_an_offer(const OrderProblem& problem) const;

  MethodTally tally_;
  OrderChoice choice_;
  SubsetDp subsets_;
  PackageDp packages_;
  MultiStart starts_;
  SourceSwaps swaps_;
  SourceSearch search_;
  std::vector<double> by_source_;
  std::vector<double> missing_;
  std::vector<double> skips_;
  std::vector<OrderProblem::Demand> demands_;
  double fill_price_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace domsolve

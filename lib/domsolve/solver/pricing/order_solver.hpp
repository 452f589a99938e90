#pragma once

#include <utility>
#include <vector>

#include "domsolve/solver/pricing/order_problem.hpp"
#include "domsolve/solver/pricing/store_search.hpp"
#include "domsolve/solver/pricing/subset_dp.hpp"

namespace domsolve {

// Finds the best plan for one order, by the quickest method that its shape allows.
class OrderSolver {
 public:
  // `max_nodes` limits the branching that a long order may need. The problem's offers may be reordered.
  const OrderChoice& solve(OrderProblem& problem, std::int64_t max_nodes);

  // The work done since the last call; see RunBudget.
  std::int64_t take_work() { return std::exchange(work_, 0); }

 private:
  void solve_in_part(OrderProblem& problem, std::int64_t max_nodes, double cutoff);
  void solve_whole(OrderProblem& problem, std::int64_t max_nodes);
  void solve_one_line(const OrderProblem& problem);
  void solve_one_package(const OrderProblem& problem);
  [[nodiscard]] bool exceeds_an_offer(const OrderProblem& problem) const;

  OrderChoice choice_;
  SubsetDp subsets_;
  StoreSearch search_;
  std::vector<double> by_store_;
  std::vector<double> shipped_;
  std::vector<double> skips_;
  std::int64_t work_ = 0;
};

}  // namespace domsolve

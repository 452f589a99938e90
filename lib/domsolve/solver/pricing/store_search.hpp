#pragma once

#include <vector>

#include "domsolve/solver/pricing/dual_ascent.hpp"
#include "domsolve/solver/pricing/order_problem.hpp"

namespace domsolve {

// Solves an order of any length by branch and bound on which stores open. It ignores `whole`.
class StoreSearch {
 public:
  // Improves on `choice`, which must hold a plan, and sets its bound. Stops branching after `max_nodes`, with a weaker
  // bound. Sorts each demand's offers. Returns the number of offers looked at.
  std::int64_t solve(OrderProblem& problem, std::int64_t max_nodes, OrderChoice& choice);

 private:
  struct Branch {
    double bound;
    std::uint32_t store;
  };

  void open_stores_that_pay();
  void explore(std::int64_t packages_left, double bound);
  [[nodiscard]] bool settles(double bound) const;
  [[nodiscard]] bool is_tight(std::uint32_t store) const;
  std::int64_t choose_tight_stores();
  void choose_open_stores();
  void ship_from_chosen();
  [[nodiscard]] std::uint32_t least_paid_store();
  Branch bound_by_package_limit(std::int64_t packages_left);
  void decide(std::uint32_t store, StoreState state);

  const OrderProblem* problem_ = nullptr;
  OrderChoice* best_ = nullptr;
  DualAscent ascent_;
  std::vector<StoreState> states_;
  std::vector<std::uint32_t> decided_;  // stores, in the order of their deciding
  std::vector<std::uint8_t> chosen_;
  std::vector<OrderChoice::Take> takes_;
  std::vector<double> marginal_;  // by demand: the cost of its dearest step in takes_
  std::vector<double> by_store_;
  std::vector<std::uint32_t> ranked_;
  std::int64_t nodes_left_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace domsolve

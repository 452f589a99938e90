#pragma once

#include <vector>

#include "domsolve/solver/pricing/dual_ascent.hpp"
#include "domsolve/solver/pricing/order_problem.hpp"

namespace domsolve {

// Solves an order of any length by branch and bound on which sources open (Erlenkotter, 1978). With the set O open,
//
//   cost(O) = sum over O of package  +  sum over lines of their cheapest steps from O, or of skipping them
//
// for at most max_packages sources. A node fixes some sources open or closed, and dual_ascent.hpp bounds it. The
// sources whose slack is 0 give a plan, and the one whose package its lines' values pay least of is branched on. It
// ignores tables and `whole`.
class SourceSearch {
 public:
  // Improves on `choice`, which must hold a plan with a take at most for each line, or only a cost to beat, and sets
  // its bound. Stops branching after `max_nodes`, with a weaker bound. Sorts each demand's offers. Returns the number
  // of offers looked at.
  std::int64_t solve(OrderProblem& problem, std::int64_t max_nodes, OrderChoice& choice);

 private:
  struct Branch {
    double bound;
    std::uint32_t source;
  };

  void sort_offers(OrderProblem& problem);
  void set_ceilings();
  void open_sources_that_pay();
  void explore(std::int64_t packages_left, double bound);
  [[nodiscard]] bool settles(double bound) const;
  [[nodiscard]] bool is_tight(std::uint32_t source) const;
  std::int64_t choose_tight_sources();
  void choose_open_sources();
  void ship_from_chosen();
  [[nodiscard]] std::uint32_t least_paid_source();
  Branch bound_by_package_limit(std::int64_t packages_left);
  void decide(std::uint32_t source, SourceState state);

  const OrderProblem* problem_ = nullptr;
  OrderChoice* best_ = nullptr;
  DualAscent ascent_;
  std::vector<SourceState> states_;
  std::vector<std::uint32_t> decided_;  // sources, in the order of their deciding
  std::vector<std::uint8_t> chosen_;
  std::vector<OrderChoice::Take> takes_;
  std::vector<double> marginal_;  // by demand: the cost of its dearest step in takes_
  std::vector<double> ceilings_;  // by demand, on its dual value
  std::vector<double> by_source_;
  std::vector<Range> all_offers_;  // by demand
  std::vector<std::uint32_t> ranked_;
  std::int64_t nodes_left_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace domsolve

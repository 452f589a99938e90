// A lower bound on an OrderProblem with some stores fixed open or closed (after Erlenkotter, 1978).
//
// Give a step of each line a value v, no more than its cost of skipping. A store's slack is its package cost less
// what it would earn from those values, the sum of most * max(0, v - cost) over its offers. For any such v,
//     sum(steps * v) + the slacks of open stores + the negative slacks of undecided stores
// is a lower bound. The ascent only chooses good values.
#pragma once

#include <utility>
#include <vector>

#include "domsolve/solver/pricing/order_problem.hpp"

namespace domsolve {

enum class StoreState : std::uint8_t { undecided, open, closed };

class DualAscent {
 public:
  // Each demand's offers must be sorted by cost.
  double run(const OrderProblem& problem, const std::vector<StoreState>& states);

  [[nodiscard]] double value(std::uint32_t demand) const { return value_[demand]; }
  [[nodiscard]] double slack(std::uint32_t store) const { return slack_[store]; }
  // Offers looked at by the last run.
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  bool raise(const OrderProblem& problem, const std::vector<StoreState>& states, std::uint32_t line,
             std::uint32_t reach);

  std::vector<double> value_;
  std::vector<double> slack_;
  std::vector<std::uint32_t> rising_;
  std::vector<std::pair<double, double>> partial_;  // the value at which an offer turns tight, and its steps
  std::int64_t work_ = 0;
};

}  // namespace domsolve

// A lower bound on an OrderProblem with some sources fixed open or closed (after Erlenkotter, 1978).
//
// Give a step of each line a value v, no more than its cost of skipping. A source's slack is its package cost less
// what it would earn from those values, the sum of most * max(0, v - cost) over its offers. For any such v,
//     sum(steps * v) + the slacks of open sources + the negative slacks of undecided sources
// is a lower bound. The ascent only chooses good values.
#pragma once

#include <utility>
#include <vector>

#include "domsolve/solver/pricing/order_problem.hpp"

namespace domsolve {

enum class SourceState : std::uint8_t { undecided, open, closed };

// That formula for these values, less the most that its rounding can have added. Only the `most_undecided` most
// negative slacks count. Sets each source's slack, and lists the undecided sources that count, most negative first.
double dual_bound(const OrderProblem& problem, const std::vector<SourceState>& states, std::span<const double> values,
                  std::int64_t most_undecided, std::vector<double>& slack, std::vector<std::uint32_t>& counted);

class DualAscent {
 public:
  // Each demand's offers must be sorted by cost.
  // No value rises above its line's ceiling, which must be no more than its cost of skipping.
  double run(const OrderProblem& problem, const std::vector<SourceState>& states, std::span<const double> ceilings);

  [[nodiscard]] double value(std::uint32_t demand) const { return value_[demand]; }
  [[nodiscard]] double slack(std::uint32_t source) const { return slack_[source]; }
  // Offers looked at by the last run.
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  bool raise(const OrderProblem& problem, const std::vector<SourceState>& states, std::uint32_t line, double ceiling,
             std::uint32_t reach);

  std::vector<double> value_;
  std::vector<double> slack_;
  std::vector<std::uint32_t> rising_;
  std::vector<std::uint32_t> counted_;
  std::vector<std::pair<double, double>> partial_;  // the value at which an offer turns tight, and its steps
  std::int64_t work_ = 0;
};

}  // namespace domsolve

#include "domsolve/solver/pipeline/allowance.hpp"

#include <algorithm>

#include "domsolve/solver/pipeline/tuning.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {

double work_for(const Problem& problem, double effort) {
  const auto lines = static_cast<double>(problem.lines.size());
  const double usual =
      std::min(kEffort.fixed, kEffort.an_option_if_few * (problem.option_count + 1)) + kEffort.a_line * lines;
  // The paper's guarantees need the LP's optimum, which CLP can reach up to about this size, given more work.
  constexpr double kMostLinesForClp = 50'000;
  const bool to_optimum = problem.model.algorithm == Algorithm::paper && lines <= kMostLinesForClp;
  return (to_optimum ? kEffort.for_paper : 1) * usual * std::max(effort, kEffort.least_effort);
}

RunBudget budget_for(const Problem& problem, const SolveSettings& settings) {
  const auto lines = static_cast<double>(problem.lines.size());
  const Batch& batch = problem.batch;
  const double a_line = batch.services.empty() && batch.horizon_days == 0     ? 700
                        : problem.limits.has_caps() || !batch.cartons.empty() ? 16'000
                                                                              : 4000;
  // Measured: the last step that cannot be cut short, then assembling the plan, checking it and freeing memory.
  const double nanoseconds_to_finish =
      2e6 + (150 + a_line / thread_count()) * lines + 30 * static_cast<double>(problem.batch.stock.size());
  std::optional<RunBudget::Clock::time_point> deadline = settings.deadline;
  if (deadline) *deadline -= std::chrono::nanoseconds(static_cast<std::int64_t>(nanoseconds_to_finish));
  return {work_for(problem, settings.effort), deadline, settings.interrupted};
}

}  // namespace domsolve

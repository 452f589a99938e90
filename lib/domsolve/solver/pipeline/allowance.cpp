#include "domsolve/solver/pipeline/allowance.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/solver/mip/exact.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {

double work_for(const Batch& batch, double effort) {
  const auto choices = static_cast<double>(program_size(batch));
  const auto lines = static_cast<double>(batch.lines.size());
  // Once a batch has outgrown the cache, ten times the lines make a unit of work about a third slower. The effort gives
  // way, so that its time stays in proportion to the batch.
  const double slowdown = std::pow(std::max(1.0, lines / 1e5), 0.125);
  // A fixed part, which only a batch of very few choices does without, and a part for each line.
  const double usual = std::min(1.8e9, 2e7 * (choices + 1)) + 1e5 * lines / slowdown;
  // Even an effort of 0 needs prices to round.
  return usual * std::max(effort, 0.1);
}

RunBudget budget_for(const Batch& batch, const SolveSettings& settings) {
  const auto lines = static_cast<double>(batch.lines.size());

  // Measured: the last step that cannot be cut short, then assembling the plan, checking it and freeing memory.
  const double nanoseconds_to_finish =
      2e6 + (500 + 1200.0 / thread_count()) * lines + 100 * static_cast<double>(batch.stock.size());
  std::optional<RunBudget::Clock::time_point> deadline = settings.deadline;
  if (deadline) *deadline -= std::chrono::nanoseconds(static_cast<std::int64_t>(nanoseconds_to_finish));
  return {work_for(batch, settings.effort), deadline, settings.interrupted};
}

}  // namespace domsolve

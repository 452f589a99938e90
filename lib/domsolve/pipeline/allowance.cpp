#include "domsolve/pipeline/allowance.hpp"

#include <algorithm>

#include "domsolve/mip/exact.hpp"
#include "domsolve/util/tune.hpp"

namespace domsolve {

RunBudget budget_for(const Batch& batch, const SolveSettings& settings) {
  const auto lines = static_cast<double>(batch.lines.size());
  const auto choices = static_cast<double>(program_size(batch, settings.model));
  // A fixed part, which only a batch of very few choices does without, and a part for each line.
  const double usual = std::min(3e9, 3e7 * (choices + 1)) + TUNE(PERLINE, 2e5) * lines;
  // Even an effort of 0 needs prices to round.
  const double work = usual * std::max(settings.effort, 0.1);

  std::optional<RunBudget::Clock::time_point> deadline = settings.deadline;
  const double to_finish = 2e6 + 700 * lines + 100 * static_cast<double>(batch.stock.size());
  if (deadline) *deadline -= std::chrono::nanoseconds(static_cast<std::int64_t>(to_finish));
  return {work, deadline, settings.interrupted};
}

}  // namespace domsolve

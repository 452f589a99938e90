#include "domsolve/domsolve.hpp"

#include <ostream>

#include "domsolve/builder/warning_log.hpp"
#include "domsolve/check/resolve.hpp"
#include "domsolve/formats/batch_reader.hpp"
#include "domsolve/formats/plan_reader.hpp"
#include "domsolve/formats/plan_writer.hpp"
#include "domsolve/formats/write_time.hpp"
#include "domsolve/settings_limits.hpp"
#include "domsolve/solver/solve.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

void require(bool holds, const char* option) {
  if (!holds) throw InputError(std::string("options.") + option + " is out of range");
}

SolveSettings settings_of(const SolveOptions& options) {
  const double seconds = options.time_limit.value_or(0);
  require(options.epsilon > 0 && options.epsilon < 1, "epsilon");
  require(options.threads >= 0 && options.threads <= kMostThreads, "threads");
  require(options.effort >= 0 && options.effort <= kMostEffort, "effort");
  require(seconds >= 0 && seconds <= kMostSeconds, "time_limit");
  require(options.start == nullptr || options.algorithm == Algorithm::automatic, "start");
  require(options.gap >= 0 && options.gap <= 1, "gap");
  return {.model = {options.objective, options.split, options.whole_orders, options.algorithm, options.seed},
          .epsilon = options.epsilon,
          .threads = options.threads,
          .effort = options.effort,
          .gap = options.gap,
          .prices = options.prices,
          .interrupted = options.stop};
}

SolveSummary summary_of(const Plan& plan) {
  const Metrics& metrics = plan.metrics;
  return {.complete = plan.complete(),
          .cost = metrics.cost,
          .profit = metrics.profit,
          .units_ordered = metrics.units_ordered,
          .units_shipped = metrics.units_shipped,
          .packages = metrics.packages,
          .bound = metrics.bound,
          .gap = metrics.gap,
          .warnings = plan.warnings,
          .parcels = metrics.parcels,
          .penalty = metrics.penalty,
          .objective = plan.value()};
}

}  // namespace

SolveSummary solve_json(std::istream& batch, std::ostream& plan, const SolveOptions& options) {
  const auto start = std::chrono::steady_clock::now();
  SolveSettings settings = settings_of(options);
  SolveSummary summary;
  with_threads(options.threads, [&] {
    const Batch input = read_batch(batch, {options.max_input_mb});
    const auto warning = std::ranges::find_if(input.warnings, fails_strict);
    if (options.strict && warning != input.warnings.end()) throw InputError("strict: " + *warning);
    std::optional<Start> earlier;
    if (options.start != nullptr)
      settings.start = &earlier.emplace(match_start(input, read_plan(*options.start, {options.max_input_mb})));
    if (options.time_limit) settings.deadline = deadline_for_solving(start, *options.time_limit, input, 1);
    const Plan result = solve(input, settings);
    write_plan(plan, input, result);
    summary = summary_of(result);
  });
  if (!plan.flush()) throw IoError("cannot write the plan");
  return summary;
}

std::vector<std::string> check_json(std::istream& batch, std::istream& plan, std::uint64_t max_input_mb) {
  std::vector<std::string> faults;
  with_threads(0, [&] {
    const Batch input = read_batch(batch, {max_input_mb});
    faults = resolve_and_check(input, read_plan(plan, {max_input_mb})).faults;
  });
  return faults;
}

}  // namespace domsolve

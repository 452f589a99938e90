// Solves whatever batch parses, checks the written plan, and tries to beat its bounds with another plan.
#include <cmath>
#include <utility>

#include "domsolve/check/resolve.hpp"
#include "domsolve/formats/plan_reader.hpp"
#include "domsolve/formats/plan_writer.hpp"
#include "domsolve/solver/solve.hpp"
#include "fuzzing.hpp"

namespace domsolve {
namespace {

// The settings follow from the bytes, so that every input stays a batch that the command can read.
SolveSettings settings_for(const std::string& input) {
  std::size_t bits = std::hash<std::string>{}(input);
  const auto draw = [&bits](std::size_t choices) { return std::exchange(bits, bits / choices) % choices; };
  SolveSettings settings;
  settings.model.objective = static_cast<Objective>(draw(2));
  settings.model.split = static_cast<Split>(draw(3));
  settings.model.whole_orders = draw(3) == 0;
  settings.model.algorithm = draw(4) == 0 ? Algorithm::paper : Algorithm::automatic;
  settings.effort = draw(2) == 0 ? 0 : 0.02;
  settings.prices = draw(2) == 0;
  settings.threads = 1;
  return settings;
}

std::string flags_of(const SolveSettings& settings) {
  const Model& model = settings.model;
  std::ostringstream flags;
  flags << "--objective " << kObjectiveNames[static_cast<std::size_t>(model.objective)] << " --split "
        << kSplitNames[static_cast<std::size_t>(model.split)] << " --algorithm "
        << kAlgorithmNames[static_cast<std::size_t>(model.algorithm)] << " --effort " << settings.effort
        << (model.whole_orders ? " --whole-orders" : "") << (settings.prices ? " --prices" : "");
  return flags.str();
}

void check_written_plan(const Batch& batch, const Plan& plan) {
  std::stringstream text;
  write_plan(text, batch, plan);
  const StoredPlan stored = read_plan(text);
  if (!stored.metrics.bound || !stored.metrics.gap) throw InternalError("the plan has no finite bound");
  const CheckedPlan checked = resolve_and_check(batch, stored);
  if (!checked.faults.empty()) throw InternalError("the written plan is invalid: " + checked.faults.front());
}

void check_bounds(const Plan& plan, const Metrics& rival) {
  const auto above = [&rival](double a, double b) {
    return a - b > 1e-4 + 1e-7 * std::abs(b) + 1e-12 * (std::abs(rival.cost) + std::abs(rival.revenue));
  };
  const Metrics& proven = plan.metrics;
  const bool beaten = plan.model.objective == Objective::profit
                          ? above(rival.profit, proven.bound.value_or(kInfinity))
                          : above(rival.fill, proven.fill_bound.value_or(kInfinity)) ||
                                (rival.fill >= proven.fill && above(proven.bound.value_or(-kInfinity), rival.cost));
  if (beaten) throw InternalError("the greedy plan beats a proven bound");
}

void solve_and_check(const Batch& batch, SolveSettings settings) {
  const auto run = [&] { return solve(batch, settings); };
  // Only the paper's algorithms may refuse a batch, for its rules.
  const std::optional<Plan> plan = settings.model.algorithm == Algorithm::paper ? unless_refused(run) : run();
  if (!plan) return;
  check_written_plan(batch, *plan);
  settings.model.algorithm = Algorithm::greedy;
  settings.prices = false;
  if (plan->metrics.units_oversold == 0) check_bounds(*plan, run().metrics);
}

}  // namespace
}  // namespace domsolve

void fuzz(const std::string& input) {
  using namespace domsolve;
  const auto batch = unless_refused([&] { return parse_batch(input); });
  if (!batch) return;
  const SolveSettings settings = settings_for(input);
  try {
    solve_and_check(*batch, settings);
  } catch (const std::exception& error) {
    require(false, std::string(error.what()) + ", with " + flags_of(settings));
  }
}

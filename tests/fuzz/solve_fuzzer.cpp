// Solves whatever batch parses, checks the written plan, and tries to beat its bounds with other plans: the
// order-by-order one, and one that starts from a plan made for another model.
#include <utility>

#include "bounds.hpp"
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
  settings.model.algorithm =
      draw(3) == 0 ? (draw(2) == 0 ? Algorithm::paper : Algorithm::assigned) : Algorithm::automatic;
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

StoredPlan check_written_plan(const Batch& batch, const Plan& plan) {
  std::stringstream text;
  write_plan(text, batch, plan);
  StoredPlan stored = read_plan(text);
  if (!stored.metrics.bound || !stored.metrics.gap) throw InternalError("the plan has no finite bound");
  const CheckedPlan checked = resolve_and_check(batch, stored);
  if (!checked.faults.empty()) throw InternalError("the written plan is invalid: " + checked.faults.front());
  return stored;
}

// Its picks may break the rules of `settings`, and its prices are for another problem.
Start misleading_start(const Batch& batch, SolveSettings settings) {
  settings.model = {.objective = Objective::cost, .split = Split::units};
  settings.effort = 0;
  settings.prices = true;
  return match_start(batch, check_written_plan(batch, solve(batch, settings)));
}

void solve_and_check(const Batch& batch, SolveSettings settings) {
  const auto run = [&] { return solve(batch, settings); };
  // The paper's algorithms may refuse a batch for its rules, and `assigned` for having no assignments.
  const std::optional<Plan> plan = settings.model.algorithm == Algorithm::automatic ? run() : unless_refused(run);
  if (!plan) return;
  check_written_plan(batch, *plan);

  std::optional<Start> start;
  if (settings.effort == 0) settings.start = &start.emplace(misleading_start(batch, settings));
  settings.model.algorithm = start ? Algorithm::automatic : Algorithm::greedy;
  const Plan rival = run();
  check_bounds(batch, *plan, rival.metrics);
  check_bounds(batch, rival, plan->metrics);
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

#include "domsolve/solver/solve.hpp"

#include "domsolve/solver/pipeline/run.hpp"
#include "domsolve/solver/rounding/rounding.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

Plan run_pipeline(const Batch& batch, const SolveSettings& settings) {
  Run run(batch, settings);
  const Algorithm algorithm = settings.model.algorithm;
  if (algorithm == Algorithm::assigned || algorithm == Algorithm::automatic) run.route_as_assigned();
  if (algorithm != Algorithm::assigned && !run.route_from_start()) run.route_in_order();
  run.bound_roughly();
  for (const Round::Kind kind : run.rounds()) {
    Round& round = run.begin_round(kind);
    round.solve_lp();
    round.settle();
    round.round();
    round.repair();
    round.bound_shortage();
    round.improve();
  }
  return run.finish();
}

}  // namespace

Plan solve(const Batch& batch, const SolveSettings& settings) {
  if (settings.model.algorithm == Algorithm::paper) require_paper_rules(batch, settings.model);
  Plan plan;
  with_threads(settings.threads, [&] { plan = run_pipeline(batch, settings); });
  return plan;
}

}  // namespace domsolve

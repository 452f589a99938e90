#include "domsolve/solver/solve.hpp"

#include "domsolve/solver/pipeline/run.hpp"
#include "domsolve/solver/rounding/rounding.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

Plan run_pipeline(const Batch& batch, const SolveSettings& settings) {
  Run run(batch, settings);
  switch (settings.model.algorithm) {
    case Algorithm::assigned:
      run.route_as_assigned();
      run.bound_roughly();
      run.bound_shortage_roughly();
      break;
    case Algorithm::greedy:
      run.route_in_order();
      run.bound_roughly();
      run.bound_shortage_roughly();
      break;
    case Algorithm::paper:
      run.route_in_order();
      run.bound_roughly();
      run.solve_lp();
      run.round();
      run.bound_shortage();
      break;
    case Algorithm::automatic:
      run.route_as_assigned();
      if (!run.route_from_start()) run.route_in_order();
      run.bound_roughly();
      run.resume();
      run.draft();
      run.solve_lp();
      run.settle();
      run.round();
      run.repair();
      run.bound_shortage();
      run.improve();
      break;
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

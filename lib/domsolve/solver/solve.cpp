#include "domsolve/solver/solve.hpp"

#include "domsolve/solver/pipeline/run.hpp"
#include "domsolve/solver/rounding/rounding.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

Plan run_pipeline(const Batch& batch, const SolveSettings& settings) {
  Run run(batch, settings);
  run.route_in_order();
  run.bound_roughly();
  switch (settings.model.algorithm) {
    case Algorithm::assigned:
    case Algorithm::greedy:
      run.bound_shortage_roughly();
      break;
    case Algorithm::paper:
      run.solve_lp();
      run.round();
      run.bound_shortage();
      break;
    case Algorithm::automatic:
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

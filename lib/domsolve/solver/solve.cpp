#include "domsolve/solver/solve.hpp"

#include "domsolve/model/errors.hpp"
#include "domsolve/solver/pipeline/run.hpp"
#include "domsolve/solver/rounding/rounding.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

// The packer has no way to send the whole units of such a line and leave its fraction, so no bound would cover that.
void require_whole_units_alone(const Batch& batch, const Model& model) {
  for (LineIndex index = 0; index < batch.lines.size() && !batch.services.empty(); ++index) {
    const Line& line = batch.lines[index];
    const Order& order = batch.orders[line.order];
    if (line.step() == kUnit || line.quantity < kUnit || !batch.items[line.item].ships_alone || order.lanes) continue;
    const OrderTerms terms = terms_of(order, model);
    if (terms.split != Split::units || terms.whole) continue;
    throw InputError("orders[" + std::to_string(line.order) + "].lines[" + std::to_string(line.position - 1) +
                     "].quantity: with --split units, an item that ships_alone must be ordered in whole units");
  }
}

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
  require_whole_units_alone(batch, settings.model);
  Plan plan;
  with_threads(settings.threads, [&] { plan = run_pipeline(batch, settings); });
  return plan;
}

}  // namespace domsolve

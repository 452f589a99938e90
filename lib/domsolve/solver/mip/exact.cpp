#include "domsolve/solver/mip/exact.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "domsolve/model/errors.hpp"
#include "domsolve/model/plan.hpp"
#include "domsolve/solver/mip/fill.hpp"
#include "domsolve/solver/mip/minimise.hpp"
#include "domsolve/solver/mip/program_builder.hpp"
#include "domsolve/solver/mip/tuning.hpp"

namespace domsolve {
namespace {

constexpr double kBuildWorkPerEntry = 100;
constexpr double kClosedGap = 1e-10;  // what the LP's precision leaves open
// Far below the last decimal of a plan. Without it, a profit of 0 would keep a gap of 100% to a bound of 1e-15.
constexpr Real kInvisibleMoney = 1e-8L;

// A better solution can be nearer to 0, where the same gap allows less, so it then goes round again.
Real minimise_to_gap(const IntegerProgram& program, Values& solution, double gap, Budget& budget) {
  constexpr Real kSafety = 0.9L;
  Real bound = program.least_objective();
  for (Real before = kInfinity, value = program.objective(solution); value < before && !budget.exhausted();) {
    if (relative_gap(static_cast<double>(value), static_cast<double>(bound)) <= std::max(gap, kClosedGap)) break;
    bound = std::max(bound, minimise(program, solution, kSafety * gap * std::abs(value), budget));
    before = std::exchange(value, program.objective(solution));
  }
  return bound;
}

}  // namespace

ExactResult solve_exactly(const Problem& problem, const Scope* scope, const Allocation& incumbent,
                          const ExactLimits& limits) {
  const Model& model = problem.model;
  const Program program = build_program(problem, scope, Form::pooled);
  Budget budget{limits.work, limits.should_stop, kBuildWorkPerEntry * program.integers.size()};
  std::optional<Values> start = program.values_of(incumbent);
  if (!start)
    return {.allocation = incumbent, .bound = problem.is_cost() ? -kInfinity : kInfinity, .work = budget.spent};
  Values& solution = *start;
  if (!program.integers.allows(solution)) throw InternalError("the exact solver was given a plan that breaks a rule");

  ExactResult result;
  Real bound = 0;
  bool fill_proven = true;
  if (model.objective == Objective::cost) {
    budget.limit = kRoot.fill_share * limits.work;
    const FillStage stage = maximise_fill(program, solution, limits.fill_bound, budget);
    budget.limit = limits.work;
    Values cheaper = solution;
    bound = minimise_to_gap(stage.at_fill, cheaper, limits.gap, budget);
    // Where priorities are not whole in points, the rows on fill let a little less through.
    if (reaches_fill(program, cheaper, solution)) solution = cheaper;
    result.fill_bound = static_cast<double>(stage.bound);
    fill_proven = relative_gap(static_cast<double>(program.fill(solution)), result.fill_bound) <= kClosedGap;
  } else {
    bound = minimise_to_gap(program.integers, solution, limits.gap, budget);
  }
  result.allocation = program.allocation_of(solution);
  // A search that stopped early may leave packages open that hold nothing.
  const Real value = program.integers.objective(program.tidied(solution));
  if (bound > value - kInvisibleMoney) bound = value;
  // The penalty for a line that does not ship is charged to all and given back to those that do, and each side is
  // rounded. Beside a small objective, that can show.
  if (problem.has_forfeits) bound -= 0x1p-49L * program.integers.turnover(solution);
  result.bound = static_cast<double>(model.objective == Objective::cost ? bound : 0 - bound);
  const Real allowed = std::max(limits.gap * std::abs(value), kClosedGap * program.integers.turnover(solution));
  result.finished = fill_proven && value - bound <= allowed;
  result.work = budget.spent;
  return result;
}

}  // namespace domsolve

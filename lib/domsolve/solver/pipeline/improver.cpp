#include "domsolve/solver/pipeline/improver.hpp"

#include <algorithm>

#include "domsolve/solver/rounding/rounding.hpp"
#include "domsolve/solver/search/merge.hpp"
#include "domsolve/solver/search/repair.hpp"

namespace domsolve {
namespace {

// Enough to mend a settled plan without melting it.
constexpr Annealer::Schedule kPolish{0.015, 0.002, 0.6};

// Pairs of a line and a stock row. The exact search may finish below the first, and below the second it is still the
// quickest way to narrow a wide gap.
constexpr double kFewChoices = 12'000;
constexpr double kSomeChoices = 50'000;
constexpr double kWideGap = 0.02;

// With a deadline the clock decides, if no lesser work does.
ExactLimits limits_for(const Phase& phase, double gap, double fill_bound) {
  return {phase.allowance() * (phase.budget().timed() ? 2 : 1), gap, fill_bound, [&phase] { return phase.over(); }};
}

}  // namespace

bool Improver::is_done() const {
  return budget_.must_stop() || board_.is_good_enough(board_.best()) || board_.is_good_enough(state_.score());
}

Annealer& Improver::annealer() {
  if (!annealer_) {
    Phase phase(budget_, 1);
    annealer_.emplace(problem_, state_, lp_.book(), lp_.prices(), lp_.ceilings(), lp_.scales().line, phase);
  }
  return *annealer_;
}

Annealer::Goal Improver::goal() {
  return {board_.fill_bound() - problem_.fill_tolerance(), [this](const Score& score) {
            board_.report(score);
            return board_.is_good_enough(score);
          }};
}

void Improver::load(const Allocation& valid) {
  state_.clear();
  load_what_fits(problem_, state_, valid, RunBudget::unlimited());
}

void Improver::adopt(const Allocation& rounded) {
  state_.clear();
  Phase phase(budget_, 1);
  plan_in_turn(problem_, state_, load_what_fits(problem_, state_, rounded, budget_), lp_.prices(), 0.5, phase);
  ship_what_fits();
}

void Improver::ship_what_fits() {
  if (!state_.is_short() || budget_.must_stop()) return;
  Phase phase(budget_, 1);
  plan_in_turn(problem_, state_, incomplete_orders(problem_, state_), lp_.prices(), 0, phase);
}

void Improver::raise_fill(double share) {
  if (board_.is_greatest(state_.score().fill) || budget_.must_stop()) return;
  // No saving makes up for a unit left behind, so this goes on even at the least effort.
  Phase phase(budget_, share, {.least_work = 2e7 + 2e4 * static_cast<double>(problem_.lines.size())});
  annealer().raise_fill(phase, goal());
}

void Improver::anneal(Phase& phase, const Annealer::Schedule& schedule) {
  if (!is_done()) annealer().anneal(phase, goal(), schedule);
}

void Improver::try_to_prove() {
  if (choices_ > kSomeChoices) return;
  Phase warm_up(budget_, 0.05, {.most_work = 2e4 * choices_});
  anneal(warm_up, kPolish);
  board_.offer(state_);
  if (choices_ > kFewChoices && open_gap() <= kWideGap) return;
  // A short try shows whether a long one could pay.
  if (search_exactly(0.12) >= 0.4) search_exactly(0.5);
}

// Returns the share of the gap that it closed.
double Improver::search_exactly(double share) {
  if (is_done()) return 0;
  const double gap_before = open_gap();
  Phase phase(budget_, share);
  const double fill_bound = problem_.is_cost() ? board_.fill_bound() : kInfinity;
  const ExactResult result =
      solve_exactly(problem_.batch, problem_.model, board_.best_plan(), limits_for(phase, gap_, fill_bound));
  phase.spend(result.work);
  load(result.allocation);
  board_.offer(state_);
  board_.add_proof(result, state_.score().fill);
  return board_.is_greatest(board_.best().fill) && gap_before > 0 ? 1 - open_gap() / gap_before : 1;
}

double Improver::open_gap() const { return relative_gap(board_.best().value, board_.bound(board_.best().fill)); }

void Improver::settle_again(double share, double most_work) {
  Phase settling(budget_, 0.8 * share, {.most_work = 0.8 * most_work});
  // Some batches gain most from a fresh start and others from building on the last, so each round draws its own.
  const FractionalPlan settled = lp_.settle(settling, random_.uniform());
  if (budget_.must_stop()) return;
  adopt(draw_columns(settled, 1, problem_.model.seed));
  Phase filling(budget_, 0.2 * share, {.most_work = 0.2 * most_work});
  if (!board_.is_greatest(state_.score().fill)) annealer().raise_fill(filling, goal());
  Phase polishing(budget_, 0.2 * share, {.most_work = 0.2 * most_work});
  anneal(polishing, kPolish);
}

// Leaves the best of the State's plan and the best plan, or something better than both, in the State.
void Improver::merge(double share, double most_work) {
  const Allocation other = is_better(state_.score(), board_.best()) ? board_.best_plan() : state_.allocation();
  board_.offer(state_);
  if (is_done()) return;
  Phase phase(budget_, share, {.most_work = most_work});
  const ExactLimits limits = limits_for(phase, 0, board_.fill_bound() - board_.best().fill);
  const ExactResult result = merge_plans(problem_.batch, problem_.model, board_.best_plan(), {&other, 1}, limits);
  phase.spend(result.work);
  load(result.allocation);
  board_.offer(state_);
}

void Improver::melt(double share, double most_work) {
  Phase phase(budget_, share, {.most_work = most_work});
  anneal(phase, {heat_, heat_ / 5, kPolish.credit, true});
  const bool came_back = !is_better(state_.score(), board_.best()) && !is_better(board_.best(), state_.score());
  heat_ = std::min(heat_ * (came_back ? 3 : 0.8), 100.0);
}

void Improver::move_exactly(double share, double most_work) {
  for (Phase phase(budget_, share, {.most_work = most_work}); !phase.over() && !is_done();) {
    const Allocation plan = exact_moves_.improve(state_, board_.fill_bound() - board_.best().fill, phase);
    if (plan == board_.best_plan()) continue;
    load(plan);
    board_.offer(state_);
  }
}

// A round makes two new plans and merges each with the best. One comes from settling the LP again. The other comes
// from melting the best plan and cooling it, which suits batches whose LP says little, and is usually the worse of the
// two but right in other places.
void Improver::restart_and_merge() {
  Phase all(budget_, 0.95);
  board_.offer(state_);
  load(board_.best_plan());
  for (double most_work = 1e5 * choices_; all.progress() < 0.93 && !is_done(); most_work *= 1.3) {
    const double share = std::min(0.8, 0.1 / (1 - 0.95 * all.progress()));
    const double settling = !problem_.is_contended ? 0 : open_gap() > kWideGap ? 0.2 : 0.66;
    if (problem_.is_contended) {
      settle_again(settling * share, settling * most_work);
      merge(share / 6, most_work / 6);
    }
    melt((0.8 - settling) * share, (0.8 - settling) * most_work);
    merge(share / 6, most_work / 6);
    move_exactly((0.86 - settling) * share, most_work);
    all.spend(1e4 + 400 * static_cast<double>(problem_.lines.size()));
  }
}

void Improver::improve() {
  try_to_prove();
  // Restarts pay only where each can settle the LP at leisure.
  if (budget_.work_left(thread_count()) > 4000 * lp_.pass_work()) {
    Phase first(budget_, 0.05, {.most_work = 1e5 * choices_});
    anneal(first, kPolish);
    restart_and_merge();
  }
  Phase last(budget_, 0.985);
  anneal(last, kPolish);
  // The search looks at shortlists, so a distant store may still have what a line lacks.
  ship_what_fits();
}

}  // namespace domsolve

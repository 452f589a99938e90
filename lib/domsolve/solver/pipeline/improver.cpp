#include "domsolve/solver/pipeline/improver.hpp"

#include <algorithm>

#include "domsolve/solver/pipeline/tuning.hpp"
#include "domsolve/solver/pricing/picks.hpp"
#include "domsolve/solver/search/in_turn.hpp"
#include "domsolve/solver/search/merge.hpp"
#include "domsolve/solver/search/repair.hpp"

namespace domsolve {
namespace {

Annealer::Schedule gentle() { return {kAnnealing.hottest, kAnnealing.coldest, kAnnealing.credit}; }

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
    annealer_.emplace(problem_, state_, lp_.shortlists(), lp_.prices(), lp_.ceilings(), lp_.scales().line, phase);
  }
  return *annealer_;
}

Annealer::Goal Improver::goal() {
  return {board_.fill_bound(), [this](const Score& score) {
            board_.report(score);
            return board_.is_good_enough(score);
          }};
}

void Improver::load(const Allocation& valid) { load_what_fits(problem_, state_, valid, RunBudget::unlimited()); }

void Improver::offer_or_return_to_best() {
  if (board_.offer(state_)) return;
  load(board_.best_plan());
  board_.offer(state_, true);
}

void Improver::adopt(const Allocation& picks) {
  Phase phase(budget_, 1);
  const std::vector<OrderIndex> orders = load_what_fits(problem_, state_, picks, budget_);
  phase.spend(150 * static_cast<double>(picks.size()));
  plan_in_turn(problem_, state_, orders, lp_.prices(), {.price_share = kRepair.price_share}, phase);
  ship_what_fits();
}

void Improver::ship_what_fits() {
  if (!state_.is_short() || budget_.must_stop() || (problem_.is_cost() && board_.is_greatest(state_.score().fill)))
    return;
  std::vector<OrderIndex> orders = incomplete_orders(problem_, state_);
  // Most lines of a short batch are left out because no store has a step of their item left.
  const auto has_stock = [this](LineIndex line) {
    const LineShape& shape = problem_.lines[line];
    const auto free = slice(state_.all_free(), problem_.items[shape.item].rows);
    return state_.missing(line) > 0 &&
           std::ranges::any_of(free, [&shape](Quantity left) { return left >= shape.step; });
  };
  std::erase_if(orders, [&](OrderIndex order) {
    const Range lines = problem_.orders[order].lines;
    for (LineIndex line = lines.begin; line < lines.end; ++line) {
      if (has_stock(line)) return false;
    }
    return true;
  });
  Phase phase(budget_, 1);
  plan_in_turn(problem_, state_, orders, lp_.prices(), {}, phase);
}

void Improver::polish(double share) {
  Phase phase(budget_, share);
  anneal(phase, gentle());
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
  if (options_ > kImprovement.some_options) return;
  Phase warm_up(budget_, kImprovement.warm_up, {.most_work = 2e4 * options_});
  anneal(warm_up, gentle());
  board_.offer(state_);
  if (options_ > kImprovement.few_options && board_.gap() <= kImprovement.wide_gap) return;
  // A short try shows whether a long one could pay.
  if (search_exactly(kImprovement.short_try) >= kImprovement.promising) search_exactly(kImprovement.long_try);
}

// Returns the share of the gap that it closed.
double Improver::search_exactly(double share) {
  if (is_done()) return 0;
  const double gap_before = board_.gap();
  Phase phase(budget_, share);
  const double fill_bound =
      problem_.is_cost() ? std::nextafter(static_cast<double>(board_.fill_bound() / kUnit), kInfinity) : kInfinity;
  const ExactResult result = solve_exactly(problem_, nullptr, board_.best_plan(), limits_for(phase, gap_, fill_bound));
  phase.spend(result.work);
  load(result.allocation);
  // Where the program is a relaxation, its plan may have more fill than fits.
  board_.add_proof(result, fill_of(problem_, result.allocation));
  offer_or_return_to_best();
  return board_.is_greatest(board_.best().fill) && gap_before > 0 ? 1 - board_.gap() / gap_before : 1;
}

void Improver::settle_again(double share, double most_work) {
  Phase settling(budget_, 0.8 * share, {.most_work = 0.8 * most_work});
  // Some batches gain most from a fresh start and others from building on the last, so each round draws its own.
  const FractionalPlan settled = lp_.settle(settling, random_.uniform());
  if (budget_.must_stop()) return;
  adopt(settled.picks);
  Phase filling(budget_, 0.2 * share, {.most_work = 0.2 * most_work});
  if (!board_.is_greatest(state_.score().fill)) annealer().raise_fill(filling, goal());
  Phase polishing(budget_, 0.2 * share, {.most_work = 0.2 * most_work});
  anneal(polishing, gentle());
}

// Leaves the best of the State's plan and the best plan, or something better than both, in the State.
void Improver::merge(double share, double most_work) {
  const Allocation other = problem_.is_better(state_.score(), board_.best()) ? board_.best_plan() : state_.allocation();
  board_.offer(state_);
  if (is_done()) return;
  Phase phase(budget_, share, {.most_work = most_work});
  const ExactLimits limits = limits_for(phase, 0, board_.fill_to_gain());
  const ExactResult result = merge_plans(problem_, board_.best_plan(), {&other, 1}, limits);
  phase.spend(result.work);
  load(result.allocation);
  offer_or_return_to_best();
}

void Improver::reheat(double share, double most_work) {
  Phase phase(budget_, share, {.most_work = most_work});
  anneal(phase, {heat_, heat_ / 5, kAnnealing.credit, true});
  const bool came_back =
      !problem_.is_better(state_.score(), board_.best()) && !problem_.is_better(board_.best(), state_.score());
  heat_ = std::min(heat_ * (came_back ? 3 : 0.8), 100.0);
}

void Improver::move_exactly(double share, double most_work) {
  for (Phase phase(budget_, share, {.most_work = most_work}); !phase.over() && !is_done();) {
    const Allocation plan = exact_moves_.improve(state_, board_.fill_to_gain(), phase);
    if (plan == board_.best_plan()) continue;
    load(plan);
    offer_or_return_to_best();
  }
}

// A round makes two new plans and merges each with the best. One comes from settling the LP again. The other comes
// from reheating the best plan and cooling it, which suits batches whose LP says little, and is usually the worse of
// the two but right in other places.
void Improver::restart_and_merge() {
  Phase all(budget_, kImprovement.restarts);
  offer_or_return_to_best();
  for (double most_work = kImprovement.first_round_an_option * options_; all.progress() < 0.93 && !is_done();
       most_work *= kImprovement.round_growth) {
    const double share = std::min(0.8, kImprovement.round / (1 - kImprovement.restarts * all.progress()));
    const double settling = !problem_.is_contended                 ? 0
                            : board_.gap() > kImprovement.wide_gap ? kImprovement.settling_if_wide
                                                                   : kImprovement.settling;
    if (problem_.is_contended) {
      settle_again(settling * share, settling * most_work);
      merge(kImprovement.merge * share, kImprovement.merge * most_work);
    }
    reheat((0.8 - settling) * share, (0.8 - settling) * most_work);
    merge(kImprovement.merge * share, kImprovement.merge * most_work);
    move_exactly((0.86 - settling) * share, most_work);
    all.spend(1e4 + 400 * static_cast<double>(problem_.lines.size()));
  }
}

void Improver::improve() {
  try_to_prove();
  if (budget_.work_left(thread_count()) > kImprovement.work_for_restarts * static_cast<double>(problem_.lines.size())) {
    Phase first(budget_, kImprovement.warm_up, {.most_work = kImprovement.first_round_an_option * options_});
    anneal(first, gentle());
    restart_and_merge();
  }
  polish(0.985);
  // The search looks at shortlists, so a distant store may still have what a line lacks.
  ship_what_fits();
}

}  // namespace domsolve

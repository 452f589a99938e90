#include "domsolve/pipeline/improver.hpp"

#include <algorithm>
#include <array>

#include "domsolve/rounding/rounding.hpp"
#include "domsolve/search/merge.hpp"
#include "domsolve/search/repair.hpp"
#include "domsolve/util/tune.hpp"

namespace domsolve {
namespace {

// Enough to mend a settled plan without melting it.
constexpr Annealer::Schedule kPolish{0.015, 0.002};
// The ways to a second plan: settle the LP again and polish, or melt the best plan, a little or a lot. The last two are
// for batches whose LP says little.
constexpr std::array<Annealer::Schedule, 3> kRestarts{kPolish, {0.12, 0.01, true}, {0.5, 0.03, true}};

// Pairs of a line and a stock row. The exact search may finish below the first, and below the second it is still the
// quickest way to narrow a wide gap.
constexpr double kFewChoices = 12'000;
constexpr double kSomeChoices = 50'000;
constexpr double kWideGap = 0.02;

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

void Improver::search_exactly() {
  if (choices_ > kSomeChoices) return;
  Phase warm_up(budget_, 0.05, {.most_work = 2e4 * choices_});
  anneal(warm_up, kPolish);
  board_.offer(state_);
  const Score best = board_.best();
  const bool is_wide = relative_gap(best.value, board_.bound(best.fill)) > kWideGap;
  if (is_done() || (choices_ > kFewChoices && !is_wide)) return;
  Phase phase(budget_, TUNE(EXSHARE, 0.45));
  const double fill_bound = problem_.is_cost() ? board_.fill_bound() : kInfinity;
  // With a deadline the clock decides.
  const ExactLimits limits{budget_.timed() ? kInfinity : phase.allowance(), gap_, fill_bound, [&phase] { return phase.over(); }};
  const ExactResult result = solve_exactly(problem_.batch, problem_.model, board_.best_plan(), limits);
  phase.spend(result.work);
  load(result.allocation);
  board_.offer(state_);
  board_.add_proof(result, state_.score().fill);
}

// Leaves a new plan in the State, and returns its score.
Score Improver::restart(std::size_t way, double share, double most_work) {
  if (way == 0) {
    Phase settling(budget_, 0.65 * share, {.most_work = 0.65 * most_work});
    const FractionalPlan settled = lp_.settle(settling);
    if (budget_.must_stop()) return state_.score();
    adopt(draw_columns(settled, 1, problem_.model.seed));
    Phase filling(budget_, 0.2 * share, {.most_work = 0.2 * most_work});
    if (!board_.is_greatest(state_.score().fill)) annealer().raise_fill(filling, goal());
  }
  const double part = way == 0 ? 0.35 : 1;
  Phase phase(budget_, part * share, {.most_work = part * most_work});
  anneal(phase, kRestarts[way]);
  return state_.score();
}

// Leaves the best of the State's plan and the best plan, or something better than both, in the State.
void Improver::merge(double share, double most_work) {
  const Allocation other = is_better(state_.score(), board_.best()) ? board_.best_plan() : state_.allocation();
  board_.offer(state_);
  if (is_done()) return;
  Phase phase(budget_, share, {.most_work = most_work});
  const ExactLimits limits{phase.allowance(), 0, board_.fill_bound() - board_.best().fill, [&phase] { return phase.over(); }};
  const ExactResult result = merge_plans(problem_.batch, problem_.model, board_.best_plan(), other, limits);
  phase.spend(result.work);
  load(result.allocation);
  board_.offer(state_);
}

// Tries each way to a second plan once, then always the one whose last plan was best.
void Improver::restart_and_merge() {
  Phase all(budget_, 0.92);
  std::array<Score, kRestarts.size()> last;
  double most_work = 1e5 * choices_;
  for (std::size_t round = 0; all.progress() < 0.95 && !is_done(); ++round, most_work *= 1.2) {
    
    const double share = std::min(0.5, TUNE(RSHARE, 0.1) / (1 - 0.92 * all.progress()));
    const bool exploring = round < last.size();
    const std::size_t way = exploring ? round : std::ranges::min_element(last, is_better) - last.begin();
    board_.offer(state_);
    last[way] = restart(way, exploring && way > 0 ? share / 2 : share, most_work);
    merge(share / 3, most_work / 3);
    if (TUNE(LOG, 0)) fprintf(stderr, "  way %zu got %.2f best %.2f p %.2f\n", way, last[way].value, board_.best().value, all.progress());
    all.spend(1e4 + 200 * static_cast<double>(problem_.lines.size()));
  }
}

void Improver::improve() {
  search_exactly();
  // Restarts pay only where each can settle the LP at leisure.
  if (budget_.work_left(thread_count()) > TUNE(RPASSES, 4000) * lp_.pass_work()) {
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

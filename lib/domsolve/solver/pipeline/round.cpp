#include "domsolve/solver/pipeline/round.hpp"

#include <algorithm>
#include <utility>

#include "domsolve/solver/pipeline/figures.hpp"
#include "domsolve/solver/pipeline/tuning.hpp"
#include "domsolve/solver/pricing/picks.hpp"
#include "domsolve/solver/rounding/rounding.hpp"

namespace domsolve {

Round::Round(Kind kind, RunBudget budget, const Problem& problem, const SolveSettings& settings, ConfigurationLp& lp,
             State& state, Scoreboard& board)
    : kind_(kind),
      budget_(std::move(budget)),
      problem_(problem),
      settings_(settings),
      lp_(lp),
      state_(state),
      board_(board),
      is_needless_(board.is_drafting() && board.is_good_enough(board.best())),
      improver_(problem, lp, state, board, budget_, settings.gap) {
  if (board_.is_drafting() && !budget_.must_stop()) board_.end_draft(figures_of(problem_, board_.best_plan()));
  if (kind != Kind::full) board_.begin_draft("draft");
}

double Round::work_left() const { return std::max(1.0, budget_.work_left(thread_count())); }

// As a share of the budget: that share of what that work and the repair would leave of it.
double Round::share_sparing(double share, double work) const {
  return share * std::max(0.0, 1 - (work + kPipeline.repair * lp_.renewal_work()) / work_left());
}

void Round::solve_lp() {
  if (!can_go_on() || kind_ == Kind::warm) return;
  board_.begin_stage("lp");
  // With time for fewer passes over all stores, prices would be worse than none.
  if (budget_.timed() && work_left() < lp_.full_pass_work() + 1.5 * kPipeline.repair * lp_.renewal_work()) {
    Phase phase(budget_, 1);
    if (work_left() > lp_.full_pass_work()) lp_.prove(phase);
    return;
  }
  // A large batch's peak of memory is the LP's, and the rounding will replace the plan.
  if (board_.holds(state_)) state_.free_memory();
  const bool needless = !is_paper() && !needs_prices();
  const bool quick = needless || kind_ == Kind::draft;
  const double master_share = is_paper() ? kPipeline.paper_master : quick ? 0 : kPipeline.master;
  const bool with_master = is_paper() || master_may_fit(problem_, master_share * budget_.work_left(1));
  // It ends in a pass over all stores.
  Phase ascent(budget_, needless ? 0 : share_sparing(kPipeline.ascent, lp_.full_pass_work()),
               {.least_work = needless ? 0 : 2 * lp_.full_pass_work()});
  lp_.find_prices(ascent, with_master);
  if (budget_.must_stop()) return;
  has_prices_ = true;
  Phase master(budget_, master_share);
  const MasterResult result = lp_.solve_master(master);
  if (budget_.must_stop()) return;

  fractional_ = lp_.take_solution();
  const Stage figures = board_.is_drafting() ? Stage{} : figures_of(problem_, *fractional_);
  board_.end_stage(figures);
  lp_value_ = figures.objective;
  lp_is_optimal_ = result == MasterResult::optimal;
  if (result == MasterResult::failed) {
    outcome_.warnings.emplace_back(
        "CLP failed on the LP; the plan is valid and the bound true, but both may be weaker");
  } else if (is_paper() && !lp_is_optimal_) {
    outcome_.warnings.emplace_back(
        "the LP stopped short of its optimum, so the rounding's guarantee may not hold; give it more --effort");
  }
}

void Round::settle() {
  if (!fractional_ || is_paper() || budget_.must_stop() || !needs_prices()) return;
  // A solution that is already whole has nothing to settle.
  if (fractional_->columns.size() == fractional_->orders.size() && lp_is_optimal_) return;
  const double share = share_sparing(kPipeline.settling, 0);
  if (budget_.timed() && share * work_left() < lp_.pass_work()) return;
  board_.begin_stage("settling");
  fractional_.reset();
  Phase phase(budget_, share, {.least_work = lp_.full_pass_work()});
  fractional_ = lp_.settle(phase);
  if (!budget_.must_stop() && !board_.is_drafting()) board_.end_stage(figures_of(problem_, *fractional_));
}

void Round::round() {
  // Only restarts and shortages need the ascent again, and can start a new one.
  constexpr double kDearAscent = 1e9;
  if (lp_.full_pass_work() > kDearAscent) lp_.drop_ascent();
  if (!fractional_ || budget_.must_stop()) return;
  board_.begin_stage("rounding");
  if (is_paper()) {
    Rounded rounded = round_by_paper(problem_.batch, problem_.model, settings_.epsilon, *fractional_);
    rounded.report.lp_value = lp_value_;
    rounded.report.lp_optimal = lp_is_optimal_;
    outcome_.paper = rounded.report;
    outcome_.rounded = std::move(rounded.allocation);
  } else {
    // Algorithms 3.1 and 3.2 with an epsilon of 0. They go on to drop all that an overdrawn store ships, and repair
    // only what does not fit.
    outcome_.rounded = draw_columns(*fractional_, 1, problem_.model.seed);
  }
  fractional_.reset();
  if (board_.is_drafting()) return;
  const Stage figures = figures_of(problem_, *outcome_.rounded, true);
  outcome_.rounded_score = {fill_of(problem_, *outcome_.rounded),
                            problem_.is_cost() ? figures.objective : -figures.objective};
  board_.end_stage(figures);
}

void Round::repair() {
  if (is_paper() && !(settings_.repair && outcome_.rounded)) return;
  const std::optional<Allocation> rounded = std::exchange(outcome_.rounded, std::nullopt);
  if (!can_go_on()) return outcome_.paper.reset();
  board_.begin_stage("repair");
  if (rounded) {
    improver_.adopt(*rounded);
  } else if (state_.is_freed()) {
    board_.load_best(state_);
  }
  // No saving makes up for a unit left behind, so this goes on even at the least effort.
  improver_.raise_fill({kPipeline.fill}, 2e7 + 2e4 * static_cast<double>(problem_.lines.size()));
  if (budget_.must_stop()) return outcome_.paper.reset();
  // The paper's plan is what was asked for, even if routing order by order does better.
  board_.end_stage(state_, is_paper());
}

void Round::bound_shortage() {
  if (!problem_.is_cost() || kind_ != Kind::full || !can_go_on() || !has_prices_) return;
  const Score score = outcome_.rounded ? outcome_.rounded_score : board_.best();
  if (!outcome_.rounded && board_.is_good_enough(score)) return;
  const bool proven = board_.is_greatest(score.fill);
  if (proven &&
      lp_.fill_mismatch(score.fill) <= kPipeline.least_mismatch * std::abs(score.value - board_.bound(score.fill)))
    return;
  // Each of the two ends in a pass over all stores, which must be cheap or fit in a share of what is left.
  const auto affords = [this](double share) {
    constexpr double kCheap = 2e7;
    return lp_.full_pass_work() <= std::max(kCheap, share * work_left());
  };
  // A wrong price of fill can be half the gap, so that one may take much more than its share.
  if (!affords(0.6)) return;
  board_.begin_stage("bound");
  if (!proven && affords(kPipeline.fill_bound)) {
    Phase phase(budget_, kPipeline.fill_bound);
    lp_.bound_fill(phase);
  }
  Phase phase(budget_, kPipeline.fill_price);
  lp_.price_fill(phase, std::min(score.fill, board_.fill_bound()));
}

void Round::improve() {
  if (!can_go_on() || is_paper() || kind_ == Kind::draft || settings_.effort == 0) return;
  board_.begin_stage("improvement");
  outcome_.improved = kind_ == Kind::full;
  kind_ == Kind::full ? improver_.improve() : improver_.polish({1});
  board_.offer(state_);
}

}  // namespace domsolve

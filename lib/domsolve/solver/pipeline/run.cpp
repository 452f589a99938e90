#include "domsolve/solver/pipeline/run.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "domsolve/check/check.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/solver/pipeline/allowance.hpp"
#include "domsolve/solver/pipeline/assemble.hpp"
#include "domsolve/solver/pipeline/figures.hpp"
#include "domsolve/solver/rounding/rounding.hpp"
#include "domsolve/solver/search/repair.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// Each stage's share of the budget that is left when it starts.
constexpr double kDraftShare = 0.033;
constexpr double kAscentShare = 0.27;
constexpr double kRefiningShare = 0.16;
constexpr double kMasterShare = 0.03;
constexpr double kPaperMasterShare = 0.85;
constexpr double kSettlingShare = 0.5;
constexpr double kFillShare = 0.8;
constexpr double kFillBoundShare = 0.1;
constexpr double kFillPriceShare = 0.25;

// With time for fewer passes over all stores than this, prices would be worse than none.
constexpr double kLeastFullPasses = 5;

}  // namespace

Run::Run(const Batch& batch, const SolveSettings& settings)
    : settings_(settings),
      problem_(batch, settings.model),
      budget_(budget_for(batch, settings)),
      lp_(problem_, {.tightened = !is_paper(),
                     .keep_prices = settings.prices,
                     .gap = is_paper() ? 0 : settings.gap,
                     .on_pass = [this] { board_.report(board_.best()); }}),
      state_(problem_),
      board_(problem_, lp_, settings) {}

void Run::route_in_order() {
  board_.begin_stage("greedy");
  std::vector<OrderIndex> orders(problem_.batch.orders.size());
  std::iota(orders.begin(), orders.end(), 0);
  RunBudget with_grace = budget_.with_grace();
  Phase phase(with_grace, 1);
  routed_all_ = plan_in_turn(problem_, state_, orders, lp_.prices(), 0, phase);
  board_.offer(state_);
  board_.end_stage(figures_of(problem_, board_.best_plan()));
}

void Run::bound_roughly() {
  if (budget_.must_stop()) return;
  board_.begin_stage("lp");
  // Every run needs this pass, so it comes on top of the effort.
  RunBudget apart = budget_;
  Phase phase(apart, 1);
  if (lp_.start(phase)) improver_.emplace(problem_, lp_, state_, board_, budget_, settings_.gap);
}

void Run::bound_shortage_roughly() {
  Phase phase(budget_, 1);
  if (can_go_on() && state_.is_short()) lp_.prove(phase);
}

void Run::draft() {
  if (!can_go_on() || !needs_prices()) return;
  const double work = std::min(kDraftShare * budget_.work_left(thread_count()), work_for(problem_.batch, 1));
  if (work < work_for(problem_.batch, 0)) return;
  const RunBudget whole = std::exchange(budget_, budget_.counting(work));
  board_.begin_draft();
  solve_lp();
  settle();
  round();
  repair();
  board_.end_draft();
  budget_ = whole;
  if (budget_.must_stop()) return;
  board_.end_stage(figures_of(problem_, board_.best_plan()));
  // Its searches are built on prices that are about to change. Without an improver, no further stage runs.
  improver_.reset();
  if (!board_.is_good_enough(board_.best())) improver_.emplace(problem_, lp_, state_, board_, budget_, settings_.gap);
}

void Run::solve_lp() {
  if (!can_go_on()) return;
  board_.begin_stage("lp");
  if (budget_.timed() && budget_.work_left(thread_count()) < kLeastFullPasses * lp_.full_pass_work()) return;
  const bool needless = !is_paper() && !needs_prices();
  Phase ascent(budget_, needless ? 0 : kAscentShare, {.least_work = needless ? 0 : 3 * lp_.full_pass_work()});
  lp_.find_prices(ascent);
  const bool quick = needless || board_.is_drafting();
  Phase refining(budget_, is_paper() || quick ? 0 : kRefiningShare);
  lp_.refine_prices(refining);
  if (budget_.must_stop()) return;
  has_prices_ = true;
  Phase master(budget_, is_paper() ? kPaperMasterShare : quick ? 0 : kMasterShare);
  const MasterResult result = lp_.solve_master(master);
  if (budget_.must_stop()) return;
  fractional_ = lp_.take_solution();
  const Stage figures = figures_of(problem_, *fractional_);
  board_.end_stage(figures);
  paper_.lp_value = figures.objective;
  paper_.lp_optimal = result == MasterResult::optimal;
  if (result == MasterResult::failed) {
    warnings_.emplace_back("CLP failed on the LP; the plan is valid and the bound true, but both may be weaker");
  } else if (is_paper() && !paper_.lp_optimal) {
    warnings_.emplace_back(
        "the LP stopped short of its optimum, so the rounding's guarantee may not hold; give it more --effort");
  }
}

void Run::settle() {
  if (!fractional_ || budget_.must_stop() || !needs_prices()) return;
  // A solution that is already whole has nothing to settle.
  if (fractional_->columns.size() == fractional_->orders.size() && paper_.lp_optimal) return;
  board_.begin_stage("settling");
  fractional_.reset();
  Phase phase(budget_, kSettlingShare, {.least_work = 2 * lp_.full_pass_work()});
  fractional_ = lp_.settle(phase);
  if (!budget_.must_stop()) board_.end_stage(figures_of(problem_, *fractional_));
}

void Run::round() {
  if (!fractional_ || budget_.must_stop()) return;
  board_.begin_stage("rounding");
  if (is_paper() || problem_.is_cost()) {
    Rounded rounded = round_by_paper(problem_.batch, problem_.model, settings_.epsilon, *fractional_);
    rounded.report.lp_value = paper_.lp_value;
    rounded.report.lp_optimal = paper_.lp_optimal;
    paper_ = rounded.report;
    rounded_ = std::move(rounded.allocation);
  } else {
    // The `profit` roundings go on to drop all that an overdrawn store ships. Repair drops only what does not fit.
    rounded_ = draw_columns(*fractional_, 1, problem_.model.seed);
  }
  fractional_.reset();
  rounded_figures_ = figures_of(problem_, *rounded_);
  board_.end_stage(rounded_figures_);
}

void Run::repair() {
  if (!can_go_on()) return;
  board_.begin_stage("repair");
  if (rounded_) improver_->adopt(*rounded_);
  rounded_.reset();
  improver_->raise_fill(kFillShare);
  if (budget_.must_stop()) return;
  const Allocation repaired = state_.allocation();
  board_.offer(state_);
  board_.end_stage(figures_of(problem_, repaired));
}

void Run::bound_shortage() {
  if (!problem_.is_cost() || !can_go_on() || !has_prices_) return;
  const Score score = rounded_ ? Score{rounded_figures_.fill, rounded_figures_.objective} : board_.best();
  if (!rounded_ && board_.is_good_enough(score)) return;
  const bool proven = board_.is_greatest(score.fill);
  if (proven && lp_.fill_mismatch(score.fill) <= 0.02 * std::abs(score.value - board_.bound(score.fill))) return;
  board_.begin_stage("bound");
  if (!proven) {
    Phase phase(budget_, kFillBoundShare);
    lp_.bound_fill(phase);
  }
  Phase phase(budget_, kFillPriceShare);
  lp_.price_fill(phase, std::min(score.fill, board_.fill_bound()));
}

void Run::improve() {
  if (!can_go_on() || settings_.effort == 0) return;
  board_.begin_stage("improvement");
  improving_ = true;
  improver_->improve();
}

StopReason Run::stop_reason(bool good_enough) const {
  if (budget_.interrupted()) return StopReason::signal;
  if (good_enough) return StopReason::gap;
  return budget_.must_stop() || (budget_.timed() && improving_) ? StopReason::time_limit : StopReason::effort;
}

Plan Run::finish() {
  const bool by_paper = is_paper() && rounded_;
  if (!by_paper) board_.offer(state_);
  Plan plan = assemble_plan(problem_.batch, problem_.model, by_paper ? *rounded_ : board_.best_plan());
  if (improving_) board_.end_stage({"", plan.value(), plan.metrics.fill, 0});
  board_.begin_stage("check");
  plan.metrics.stopped_by = stop_reason(board_.annotate(plan));
  if (by_paper) plan.metrics.paper = paper_;

  if (is_paper() && !by_paper)
    warnings_.emplace_back("stopped before the paper's rounding; this is the order-by-order plan");
  if (!routed_all_ && !by_paper) {
    warnings_.emplace_back("stopped before every order was routed once; some unfulfilled lines could ship");
  }
  if (plan.metrics.units_oversold > 0) {
    warnings_.push_back("the paper's rounding oversold " + format_decimal(plan.metrics.units_oversold) + " units");
  }
  plan.warnings = problem_.batch.warnings;
  plan.warnings.insert(plan.warnings.end(), warnings_.begin(), warnings_.end());

  const std::vector<std::string> faults = check_plan(problem_.batch, plan);
  if (!faults.empty()) throw InternalError("the plan failed its own check: " + faults.front());
  board_.report(board_.best(), true);
  return plan;
}

}  // namespace domsolve

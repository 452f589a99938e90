#include "domsolve/solver/pipeline/run.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "domsolve/check/check.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/solver/lp/tuning.hpp"
#include "domsolve/solver/pipeline/allowance.hpp"
#include "domsolve/solver/pipeline/assemble.hpp"
#include "domsolve/solver/pipeline/assignments.hpp"
#include "domsolve/solver/pipeline/figures.hpp"
#include "domsolve/solver/pipeline/tuning.hpp"
#include "domsolve/solver/pricing/picks.hpp"
#include "domsolve/solver/rounding/rounding.hpp"
#include "domsolve/solver/search/earliest_days.hpp"
#include "domsolve/solver/search/in_turn.hpp"
#include "domsolve/solver/search/repair.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {

Run::Run(const Batch& batch, const SolveSettings& settings)
    : settings_(settings),
      problem_(batch, settings.model),
      budget_(budget_for(problem_, settings)),
      with_grace_(budget_.with_grace()),
      lp_(problem_, {.tightened = !is_paper(),
                     .keep_prices = settings.prices,
                     .gap = is_paper() ? 0 : settings.gap,
                     .start = settings.start != nullptr && settings.start->prices ? &*settings.start->prices : nullptr,
                     .on_pass = [this] { board_.report(board_.best()); }}),
      state_(problem_),
      board_(problem_, lp_, settings) {}

void Run::end_stage_with_state() {
  const bool is_best = board_.offer(state_);
  board_.end_stage(is_best ? figures_of(problem_, board_.best_plan()) : figures_of(problem_, state_.allocation()));
}

void Run::take_best_plan() {
  if (board_.holds(state_) && !state_.is_freed()) return;
  load_what_fits(problem_, state_, board_.best_plan(), RunBudget::unlimited());
}

void Run::route_as_assigned() {
  if (!has_assignments(problem_.batch)) {
    if (problem_.model.algorithm != Algorithm::assigned) return;
    warnings_.emplace_back("no line has an assigned_store, so this is the order-by-order plan");
  }
  board_.begin_stage("assigned");
  Phase phase(with_grace_, 1);
  AssignedRouting routing = domsolve::route_as_assigned(problem_, state_, lp_.prices(), phase);
  invalid_assignments_ = std::move(routing.invalid);
  first_unreached_ = routing.first_unreached;
  end_stage_with_state();
}

bool Run::route_from_start() {
  if (settings_.start == nullptr || budget_.must_stop()) return false;
  board_.begin_stage("start");
  load_what_fits(problem_, state_, settings_.start->picks, with_grace_);
  const std::vector<OrderIndex> orders = incomplete_orders(problem_, state_);
  Phase phase(with_grace_, 1);
  const Turn turn{.price_share = kRepair.price_share};
  const std::size_t routed = plan_in_turn(problem_, state_, orders, lp_.prices(), turn, phase);
  if (routed < orders.size() && !board_.has_plan()) first_unreached_ = orders[routed];
  end_stage_with_state();
  return 2 * orders.size() <= problem_.orders.size();
}

void Run::route_in_order() {
  const bool has_plan = board_.has_plan();
  if (has_plan && budget_.must_stop()) return;
  board_.begin_stage("greedy");
  if (has_plan) state_.clear();
  std::vector<OrderIndex> orders(problem_.orders.size());
  std::iota(orders.begin(), orders.end(), 0);
  Phase phase(with_grace_, 1);
  const std::size_t routed = plan_in_turn(problem_, state_, orders, lp_.prices(), {}, phase);
  if (has_plan && routed < orders.size()) {
    load_what_fits(problem_, state_, board_.best_plan(), RunBudget::unlimited());
    return;
  }
  if (routed < orders.size()) first_unreached_ = orders[routed];
  end_stage_with_state();
}

void Run::bound_roughly() {
  if (budget_.must_stop()) return;
  board_.begin_stage("lp");
  // Every run needs this pass, so it comes on top of the effort.
  RunBudget apart = budget_;
  Phase phase(apart, 1);
  const bool is_last = !problem_.is_contended || problem_.model.algorithm != Algorithm::automatic;
  const auto began = RunBudget::Clock::now();
  if (!lp_.start(phase, is_last)) return;
  budget_.calibrate(lp_.full_pass_work(), thread_count(), began);
  improver_.emplace(problem_, lp_, state_, board_, budget_, settings_.gap);
}

void Run::bound_shortage_roughly() {
  Phase phase(budget_, 1);
  if (can_go_on() && state_.is_short()) lp_.prove(phase);
}

void Run::resume() {
  if (settings_.start == nullptr || !settings_.start->prices || !can_go_on() || !needs_prices()) return;
  const double work = std::min(work_left(), work_for(problem_, 1));
  const RunBudget whole = std::exchange(budget_, budget_.counting(kPipeline.resume * work));
  board_.begin_draft("draft");
  Phase ascent(budget_, kPipeline.warm_ascent);
  lp_.find_prices(ascent, false);
  improver_->raise_fill(kPipeline.fill);
  if (settings_.effort > 0) improver_->polish(1);
  board_.offer(state_);
  budget_ = whole;
  end_draft();
}

void Run::draft() {
  if (!can_go_on() || !needs_prices() || (settings_.start != nullptr && settings_.start->prices)) return;
  const double work = std::min(kPipeline.draft * work_left(), work_for(problem_, 1));
  if (work < work_for(problem_, 0)) return;
  const RunBudget whole = std::exchange(budget_, budget_.counting(work));
  board_.begin_draft("draft");
  solve_lp();
  settle();
  round();
  repair();
  budget_ = whole;
  end_draft();
}

void Run::end_draft() {
  board_.end_draft();
  if (budget_.must_stop()) return;
  board_.end_stage(figures_of(problem_, board_.best_plan()));
  // Its searches are built on prices that are about to change. Without an improver, no further stage runs.
  improver_.reset();
  if (!board_.is_good_enough(board_.best())) improver_.emplace(problem_, lp_, state_, board_, budget_, settings_.gap);
}

// As a share of the budget: that share of what so many passes over all stores would leave of it.
double Run::share_sparing(double share, double full_passes) const {
  return share * std::max(0.0, 1 - full_passes * lp_.full_pass_work() / work_left());
}

double Run::work_left() const { return std::max(1.0, budget_.work_left(thread_count())); }

void Run::solve_lp() {
  if (!can_go_on()) return;
  board_.begin_stage("lp");
  if (budget_.timed() && work_left() < kPipeline.least_full_passes * lp_.full_pass_work()) {
    if (work_left() > lp_.full_pass_work()) bound_shortage_roughly();
    return;
  }
  // A large batch's peak of memory is the LP's, and the rounding will replace the plan.
  if (board_.holds(state_)) state_.free_memory();
  const bool needless = !is_paper() && !needs_prices();
  const bool quick = needless || board_.is_drafting();
  const double master_share = is_paper() ? kPipeline.paper_master : quick ? 0 : kPipeline.master;
  const bool with_master = is_paper() || master_may_fit(problem_, master_share * budget_.work_left(1));
  Phase ascent(budget_, needless ? 0 : share_sparing(kPipeline.ascent, kPipeline.spared_for_repair + 1),
               {.least_work = needless ? 0 : 2 * lp_.full_pass_work()});
  lp_.find_prices(ascent, with_master);
  Phase refining(budget_, is_paper() || quick ? 0 : kPipeline.refining);
  lp_.refine_prices(refining);
  if (budget_.must_stop()) return;
  has_prices_ = true;
  Phase master(budget_, master_share);
  const MasterResult result = lp_.solve_master(master);
  if (budget_.must_stop()) return;

  fractional_ = lp_.take_solution();
  const Stage figures = board_.is_drafting() ? Stage{} : figures_of(problem_, *fractional_);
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
  const double share = share_sparing(kPipeline.settling, kPipeline.spared_for_repair);
  if (budget_.timed() && share * work_left() < kPipeline.least_settling_passes * lp_.pass_work()) return;
  board_.begin_stage("settling");
  fractional_.reset();
  Phase phase(budget_, share, {.least_work = lp_.full_pass_work()});
  fractional_ = lp_.settle(phase, kSettling.memory);
  if (!budget_.must_stop()) board_.end_stage(rounded_figures_ = figures_of(problem_, *fractional_));
}

void Run::round() {
  // Only restarts and shortages need the ascent again, and can start a new one.
  if (lp_.full_pass_work() > kPipeline.dear_ascent) lp_.drop_ascent();
  if (!fractional_ || budget_.must_stop()) return;
  board_.begin_stage("rounding");
  if (is_paper()) {
    Rounded rounded = round_by_paper(problem_.batch, problem_.model, settings_.epsilon, *fractional_);
    rounded.report.lp_value = paper_.lp_value;
    rounded.report.lp_optimal = paper_.lp_optimal;
    paper_ = rounded.report;
    rounded_ = std::move(rounded.allocation);
  } else {
    // Algorithms 3.1 and 3.2 with an epsilon of 0. They go on to drop all that an overdrawn store ships, and repair
    // only what does not fit.
    rounded_ = draw_columns(*fractional_, 1, problem_.model.seed);
  }
  fractional_.reset();
  rounded_figures_ = figures_of(problem_, *rounded_, true);
  board_.end_stage(rounded_figures_);
}

void Run::repair() {
  if (!can_go_on()) return;
  board_.begin_stage("repair");
  if (rounded_) {
    improver_->adopt(*rounded_);
  } else if (state_.is_freed()) {
    take_best_plan();
  }
  rounded_.reset();
  improver_->raise_fill(kPipeline.fill);
  if (!budget_.must_stop()) end_stage_with_state();
}

Score Run::rounded_score() const {
  return {fill_of(problem_, *rounded_), (problem_.is_cost() ? 1 : -1) * rounded_figures_.objective};
}

void Run::bound_shortage() {
  if (!problem_.is_cost() || !can_go_on() || !has_prices_) return;
  const Score score = rounded_ ? rounded_score() : board_.best();
  if (!rounded_ && board_.is_good_enough(score)) return;
  const bool proven = board_.is_greatest(score.fill);
  if (proven &&
      lp_.fill_mismatch(score.fill) <= kPipeline.least_mismatch * std::abs(score.value - board_.bound(score.fill)))
    return;
  const auto affords = [this](double share) {
    return lp_.full_pass_work() <= std::max(kPipeline.cheap_full_pass, share * work_left());
  };
  if (!affords(kPipeline.most_for_fill_price)) return;
  board_.begin_stage("bound");
  if (!proven && affords(kPipeline.fill_bound)) {
    Phase phase(budget_, kPipeline.fill_bound);
    lp_.bound_fill(phase);
  }
  Phase phase(budget_, kPipeline.fill_price);
  lp_.price_fill(phase, std::min(score.fill, board_.fill_bound()));
}

void Run::improve() {
  if (!can_go_on() || settings_.effort == 0) return;
  board_.begin_stage("improvement");
  improving_ = true;
  const double gap_before = board_.gap();
  const bool is_starved = work_left() < kEffort.least_search * work_for(problem_, settings_.effort);
  improver_->improve();
  board_.offer(state_);
  const bool may_close = is_starved || board_.gap() < (1 - kEffort.least_closed) * gap_before;
  // A low effort is expected to leave a wider gap. Making up for that would take longer than a higher effort does.
  const double wide_gap = kEffort.wide_gap / std::clamp(settings_.effort, kEffort.least_effort, 1.0);
  if (board_.gap() > wide_gap && may_close) persist();
}

// Goes through the stages once more, from the prices that it has and with more work. A small batch has had its
// restarts.
void Run::persist() {
  const double work = work_for(problem_, settings_.effort);
  if (budget_.timed() || !can_go_on() || !needs_prices() ||
      work > kImprovement.work_for_restarts * static_cast<double>(problem_.lines.size()))
    return;
  budget_ = budget_.counting(kEffort.persistence * work);
  board_.begin_draft("improvement");
  improver_.emplace(problem_, lp_, state_, board_, budget_, settings_.gap);
  solve_lp();
  settle();
  round();
  repair();
  bound_shortage();
  if (can_go_on()) improver_->improve();
  board_.end_draft();
}

StopReason Run::stop_reason(bool good_enough) const {
  if (budget_.interrupted()) return StopReason::signal;
  if (good_enough) return StopReason::gap;
  return budget_.must_stop() || (budget_.timed() && improving_) ? StopReason::time_limit : StopReason::effort;
}

void Run::add_warnings(Plan& plan, bool by_paper) {
  if (!invalid_assignments_.empty())
    warnings_.push_back(invalid_assignments_warning(problem_.batch, invalid_assignments_));
  if (is_paper() && !by_paper)
    warnings_.emplace_back("stopped before the paper's rounding; this is the order-by-order plan");
  if (first_unreached_ != kNone) {
    warnings_.emplace_back("stopped before every order was routed once; some unfulfilled lines could ship");
  }
  if (plan.metrics.units_oversold > 0) {
    warnings_.push_back("the paper's rounding oversold " + format_decimal(plan.metrics.units_oversold) + " units");
  }
  plan.warnings = problem_.batch.warnings;
  plan.warnings.insert(plan.warnings.end(), warnings_.begin(), warnings_.end());
}

Plan Run::finish() {
  const bool by_paper = is_paper() && rounded_;
  improver_.reset();
  lp_.drop_ascent();
  if (!by_paper) board_.offer(state_);
  if (problem_.batch.horizon_days > 0) {
    take_best_plan();
    ship_on_earliest_days(problem_, state_, lp_.prices());
    board_.offer(state_, true);
  }
  state_.free_memory();
  Plan plan =
      assemble_plan(problem_.batch, problem_.model, by_paper ? *rounded_ : board_.best_plan(), first_unreached_);
  if (improving_) board_.end_stage({"", plan.value(), plan.metrics.fill, 0, plan.metrics.penalty});

  board_.begin_stage("check");
  plan.metrics.stopped_by = stop_reason(board_.annotate(plan, (by_paper ? rounded_score() : board_.best()).fill));
  if (by_paper) plan.metrics.paper = paper_;
  if (plan.metrics.assignments) plan.metrics.assignments->invalid = invalid_assignments_;
  add_warnings(plan, by_paper);

  const std::vector<std::string> faults = check_plan(problem_.batch, plan);
  if (!faults.empty()) throw InternalError("the plan failed its own check: " + faults.front());
  board_.report(board_.best(), true);
  return plan;
}

}  // namespace domsolve

#include "domsolve/solver/pipeline/run.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "domsolve/check/check.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/solver/pipeline/allowance.hpp"
#include "domsolve/solver/pipeline/assemble.hpp"
#include "domsolve/solver/pipeline/assignments.hpp"
#include "domsolve/solver/pipeline/figures.hpp"
#include "domsolve/solver/pipeline/tuning.hpp"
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
  board_.offer(state_);
  board_.end_stage(figures_of(problem_, by_assigned_services(problem_, state_.allocation())));
}

bool Run::route_from_start() {
  if (settings_.start == nullptr || problem_.model.algorithm != Algorithm::automatic || budget_.must_stop())
    return false;
  board_.begin_stage("start");
  load_what_fits(problem_, state_, settings_.start->picks, with_grace_);
  const std::vector<OrderIndex> orders = incomplete_orders(problem_, state_);
  Phase phase(with_grace_, 1);
  const Turn turn{.price_share = kRepair.price_share};
  const std::size_t routed = plan_in_turn(problem_, state_, orders, lp_.prices(), turn, phase);
  if (routed < orders.size() && !board_.has_plan()) first_unreached_ = orders[routed];
  board_.end_stage(state_);
  return 2 * orders.size() <= problem_.orders.size();
}

void Run::route_in_order() {
  const bool has_plan = board_.has_plan();
  if (has_plan && budget_.must_stop()) return;
  const bool by_distance = problem_.model.algorithm == Algorithm::nearest;
  board_.begin_stage(by_distance ? "nearest" : "greedy");
  if (has_plan) state_.clear();
  std::vector<OrderIndex> orders(problem_.orders.size());
  std::iota(orders.begin(), orders.end(), 0);
  Phase phase(with_grace_, 1);
  bool rough = false;
  const Turn turn{.by_distance = by_distance, .was_rough = &rough};
  const std::size_t routed = plan_in_turn(problem_, state_, orders, lp_.prices(), turn, phase);
  // A saving must not be measured against it.
  if (rough) board_.rename_stage("rough");
  if (rough && !has_lp()) warnings_.emplace_back("time was short, so some orders got a quick plan from a few stores");
  if (has_plan && routed < orders.size()) {
    board_.load_best(state_);
    return;
  }
  if (routed < orders.size()) first_unreached_ = orders[routed];
  board_.end_stage(state_);
}

void Run::bound_roughly() {
  if (budget_.must_stop()) return;
  board_.begin_stage("lp");
  // Every run needs this pass, so it comes on top of the effort.
  RunBudget apart = budget_;
  Phase phase(apart, 1);
  const bool is_last = !problem_.is_contended || problem_.model.algorithm != Algorithm::automatic;
  const auto began = RunBudget::Clock::now();
  if (!lp_.start(phase, is_last, board_.best().fill)) return;
  budget_.calibrate(lp_.renewal_work(), thread_count(), began);
  has_shortlists_ = true;
  // That bound says nothing of a plan that leaves something out.
  if (!has_lp() && state_.is_short()) lp_.prove(phase);
}

double Run::work_of(Round::Kind kind) const {
  const double left = budget_.work_left(thread_count());
  const double usual = work_for(problem_, 1);
  return kind == Round::Kind::warm ? std::min(left, kPipeline.warm * usual) : std::min(kPipeline.draft * left, usual);
}

std::vector<Round::Kind> Run::rounds() const {
  using enum Round::Kind;
  if (!has_lp() || !has_shortlists_ || budget_.must_stop()) return {};
  if (is_paper() || !problem_.is_contended || board_.is_good_enough(board_.best())) return {full};
  if (settings_.start != nullptr && settings_.start->prices) return {warm, full};
  if (work_of(draft) >= std::max(work_for(problem_, 0), 2 * lp_.full_pass_work())) return {draft, full};
  return {full};
}

Round& Run::begin_round(Round::Kind kind) {
  return round_.emplace(kind, kind == Round::Kind::full ? budget_ : budget_.counting(work_of(kind)), problem_,
                        settings_, lp_, state_, board_);
}

StopReason Run::stop_reason(bool good_enough, bool improved) const {
  if (budget_.interrupted()) return StopReason::signal;
  if (good_enough) return StopReason::gap;
  return budget_.must_stop() || (budget_.timed() && improved) ? StopReason::time_limit : StopReason::effort;
}

void Run::add_warnings(Plan& plan, const Round::Outcome& outcome) {
  warnings_.insert(warnings_.end(), outcome.warnings.begin(), outcome.warnings.end());
  if (!invalid_assignments_.empty())
    warnings_.push_back(invalid_assignments_warning(problem_.batch, invalid_assignments_));
  if (is_paper() && !outcome.paper)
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
  const Round::Outcome outcome = round_ ? std::move(round_->outcome()) : Round::Outcome{};
  const bool by_paper = is_paper() && outcome.rounded;
  round_.reset();
  board_.end_draft(std::nullopt);
  lp_.drop_ascent();
  if (!by_paper) board_.offer(state_);
  if (problem_.batch.horizon_days > 0) {
    board_.load_best(state_);
    ship_on_earliest_days(problem_, state_, lp_.prices());
    board_.offer(state_, true);
  }
  state_.free_memory();
  std::optional<Allocation> as_sent;
  if (problem_.model.algorithm == Algorithm::assigned) as_sent = by_assigned_services(problem_, board_.best_plan());
  const Allocation& best = as_sent ? *as_sent : board_.best_plan();
  Plan plan = assemble_plan(problem_.batch, problem_.model, by_paper ? *outcome.rounded : best, first_unreached_);
  if (outcome.improved)
    board_.end_stage({"", plan.value(), plan.metrics.fill, 0, plan.metrics.penalty, plan.metrics.units_shipped});

  board_.begin_stage("check");
  plan.metrics.stopped_by =
      stop_reason(board_.annotate(plan, (by_paper ? outcome.rounded_score : board_.best()).fill), outcome.improved);
  plan.metrics.paper = outcome.paper;
  if (plan.metrics.assignments) plan.metrics.assignments->invalid = invalid_assignments_;
  add_warnings(plan, outcome);

  const std::vector<std::string> faults = check_plan(problem_.batch, plan);
  if (!faults.empty()) throw InternalError("the plan failed its own check: " + faults.front());
  board_.report(board_.best(), true);
  if (settings_.on_counts) settings_.on_counts(problem_.methods.counts());
  return plan;
}

}  // namespace domsolve

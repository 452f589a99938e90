#include "domsolve/pipeline/run.hpp"

#include <algorithm>
#include <numeric>

#include "domsolve/check/assemble.hpp"
#include "domsolve/check/check.hpp"
#include "domsolve/mip/exact.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/pipeline/allowance.hpp"
#include "domsolve/pipeline/figures.hpp"
#include "domsolve/rounding/rounding.hpp"
#include "domsolve/search/merge.hpp"
#include "domsolve/search/repair.hpp"
#include "domsolve/util/text.hpp"
#include "domsolve/util/tune.hpp"

namespace domsolve {

Run::Run(const Batch& batch, const SolveSettings& settings)
    : settings_(settings),
      problem_(batch, settings.model),
      budget_(budget_for(batch, settings)),
      lp_(problem_, {.tightened = settings.model.algorithm != Algorithm::paper,
                     .keep_prices = settings.prices,
                     .on_pass = [this] { report(best_score()); }}),
      state_(problem_) {}

Score Run::best_score() const { return is_better(best_.score, state_.score()) ? best_.score : state_.score(); }

double Run::bound(double fill) const {
  const bool exact_holds = !is_better({exact_bound_.fill, 0}, {fill, 0});
  return std::max(lp_.bound(fill), exact_holds ? exact_bound_.value : -kInfinity);
}

double Run::fill_bound() const { return problem_.is_cost() ? std::min(lp_.fill_bound(), exact_fill_bound_) : 0; }

bool Run::is_good_enough(const Score& score) const {
  if (score.fill < fill_bound() - 1e-12 * problem_.total_weight) return false;
  const double least = bound(score.fill);
  return score.value - least <= 1e-7 || relative_gap(score.value, least) <= std::max(settings_.gap, 1e-10);
}

bool Run::is_done() const { return !has_shortlists_ || budget_.must_stop() || is_good_enough(best_score()); }

Annealer::Goal Run::goal() {
  return {fill_bound(), [this](const Score& score) {
            report(is_better(score, best_.score) ? score : best_.score);
            return is_good_enough(score);
          }};
}

void Run::report(const Score& score, bool stage_done) const {
  if (!settings_.on_progress) return;
  const double sign = problem_.is_cost() ? 1 : -1;
  settings_.on_progress({stage_, stage_done, sign * score.value, sign * bound(score.fill)});
}

void Run::begin_stage(std::string_view name) {
  stage_ = name;
  report(best_score());
}

void Run::end_stage(const Stage& figures) {
  stages_.push_back(figures);
  stages_.back().name = stage_;
  if (TUNE(LOG, 0))
    fprintf(stderr, "%s %.3f fill %.1f over %.1f cpu %.2f left %.2f\n", stages_.back().name.c_str(), figures.objective,
            figures.fill, figures.units_oversold, double(clock()) * 1e-6, budget_.work_ * 1e-9);
  report(best_score(), true);
}

void Run::keep_if_best() {
  state_.recount();
  if (!is_better(best_.score, state_.score())) best_ = {state_.allocation(), state_.score()};
}

void Run::load(const Allocation& allocation) {
  state_.clear();
  load_what_fits(problem_, state_, allocation);
}

void Run::route_in_order() {
  begin_stage("greedy");
  std::vector<OrderIndex> orders(problem_.batch.orders.size());
  std::iota(orders.begin(), orders.end(), 0);
  RunBudget with_grace = budget_.with_grace();
  Phase phase(with_grace, 1);
  routed_all_ = plan_in_turn(problem_, state_, orders, lp_.prices(), 0, phase);
  keep_if_best();
  end_stage(figures_of(problem_, best_.allocation));
}

void Run::bound_roughly() {
  if (budget_.must_stop()) return;
  begin_stage("lp");
  Phase phase(budget_, 1);
  has_shortlists_ = lp_.start(phase);
}

void Run::bound_shortage_roughly() {
  Phase phase(budget_, 1);
  if (!is_done() && state_.is_short()) lp_.prove(phase);
}

void Run::solve_lp() {
  if (!has_shortlists_ || budget_.must_stop()) return;
  const bool is_paper = problem_.model.algorithm == Algorithm::paper;
  const bool needless = !is_paper && is_done();
  Phase ascent(budget_, needless ? 0 : TUNE(LPSHARE, 0.27));
  lp_.find_prices(ascent);
  if (budget_.must_stop()) return;
  // The paper's algorithm has nothing else to spend its effort on.
  Phase master(budget_, is_paper ? 0.8 : needless ? 0 : TUNE(CLPSHARE, 0.04));
  const MasterResult result = lp_.solve_master(master);
  if (budget_.must_stop()) return;
  fractional_ = lp_.take_solution();
  end_stage(figures_of(problem_, *fractional_));
  paper_.lp_optimal = result == MasterResult::optimal;
  paper_.lp_value = stages_.back().objective;
  if (result == MasterResult::failed) {
    warnings_.emplace_back("CLP failed on the LP; the plan is valid and the bound true, but both may be weaker");
  } else if (is_paper && !paper_.lp_optimal) {
    warnings_.emplace_back(
        "the LP stopped short of its optimum, so the rounding's guarantee may not hold; more --effort or a "
        "--time-limit lets it go on");
  }
}

void Run::settle() {
  if (!fractional_ || is_done() || TUNE(DIVE, 0.5) == 0) return;
  begin_stage("settling");
  Phase phase(budget_, TUNE(DIVE, 0.5));
  fractional_ = lp_.settle(phase);
  if (!budget_.must_stop()) end_stage(figures_of(problem_, *fractional_));
}

void Run::round() {
  if (!fractional_ || budget_.must_stop()) return;
  begin_stage("rounding");
  const bool is_paper = problem_.model.algorithm == Algorithm::paper;
  if (is_paper || (problem_.is_cost() && TUNE(PAPER, 1))) {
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
  end_stage(figures_of(problem_, *rounded_));
}

void Run::accept_rounding() {
  if (!rounded_) {
    warnings_.emplace_back("stopped before the paper's rounding; this is the order-by-order plan");
    return;
  }
  best_.allocation = std::move(*rounded_);
  accepted_rounding_ = true;
}

void Run::repair() {
  if (!rounded_ || budget_.must_stop()) return;
  begin_stage("repair");
  state_.clear();
  const std::vector<OrderIndex> losers = load_what_fits(problem_, state_, *rounded_);
  rounded_.reset();
  Phase phase(budget_, TUNE(FILLPHASE, 0.5));
  plan_in_turn(problem_, state_, losers, lp_.prices(), TUNE(REPAIRPRICE, 0.5), phase);
  ship_what_fits(1);
  if (budget_.must_stop()) return;
  annealer_.emplace(problem_, state_, lp_.book(), lp_.prices(), lp_.scales().line, phase);
  if (problem_.is_cost()) annealer_->raise_fill(phase, goal());
  if (!budget_.must_stop()) end_stage(figures_of(problem_, state_.allocation()));
}

void Run::ship_what_fits(double share) {
  if (!state_.is_short() || budget_.must_stop()) return;
  Phase phase(budget_, share);
  plan_in_turn(problem_, state_, incomplete_orders(problem_, state_), lp_.prices(), 0, phase);
}

void Run::bound_shortage() {
  if (!problem_.is_cost() || is_done()) return;
  const Score score = accepted_rounding_ ? Score{stages_.back().fill, stages_.back().objective} : best_score();
  const bool unproven = score.fill < fill_bound() - 1e-12 * problem_.total_weight;
  if (lp_.fill_mismatch(score.fill) <= 0.02 * std::abs(score.value - bound(score.fill)) && !unproven) return;
  begin_stage("bound");
  if (unproven) {
    Phase phase(budget_, TUNE(FILLBOUND, 0.07));
    lp_.bound_fill(phase, score.fill);
  }
  Phase phase(budget_, TUNE(FILLPRICE, 0.2));
  lp_.price_fill(phase, score.fill);
  report(best_score(), true);
  if (TUNE(LOG, 0)) fprintf(stderr, "bound %.3f\n", bound(score.fill));
}

void Run::anneal(double share, double most_work, double heat) {
  if (is_done()) return;
  Phase phase(budget_, share, most_work);
  annealer_->anneal(phase, goal(), heat);
}

void Run::search_exactly(double share, double most_work) {
  if (is_done()) return;
  keep_if_best();
  Phase phase(budget_, share, most_work);
  const ExactLimits limits{phase.allowance(), settings_.gap, problem_.is_cost() ? fill_bound() : kInfinity,
                           [&] { return phase.over(); }};
  const ExactResult result = solve_exactly(problem_.batch, problem_.model, best_.allocation, limits);
  phase.spend(result.work);
  load(result.allocation);
  keep_if_best();
  exact_fill_bound_ = std::min(exact_fill_bound_, result.fill_bound);
  const Score proven{state_.score().fill, problem_.is_cost() ? result.bound : -result.bound};
  if (proven.value > bound(proven.fill)) exact_bound_ = proven;
  if (TUNE(LOG, 0))
    fprintf(stderr, "  exact %.4f bound %.4f work %.3f cpu %.2f\n", state_.score().value, proven.value,
            result.work * 1e-9, double(clock()) * 1e-6);
}

void Run::improve() {
  if (!annealer_ || settings_.effort == 0 || budget_.must_stop()) return;
  begin_stage("improvement");
  const auto choices = static_cast<double>(program_size(problem_.batch, problem_.model));
  if (choices <= TUNE(EXACTSIZE, 4000)) {
    anneal(0.3, 2e5 * choices, 1);
    search_exactly(0.6, 1e300);
  }
  if (problem_.lines.size() < size_t(TUNE(MERGESIZE, 5000))) {
    const int rounds = int(TUNE(ROUNDS, 6));
    anneal(TUNE(RANN, 0.3) / rounds, 1e300, 1);
    
    for (int left = rounds; left > 0 && !is_done(); --left) {
      keep_if_best();
      Phase dive(budget_, TUNE(RDIVE, 0.45) / (left + 0.3));
      const FractionalPlan plan = lp_.settle(dive);
      if (budget_.must_stop()) break;
      state_.clear();
      Phase phase(budget_, 0.1);
      plan_in_turn(problem_, state_, load_what_fits(problem_, state_, draw_columns(plan, 1, 1)), lp_.prices(), 0.5, phase);
      if (problem_.is_cost()) annealer_->raise_fill(phase, goal());
      anneal(TUNE(RANN, 0.3) / (left + 0.3), 1e300, 1);
      Allocation other = state_.allocation();
      const Score s = state_.score(), b = best_.score;
      if (is_better(s, b)) { std::swap(other, best_.allocation); best_.score = s; }
      Phase merge(budget_, TUNE(RMERGE, 0.5) / (left + 0.3));
      const ExactResult result = merge_plans(problem_.batch, problem_.model, best_.allocation, other, {merge.allowance(), 0, fill_bound() - best_.score.fill, [&] { return merge.over(); }});
      merge.spend(result.work);
      load(result.allocation);
      if (TUNE(LOG, 0)) fprintf(stderr, "  merge %.2f + %.2f -> %.2f finished %d work %.3f\n", b.value, s.value, state_.score().value, result.finished, result.work * 1e-9);
    }
  }
  anneal(0.99, 1e300, TUNE(LASTHEAT, 1));
  ship_what_fits(1);
}

void Run::add_proof(Plan& plan) const {
  Metrics& metrics = plan.metrics;
  const bool is_cost = problem_.is_cost();
  const double fill = plan.complete() ? problem_.total_weight : metrics.fill;
  const double value = is_cost ? metrics.cost : -metrics.profit;
  double least = bound(fill);
  // A bound that differs from the plan's value by rounding alone becomes that value. One that is further past a valid
  // plan is left for the check to refuse.
  if (std::abs(value - least) <= 1e-7 + 1e-10 * std::abs(value)) least = value;
  metrics.bound = is_cost ? least : -least;
  metrics.gap = relative_gap(value, least);
  if (is_cost) {
    const bool proven = std::abs(fill_bound() - metrics.fill) <= 1e-12 * problem_.total_weight;
    metrics.fill_bound = proven                       ? metrics.fill
                         : metrics.units_oversold > 0 ? std::max(fill_bound(), metrics.fill)
                                                      : fill_bound();
  }
  if (settings_.prices) plan.prices = lp_.price_list(fill);
  const bool good_enough = metrics.units_oversold == 0 && is_good_enough({is_cost ? fill : 0, value});
  if (budget_.interrupted()) {
    metrics.stopped_by = StopReason::signal;
  } else if (good_enough) {
    metrics.stopped_by = StopReason::gap;
  } else {
    const bool searches = problem_.model.algorithm == Algorithm::automatic && settings_.effort > 0;
    metrics.stopped_by =
        budget_.must_stop() || (budget_.timed() && searches) ? StopReason::time_limit : StopReason::effort;
  }
}

Plan Run::finish() {
  if (!accepted_rounding_) keep_if_best();
  Plan plan = assemble_plan(problem_.batch, problem_.model, best_.allocation);
  if (stage_ == "improvement") end_stage({"", plan.value(), plan.metrics.fill, 0});
  stage_ = "check";
  add_proof(plan);
  plan.metrics.stages = stages_;
  if (accepted_rounding_) plan.metrics.paper = paper_;
  plan.warnings = problem_.batch.warnings;
  plan.warnings.insert(plan.warnings.end(), warnings_.begin(), warnings_.end());
  if (!routed_all_ && !accepted_rounding_) {
    plan.warnings.emplace_back("stopped before every order was routed once; some unfulfilled lines could ship");
  }
  if (plan.metrics.units_oversold > 0) {
    plan.warnings.push_back("the paper's rounding oversold " + format_decimal(plan.metrics.units_oversold) + " units");
  }
  const std::vector<std::string> faults = check_plan(problem_.batch, plan);
  if (!faults.empty()) throw InternalError("the plan failed its own check: " + faults.front());
  report(best_.score, true);
  return plan;
}

}  // namespace domsolve

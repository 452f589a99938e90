#include "domsolve/solver/pipeline/scoreboard.hpp"

#include <algorithm>

namespace domsolve {
namespace {

// Values that differ by no more than this differ by the rounding of their sums, and print alike.
bool is_rounding(double value, double other) { return std::abs(value - other) <= 1e-7 + 1e-10 * std::abs(value); }

}  // namespace

void Scoreboard::offer(State& state) {
  state.recount();
  if (is_better(best_, state.score())) return;
  best_ = state.score();
  best_plan_ = state.allocation();
}

void Scoreboard::add_proof(const ExactResult& result, double fill) {
  exact_fill_bound_ = std::min(exact_fill_bound_, result.fill_bound);
  const double value = problem_.is_cost() ? result.bound : -result.bound;
  if (value > bound(fill)) exact_bound_ = {fill, value};
}

double Scoreboard::bound(double fill) const {
  const bool exact_holds = !is_better({exact_bound_.fill, 0}, {fill, 0});
  return std::max(lp_.bound(fill), exact_holds ? exact_bound_.value : -kInfinity);
}

double Scoreboard::fill_bound() const { return problem_.is_cost() ? std::min(lp_.fill_bound(), exact_fill_bound_) : 0; }

bool Scoreboard::is_greatest(double fill) const {
  return !problem_.is_cost() || fill >= fill_bound() - problem_.fill_tolerance();
}

bool Scoreboard::is_good_enough(const Score& score) const {
  if (!is_greatest(score.fill)) return false;
  const double least = bound(score.fill);
  return is_rounding(score.value, least) || relative_gap(score.value, least) <= settings_.gap;
}

void Scoreboard::begin_stage(std::string_view name) {
  if (!drafting_) {
    if (stage_is_open_ && name != stage_) report(best_, true);
    stage_ = name;
    stage_is_open_ = true;
  }
  report(best_);
}

void Scoreboard::report(const Score& score, bool stage_done) const {
  if (!settings_.on_progress) return;
  const Score& best = is_better(score, best_) ? score : best_;
  const double sign = problem_.is_cost() ? 1 : -1;
  settings_.on_progress({stage_, stage_done, sign * best.value, sign * bound(best.fill)});
}

void Scoreboard::end_stage(const Stage& figures) {
  if (drafting_) return;
  stages_.push_back(figures);
  stages_.back().name = stage_;
  stage_is_open_ = false;
  report(best_, true);
}

void Scoreboard::begin_draft() {
  begin_stage("draft");
  drafting_ = true;
}

bool Scoreboard::annotate(Plan& plan) const {
  Metrics& metrics = plan.metrics;
  const bool is_cost = problem_.is_cost();
  const double fill = !is_cost ? 0 : plan.complete() ? problem_.total_weight : metrics.fill;
  const double value = is_cost ? metrics.cost : -metrics.profit;
  // Overselling can give a fill that no valid plan has, at which any figure would be a bound.
  const double reachable = std::min(fill, fill_bound());
  // A bound that is further than rounding past a valid plan is left for the check to refuse.
  const double least = is_rounding(value, bound(reachable)) ? value : bound(reachable);
  metrics.bound = is_cost ? least : -least;
  metrics.gap = relative_gap(value, least);
  if (is_cost) {
    const bool met = std::abs(fill_bound() - fill) <= problem_.fill_tolerance();
    const bool passed_by_overselling = metrics.units_oversold > 0 && fill > fill_bound();
    metrics.fill_bound = met || passed_by_overselling ? metrics.fill : fill_bound();
  }
  metrics.stages = stages_;
  if (settings_.prices) plan.prices = lp_.price_list(reachable);
  return metrics.units_oversold == 0 && is_good_enough({fill, value});
}

}  // namespace domsolve

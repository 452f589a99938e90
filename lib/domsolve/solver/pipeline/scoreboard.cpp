#include "domsolve/solver/pipeline/scoreboard.hpp"

#include <algorithm>

#include "domsolve/solver/pipeline/figures.hpp"
#include "domsolve/solver/search/repair.hpp"

namespace domsolve {
namespace {

// Whether a value is above a bound by no more than the rounding of their sums, or than shows in print.
bool is_rounding(double value, double bound) { return std::abs(value - bound) <= 1e-7 + 1e-13 * std::abs(value); }

// A bound that rounding has carried past a valid plan is that plan's value; one that is further past is left for the
// check to refuse. A bound is raised only by what neither a double nor print can show.
double bound_to_state(double bound, double value) {
  const bool same = bound > value ? is_rounding(value, bound) : value - bound <= 1e-7 + 0x1p-52 * std::abs(value);
  return same ? value : bound;
}

}  // namespace

bool Scoreboard::offer(State& state, bool even_so) {
  if (holds(state)) return true;
  state.recount();
  if (has_plan() && !even_so && problem_.is_better(best_, state.score())) return false;
  best_ = state.score();
  best_plan_ = Allocation();
  best_plan_ = state.allocation();
  best_version_ = state.version();
  return true;
}

void Scoreboard::load_best(State& state) {
  if (holds(state) && !state.is_freed()) return;
  load_what_fits(problem_, state, best_plan_, RunBudget::unlimited());
  offer(state, true);
}

void Scoreboard::add_proof(const ExactResult& result, Fill fill) {
  if (problem_.is_cost()) {
    // It comes as a double, in units.
    const Fill most = Fill{result.fill_bound} * kUnit;
    exact_fill_bound_ = std::min(exact_fill_bound_, most <= fill * (1 + 0x1p-52L) ? fill : most * (1 + 0x1p-52L));
  }
  const double value = problem_.is_cost() ? result.bound : -result.bound;
  if (value > bound(fill)) exact_bound_ = {fill, value};
}

double Scoreboard::bound(Fill fill) const {
  // The exact search counts fill more finely than Problem::reaches, and says nothing of a plan with a trace less.
  const Fill least = exact_bound_.fill * (problem_.fill_is_exact ? 1 : 1 - 0x1p-61L);
  return std::max(lp_.bound(fill), fill >= least ? exact_bound_.value : -kInfinity);
}

bool Scoreboard::is_good_enough(const Score& score) const {
  if (!is_greatest(score.fill)) return false;
  const double least = bound(score.fill);
  constexpr double kLeastGap = 1e-10;  // what the exact search's LP leaves open
  return is_rounding(score.value, least) || relative_gap(score.value, least) <= std::max(settings_.gap, kLeastGap);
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
  const Score& best = problem_.is_better(score, best_) ? score : best_;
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

void Scoreboard::end_stage(State& state, bool even_so) {
  const bool is_best = offer(state, even_so);
  if (!drafting_) end_stage(is_best ? figures_of(problem_, best_plan_) : figures_of(problem_, state.allocation()));
}

void Scoreboard::end_draft(const std::optional<Stage>& figures) {
  drafting_ = false;
  if (figures) end_stage(*figures);
}

void Scoreboard::begin_draft(std::string_view name) {
  begin_stage(name);
  drafting_ = true;
}

bool Scoreboard::annotate(Plan& plan, Fill fill) const {
  Metrics& metrics = plan.metrics;
  const bool is_cost = problem_.is_cost();
  const double value = is_cost ? plan.value() : -plan.value();
  // Overselling can give a fill that no valid plan has, at which any figure would be a bound.
  const Fill reachable = problem_.reaches(fill_bound(), fill) ? fill : fill_bound();
  const double least = bound_to_state(bound(reachable), value);
  metrics.bound = is_cost ? least : -least;
  metrics.gap = relative_gap(value, least);
  if (is_cost) {
    const bool met = is_greatest(fill) && (metrics.units_oversold > 0 || problem_.reaches(fill_bound(), fill));
    metrics.fill_bound = met ? metrics.fill : static_cast<double>(fill_bound() / kUnit);
  }
  metrics.stages = stages_;
  if (settings_.prices) plan.prices = lp_.price_list(reachable);
  return metrics.units_oversold == 0 && is_good_enough({fill, value});
}

}  // namespace domsolve

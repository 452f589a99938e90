#include "domsolve/solver/pipeline/improver.hpp"

#include <algorithm>
#include <utility>

#include "domsolve/solver/pipeline/tuning.hpp"
#include "domsolve/solver/pricing/picks.hpp"
#include "domsolve/solver/search/in_turn.hpp"
#include "domsolve/solver/search/merge.hpp"
#include "domsolve/solver/search/repair.hpp"

namespace domsolve {
namespace {

// With a deadline the clock decides, if no lesser work does.
ExactLimits limits_for(const Phase& phase, double gap, double fill_bound) {
  return {phase.allowance() * (phase.budget().timed() ? 2 : 1), gap, fill_bound, [&phase] { return phase.over(); }};
}

}  // namespace

// While it lives, what is spent and what the best plan gains count for one method, unless they do for another already.
class Improver::Counted {
 public:
  Counted(Improver& improver, Method method)
      : improver_(improver), method_(method), is_outer_(!std::exchange(improver.is_counting_, true)), before_(best()) {}
  Counted(const Counted&) = delete;
  Counted& operator=(const Counted&) = delete;
  ~Counted() {
    if (!is_outer_) return;
    improver_.is_counting_ = false;
    const Score after = best();
    improver_.problem_.methods.add(method_, {1, all_.spent(), before_.value - after.value,
                                             static_cast<double>((after.fill - before_.fill) / kUnit)});
  }

 private:
  [[nodiscard]] Score best() const {
    const Score state = improver_.state_.score();
    const bool is_repair = method_ == Method::fill_chains;
    return is_repair || improver_.problem_.is_better(state, improver_.board_.best()) ? state : improver_.board_.best();
  }

  Improver& improver_;
  Method method_;
  bool is_outer_;
  Score before_;
  Phase all_{improver_.budget_, 1};
};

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

void Improver::take_if_better(const ExactResult& result, Phase& phase) {
  phase.spend(result.work);
  load_what_fits(problem_, state_, result.allocation, RunBudget::unlimited());
  if (!board_.offer(state_)) board_.load_best(state_);
}

void Improver::adopt(const Allocation& picks) {
  Phase phase(budget_, 1);
  std::vector<OrderIndex> orders = load_what_fits(problem_, state_, picks, budget_);
  // The paper's roundings drop much that the LP ships, and that is planned at the prices too.
  if (problem_.model.algorithm == Algorithm::paper) orders = incomplete_orders(problem_, state_);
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

void Improver::polish(Portion portion) {
  if (is_done()) return;
  const Counted counted(*this, Method::annealing);
  Phase phase = phase_of(portion);
  annealer().anneal(phase, goal(), {kAnnealing.hottest, kAnnealing.coldest});
}

void Improver::raise_fill(Portion portion, double least_work) {
  if (board_.is_greatest(state_.score().fill) || budget_.must_stop()) return;
  const Counted counted(*this, Method::fill_chains);
  Phase phase(budget_, portion.share, {least_work, portion.most_work});
  annealer().raise_fill(phase, goal());
}

void Improver::try_to_prove() {
  if (problem_.option_count > kImprovement.some_options) return;
  polish({kImprovement.warm_up, kImprovement.first_round_an_option * problem_.option_count / 5});
  board_.offer(state_);
  if (problem_.option_count > kImprovement.few_options && board_.gap() <= kImprovement.wide_gap) return;
  // A short try shows whether a long one could pay.
  if (search_exactly(kImprovement.short_try) >= kImprovement.promising) search_exactly(kImprovement.long_try);
}

// Returns the share of the gap that it closed.
double Improver::search_exactly(double share) {
  if (is_done()) return 0;
  const Counted counted(*this, Method::exact);
  const double gap_before = board_.gap();
  Phase phase(budget_, share);
  const double fill_bound =
      problem_.is_cost() ? std::nextafter(static_cast<double>(board_.fill_bound() / kUnit), kInfinity) : kInfinity;
  const ExactResult result = solve_exactly(problem_, nullptr, board_.best_plan(), limits_for(phase, gap_, fill_bound));
  // Where the program is a relaxation, its plan may have more fill than fits.
  board_.add_proof(result, fill_of(problem_, result.allocation));
  take_if_better(result, phase);
  return board_.is_greatest(board_.best().fill) && gap_before > 0 ? 1 - board_.gap() / gap_before : 1;
}

void Improver::settle_again(Portion portion) {
  const Counted counted(*this, Method::resettling);
  Phase settling = phase_of((1 - kImprovement.mending) * portion);
  // Some batches gain most from a fresh start and others from building on the last, so each round draws its own.
  const FractionalPlan settled = lp_.settle(settling, random_.uniform());
  if (budget_.must_stop()) return;
  adopt(settled.picks);
  raise_fill(kImprovement.mending * portion);
  polish(kImprovement.mending * portion);
}

// Leaves the best of the State's plan and the best plan, or something better than both, in the State.
void Improver::merge(Portion portion) {
  const Allocation other = problem_.is_better(state_.score(), board_.best()) ? board_.best_plan() : state_.allocation();
  board_.offer(state_);
  if (is_done()) return;
  const Counted counted(*this, Method::merging);
  Phase phase = phase_of(portion);
  take_if_better(merge_plans(problem_, board_.best_plan(), other, limits_for(phase, 0, board_.fill_to_gain())), phase);
}

// The heat rises quickly while the search only comes back to the best plan, and otherwise falls slowly.
void Improver::reheat(Portion portion) {
  if (is_done()) return;
  const Counted counted(*this, Method::reheating);
  Phase phase = phase_of(portion);
  annealer().anneal(phase, goal(), {heat_, heat_ / 5, true});
  const bool came_back =
      !problem_.is_better(state_.score(), board_.best()) && !problem_.is_better(board_.best(), state_.score());
  heat_ = std::min(heat_ * (came_back ? 3 : 0.8), 100.0);
}

// A round makes two new plans and merges each with the best. One comes from settling the LP again. The other comes
// from reheating the best plan and cooling it, which suits batches whose LP says little, and is usually the worse of
// the two but right in other places.
void Improver::restart_and_merge() {
  Phase all(budget_, kImprovement.restarts);
  Portion round{0, kImprovement.first_round_an_option * problem_.option_count};
  polish({kImprovement.warm_up, round.most_work});
  if (!board_.offer(state_)) board_.load_best(state_);
  for (; !all.over() && !is_done(); round.most_work *= kImprovement.round_growth) {
    round.share = kImprovement.round / (1 - kImprovement.restarts * all.progress());
    const double settling = !problem_.is_contended                 ? 0
                            : board_.gap() > kImprovement.wide_gap ? 1 - kImprovement.settling
                                                                   : kImprovement.settling;
    if (problem_.is_contended) {
      settle_again(settling * round);
      merge(kImprovement.mending * round);
    }
    reheat((1 - settling) * round);
    merge(kImprovement.mending * round);
    all.spend(1e4 + 400 * static_cast<double>(problem_.lines.size()));
  }
}

void Improver::improve() {
  try_to_prove();
  if (budget_.work_left(thread_count()) > kImprovement.work_for_restarts * static_cast<double>(problem_.lines.size()))
    restart_and_merge();
  polish({kImprovement.last_polish});
  // The search looks at shortlists, so a distant store may still have what a line lacks.
  ship_what_fits();
}

}  // namespace domsolve

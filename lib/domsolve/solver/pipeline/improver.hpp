// The searches that turn a rounded plan into a valid one and then a better one, and how they share the budget.
#pragma once

#include <optional>

#include "domsolve/solver/lp/configuration_lp.hpp"
#include "domsolve/solver/pipeline/scoreboard.hpp"
#include "domsolve/solver/search/annealer.hpp"
#include "domsolve/solver/search/exact_moves.hpp"
#include "domsolve/solver/search/tuning.hpp"

namespace domsolve {

class Improver {
 public:
  // The LP must have its shortlists.
  Improver(const Problem& problem, ConfigurationLp& lp, State& state, Scoreboard& board, RunBudget& budget, double gap)
      : problem_(problem), lp_(lp), state_(state), board_(board), budget_(budget), gap_(gap) {}

  // Replaces the State's plan by a valid one that is close to `picks`.
  void adopt(const Allocation& picks);
  // With `cost`: ships what the State's plan leaves out. It may take that share of the budget.
  void raise_fill(double share);
  // Anneals gently, for that share of the budget.
  void polish(double share);
  void improve();

 private:
  [[nodiscard]] bool is_done() const;
  Annealer& annealer();
  [[nodiscard]] Annealer::Goal goal();
  void load(const Allocation& valid);
  void offer_or_return_to_best();
  void ship_what_fits();
  void anneal(Phase& phase, const Annealer::Schedule& schedule);
  void try_to_prove();
  double search_exactly(double share);
  void restart_and_merge();
  void settle_again(double share, double most_work);
  void reheat(double share, double most_work);
  void move_exactly(double share, double most_work);
  void merge(double share, double most_work);

  const Problem& problem_;
  ConfigurationLp& lp_;
  State& state_;
  Scoreboard& board_;
  RunBudget& budget_;
  double gap_;
  double options_ = problem_.option_count;
  std::optional<Annealer> annealer_;
  ExactMoves exact_moves_{problem_, lp_.shortlists(), lp_.prices(), lp_.scales().line};
  Random random_{problem_.model.seed, kNone};
  double heat_ = kAnnealing.first_reheat;  // of the next reheating
};

}  // namespace domsolve

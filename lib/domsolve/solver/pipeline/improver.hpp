// The searches that turn a rounded plan into a valid one and then a better one, and how they share the budget.
#pragma once

#include <optional>

#include "domsolve/solver/lp/configuration_lp.hpp"
#include "domsolve/solver/pipeline/scoreboard.hpp"
#include "domsolve/solver/search/annealer.hpp"
#include "domsolve/solver/search/tuning.hpp"

namespace domsolve {

class Improver {
 public:
  // A share of what is left of the budget, up to some work.
  struct Portion {
    double share;
    double most_work = kInfinity;

    friend Portion operator*(double part, Portion all) { return {part * all.share, part * all.most_work}; }
  };

  // The LP must have its shortlists.
  Improver(const Problem& problem, ConfigurationLp& lp, State& state, Scoreboard& board, RunBudget& budget, double gap)
      : problem_(problem), lp_(lp), state_(state), board_(board), budget_(budget), gap_(gap) {}

  // Replaces the State's plan by a valid one that is close to `picks`.
  void adopt(const Allocation& picks);
  // With `cost`: ships what the State's plan leaves out.
  void raise_fill(Portion portion, double least_work = 0);
  // Anneals gently.
  void polish(Portion portion);
  void improve();

 private:
  class Counted;

  [[nodiscard]] bool is_done() const;
  [[nodiscard]] Phase phase_of(Portion portion) const {
    return {budget_, portion.share, {.most_work = portion.most_work}};
  }
  Annealer& annealer();
  [[nodiscard]] Annealer::Goal goal();
  void take_if_better(const ExactResult& result, Phase& phase);
  void ship_what_fits();
  void try_to_prove();
  double search_exactly(double share);
  void restart_and_merge();
  void settle_again(Portion portion);
  void reheat(Portion portion);
  void merge(Portion portion);

  const Problem& problem_;
  ConfigurationLp& lp_;
  State& state_;
  Scoreboard& board_;
  RunBudget& budget_;
  double gap_;
  std::optional<Annealer> annealer_;
  Random random_{problem_.model.seed, kNone};
  double heat_ = kAnnealing.first_reheat;  // of the next reheating
  bool is_counting_ = false;
};

}  // namespace domsolve

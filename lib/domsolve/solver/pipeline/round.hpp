// One way through the stages, from prices to an improved plan, on a budget of its own. Each stage does nothing once the
// round must stop or has no need of it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "domsolve/solver/pipeline/improver.hpp"

namespace domsolve {

class Round {
 public:
  enum class Kind : std::uint8_t {
    draft,  // ends with the repair
    warm,   // mends and anneals the plan of --start at its own prices
    full,
  };
  // What the plan has to say of it.
  struct Outcome {
    std::optional<PaperReport> paper;   // once the paper's rounding has run
    std::optional<Allocation> rounded;  // its plan, unless that was repaired
    Score rounded_score;
    bool improved = false;
    std::vector<std::string> warnings;
  };

  // The LP must have its shortlists.
  Round(Kind kind, RunBudget budget, const Problem& problem, const SolveSettings& settings, ConfigurationLp& lp,
        State& state, Scoreboard& board);

  void solve_lp();
  void settle();
  void round();
  void repair();
  // Where not everything ships: tries to prove that fill is greatest, and finds the prices that best bound its cost.
  void bound_shortage();
  void improve();
  // Call it last.
  Outcome& outcome() { return outcome_; }

 private:
  [[nodiscard]] bool is_paper() const { return problem_.model.algorithm == Algorithm::paper; }
  [[nodiscard]] bool can_go_on() const { return !is_needless_ && !budget_.must_stop(); }
  [[nodiscard]] bool needs_prices() const { return problem_.is_contended && !board_.is_good_enough(board_.best()); }
  [[nodiscard]] double work_left() const;
  [[nodiscard]] double share_sparing(double share, double work) const;

  Kind kind_;
  RunBudget budget_;
  const Problem& problem_;
  const SolveSettings& settings_;
  ConfigurationLp& lp_;
  State& state_;
  Scoreboard& board_;
  bool is_needless_;  // a draft was good enough
  Improver improver_;
  std::optional<FractionalPlan> fractional_;
  bool has_prices_ = false;
  double lp_value_ = 0;
  bool lp_is_optimal_ = false;
  Outcome outcome_;
};

}  // namespace domsolve

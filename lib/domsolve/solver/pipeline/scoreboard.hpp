// Where a run stands: its best valid plan, what is proven about it, and the stages so far.
#pragma once

#include <string_view>
#include <vector>

#include "domsolve/solver/lp/configuration_lp.hpp"
#include "domsolve/solver/mip/exact.hpp"
#include "domsolve/solver/pipeline/settings.hpp"
#include "domsolve/solver/search/state.hpp"

namespace domsolve {

class Scoreboard {
 public:
  Scoreboard(const Problem& problem, const ConfigurationLp& lp, const SolveSettings& settings)
      : problem_(problem), lp_(lp), settings_(settings) {}

  // Keeps the state's plan unless the best so far is better.
  void offer(State& state);
  [[nodiscard]] const Allocation& best_plan() const { return best_plan_; }
  [[nodiscard]] const Score& best() const { return best_; }

  // What an exact search of the whole batch proved, with the fill of its plan.
  void add_proof(const ExactResult& result, double fill);
  // On a Score's value, for plans of at least that fill.
  [[nodiscard]] double bound(double fill) const;
  // 0 with `profit`, like a Score's fill.
  [[nodiscard]] double fill_bound() const;
  [[nodiscard]] bool is_greatest(double fill) const;
  // Whether a plan with this score meets --gap.
  [[nodiscard]] bool is_good_enough(const Score& score) const;

  // A stage that is still open, because it was cut short or has no figures, is told as done but not recorded.
  void begin_stage(std::string_view name);
  // Tells the caller of solve() how things stand. `score` is that of a valid plan that may not have been offered yet.
  void report(const Score& score, bool stage_done = false) const;
  void end_stage(const Stage& figures);
  // The stages between these two are told as one, which is still open after the second.
  void begin_draft();
  void end_draft() { drafting_ = false; }
  [[nodiscard]] bool is_drafting() const { return drafting_; }

  // Sets the plan's bounds, gap, stages and prices. Returns whether it meets --gap.
  bool annotate(Plan& plan) const;

 private:
  const Problem& problem_;
  const ConfigurationLp& lp_;
  const SolveSettings& settings_;
  Allocation best_plan_;
  Score best_;
  double exact_fill_bound_ = kInfinity;
  Score exact_bound_{0, -kInfinity};  // holds from that fill up
  std::string_view stage_;
  std::vector<Stage> stages_;
  bool stage_is_open_ = false;
  bool drafting_ = false;
};

}  // namespace domsolve

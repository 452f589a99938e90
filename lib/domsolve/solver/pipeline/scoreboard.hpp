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

  // Keeps the state's plan unless the best so far is better, or `even_so`. Returns whether it did.
  bool offer(State& state, bool even_so = false);
  [[nodiscard]] const Allocation& best_plan() const { return best_plan_; }
  [[nodiscard]] const Score& best() const { return best_; }
  [[nodiscard]] bool has_plan() const { return best_version_ != 0; }
  [[nodiscard]] bool holds(const State& state) const { return state.version() == best_version_; }

  // Makes the best plan the State's, unless it is already.
  void load_best(State& state);

  // What an exact search of the whole batch proved, with the fill of its plan.
  void add_proof(const ExactResult& result, Fill fill);
  // On a Score's value, for plans of at least that fill.
  [[nodiscard]] double bound(Fill fill) const;
  // 0 with `profit`, like a Score's fill.
  [[nodiscard]] Fill fill_bound() const { return std::min(lp_.fill_bound(), exact_fill_bound_); }
  // In units, as the exact search counts it.
  [[nodiscard]] double fill_to_gain() const {
    return static_cast<double>(std::max<Fill>(0, fill_bound() - best_.fill) / kUnit);
  }
  [[nodiscard]] bool is_greatest(Fill fill) const { return problem_.reaches(fill, fill_bound()); }
  // Whether a plan with this score meets --gap.
  [[nodiscard]] bool is_good_enough(const Score& score) const;
  [[nodiscard]] double gap() const { return relative_gap(best_.value, bound(best_.fill)); }

  // A stage that is still open, because it was cut short or has no figures, is told as done but not recorded.
  void begin_stage(std::string_view name);
  void rename_stage(std::string_view name) { stage_ = name; }
  // Tells the caller of solve() how things stand. `score` is that of a valid plan that may not have been offered yet.
  void report(const Score& score, bool stage_done = false) const;
  void end_stage(const Stage& figures);
  // The same, once the State's plan has been offered.
  void end_stage(State& state, bool even_so = false);
  // The stages between these two are told as one. Without figures, it stays open.
  void begin_draft(std::string_view name);
  void end_draft(const std::optional<Stage>& figures);
  [[nodiscard]] bool is_drafting() const { return drafting_; }

  // Sets the bounds, gap, stages and prices of a plan with that fill. Returns whether it meets --gap.
  bool annotate(Plan& plan, Fill fill) const;

 private:
  const Problem& problem_;
  const ConfigurationLp& lp_;
  const SolveSettings& settings_;
  Allocation best_plan_;
  Score best_;
  std::uint64_t best_version_ = 0;  // of the State; 0 before the first offer
  Fill exact_fill_bound_ = kInfinity;
  Score exact_bound_{0, -kInfinity};  // holds from that fill up
  std::string_view stage_;
  std::vector<Stage> stages_;
  bool stage_is_open_ = false;
  bool drafting_ = false;
};

}  // namespace domsolve

// One solve in progress. Each public method is a stage of the pipeline, and does nothing once the run must stop.
// solve.cpp puts them in order.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "domsolve/solver/pipeline/improver.hpp"

namespace domsolve {

class Run {
 public:
  Run(const Batch& batch, const SolveSettings& settings);

  // What today's routing comes to, if lines have an assigned_store or there is no other stage to make a plan.
  void route_as_assigned();
  // With --start: what is still valid of that plan, and the other orders in turn. Returns whether that kept enough of
  // it to do without the next stage.
  bool route_from_start();
  // The baseline, and the plan to fall back on: each order in turn takes its best plan from the stock that is left.
  void route_in_order();
  // A first bound, and the shortlists that later stages need.
  void bound_roughly();
  // That bound says nothing of a plan that leaves something out. This one does.
  void bound_shortage_roughly();
  // With --start: briefly moves its prices to the new batch, and mends the plan at those.
  void resume();
  // Where the budget is ample: a quick run of the next four stages, so that an early signal or a wide --gap finds a
  // good plan.
  void draft();
  void solve_lp();
  void settle();
  void round();
  void repair();
  // Where not everything ships: tries to prove that fill is greatest, and finds the prices that best bound its cost.
  void bound_shortage();
  void improve();
  Plan finish();

 private:
  [[nodiscard]] bool is_paper() const { return problem_.model.algorithm == Algorithm::paper; }
  [[nodiscard]] bool can_go_on() const { return improver_ && !budget_.must_stop(); }
  [[nodiscard]] bool needs_prices() const { return problem_.is_contended && !board_.is_good_enough(board_.best()); }
  [[nodiscard]] StopReason stop_reason(bool good_enough) const;
  [[nodiscard]] double share_sparing(double share, double full_passes) const;
  [[nodiscard]] double work_left() const;
  [[nodiscard]] Score rounded_score() const;
  void end_stage_with_state();
  void persist();
  void take_best_plan();
  void end_draft();
  void add_warnings(Plan& plan, bool by_paper);

  const SolveSettings& settings_;
  const Problem problem_;
  RunBudget budget_;
  RunBudget with_grace_;  // for the first plans
  ConfigurationLp lp_;
  State state_;
  Scoreboard board_;
  std::optional<Improver> improver_;  // once there are shortlists, unless a draft is good enough
  std::optional<FractionalPlan> fractional_;
  std::optional<Allocation> rounded_;
  Stage rounded_figures_;
  PaperReport paper_;
  std::vector<AssignmentReport::Invalid> invalid_assignments_;
  OrderIndex first_unreached_ = kNone;  // in the best plan
  bool has_prices_ = false;
  bool improving_ = false;
  std::vector<std::string> warnings_;
};

}  // namespace domsolve

// One solve in progress: its first plans, its rounds, and the plan that it ends with. Each stage does nothing once the
// run must stop. solve.cpp puts them in order.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "domsolve/solver/pipeline/round.hpp"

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
  // A first bound, and the shortlists that the rounds need.
  void bound_roughly();
  // The full round, and before it a quick one where the budget is ample or there is a plan to start from. So an early
  // signal or a wide --gap finds a good plan.
  [[nodiscard]] std::vector<Round::Kind> rounds() const;
  // It replaces the last one.
  Round& begin_round(Round::Kind kind);
  Plan finish();

 private:
  [[nodiscard]] bool is_paper() const { return problem_.model.algorithm == Algorithm::paper; }
  [[nodiscard]] bool has_lp() const { return is_paper() || problem_.model.algorithm == Algorithm::automatic; }
  [[nodiscard]] double work_of(Round::Kind kind) const;
  [[nodiscard]] StopReason stop_reason(bool good_enough, bool improved) const;
  void add_warnings(Plan& plan, const Round::Outcome& outcome);

  const SolveSettings& settings_;
  const Problem problem_;
  RunBudget budget_;
  RunBudget with_grace_;  // for the first plans
  ConfigurationLp lp_;
  State state_;
  Scoreboard board_;
  std::optional<Round> round_;
  std::vector<AssignmentReport::Invalid> invalid_assignments_;
  OrderIndex first_unreached_ = kNone;  // in the best plan
  bool has_shortlists_ = false;
  std::vector<std::string> warnings_;
};

}  // namespace domsolve

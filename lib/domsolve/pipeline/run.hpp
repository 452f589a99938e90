// One solve in progress: its budget, its best plan and its bounds. Each public method is a stage of the pipeline, and
// does nothing once the run must stop. solve.cpp puts them in order.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "domsolve/lp/configuration_lp.hpp"
#include "domsolve/search/annealer.hpp"
#include "domsolve/solve.hpp"

namespace domsolve {

class Run {
 public:
  Run(const Batch& batch, const SolveSettings& settings);

  // The baseline, and the plan to fall back on: each order in turn takes its best plan from the stock that is left.
  void route_in_order();
  // A bound at no prices on stock, and the shortlists that later stages need.
  void bound_roughly();
  void bound_shortage_roughly();
  void solve_lp();
  void settle();
  void round();
  // Makes the rounded plan the result, valid or not.
  void accept_rounding();
  void repair();
  // Where not everything ships: prices the fill that was reached, and tries to prove it greatest.
  void bound_shortage();
  void improve();
  Plan finish();

 private:
  struct Best {
    Allocation allocation;
    Score score;
  };

  [[nodiscard]] bool is_good_enough(const Score& score) const;
  [[nodiscard]] bool is_done() const;
  [[nodiscard]] Score best_score() const;
  [[nodiscard]] double bound(double fill) const;
  [[nodiscard]] double fill_bound() const;
  [[nodiscard]] Annealer::Goal goal();
  void keep_if_best();
  void load(const Allocation& allocation);
  void anneal(double share, double most_work, double heat);
  void search_exactly(double share, double most_work);
  void ship_what_fits(double share);
  void begin_stage(std::string_view name);
  void end_stage(const Stage& figures);
  void report(const Score& score, bool stage_done = false) const;
  void add_proof(Plan& plan) const;

  const SolveSettings& settings_;
  const Problem problem_;
  RunBudget budget_;
  ConfigurationLp lp_;
  State state_;
  std::optional<Annealer> annealer_;
  bool has_shortlists_ = false;
  bool routed_all_ = false;
  std::optional<FractionalPlan> fractional_;
  std::optional<Allocation> rounded_;
  PaperReport paper_;
  bool accepted_rounding_ = false;
  Best best_;  // apart from what state_ holds
  // What the exact search proved. Its bound holds from that fill up.
  double exact_fill_bound_ = kInfinity;
  Score exact_bound_{0, -kInfinity};
  std::string_view stage_;
  std::vector<Stage> stages_;
  std::vector<std::string> warnings_;
};

}  // namespace domsolve

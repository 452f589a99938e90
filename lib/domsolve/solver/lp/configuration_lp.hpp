// The configuration LP of a batch (the paper's LP D, for every model): its prices, its solution, and the bounds that
// they prove. A column is a complete plan for one order.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "domsolve/model/plan.hpp"
#include "domsolve/solver/lp/ascent.hpp"
#include "domsolve/solver/lp/bound.hpp"
#include "domsolve/solver/lp/master.hpp"

namespace domsolve {

class ConfigurationLp {
 public:
  struct Settings {
    bool tightened = true;     // see Rows
    bool keep_prices = false;  // for price_list()
    double gap = 0;            // the gap that will do; a wide one needs fewer passes
    const PriceList* start = nullptr;
    std::function<void()> on_pass;
  };

  ConfigurationLp(const Problem& problem, Settings settings);

  // Makes the shortlists and a first bound, `thorough` if no other may follow. Nothing below that takes a Phase may be
  // called unless it returns true.
  // With `cost`, the bound also suits a plan of that fill.
  bool start(Phase& phase, bool thorough, std::optional<Fill> fill = std::nullopt);
  // Proves a bound at the present prices, and renews the shortlists. Returns false if the budget stopped it.
  bool prove(Phase& phase, bool thorough = true);
  // Finds prices, and with `keep_columns` the columns that are near best at them.
  void find_prices(Phase& phase, bool keep_columns);
  // Solves the LP over the kept columns with CLP, and generates more.
  MasterResult solve_master(Phase& phase);
  // Goes on from the LP's solution with an ever stiffer penalty (see congestion.hpp), to one that nearly fits. Leaves
  // the prices as they are. `memory`, from 0 to 1, is how firmly it starts out holding to the last solution or
  // settling.
  FractionalPlan settle(Phase& phase, double memory = 0.6);
  // With `cost`: finds the prices that best bound a plan of this fill.
  void price_fill(Phase& phase, Fill fill);
  // With `cost`: lowers fill_bound() as far as prices can.
  void bound_fill(Phase& phase);

  // On a Score's value.
  [[nodiscard]] double bound(Fill fill) const;
  [[nodiscard]] Fill fill_bound() const { return fill_bound_; }
  // What bound() would gain, at most, from price_fill().
  [[nodiscard]] double fill_mismatch(Fill fill) const;
  [[nodiscard]] const PriceList& price_list(Fill fill) const { return best_proof(fill).prices; }
  // The mix of the kept columns, which it gives up, or else the plans of the last pass.
  FractionalPlan take_solution();
  // Frees all that only the ascent needs.
  void drop_ascent() { ascent_.reset(); }

  // Of one pass over the shortlists, lately, and of one over the full menus.
  [[nodiscard]] double pass_work() const { return pass_work_; }
  [[nodiscard]] double renewal_work() const { return renewal_work_; }  // of all shortlists
  [[nodiscard]] double full_pass_work() const { return full_pass_work_; }
  [[nodiscard]] const Ceilings& ceilings() const { return ceilings_; }
  [[nodiscard]] const Prices& prices() const { return rows_.prices; }
  [[nodiscard]] const Shortlists& shortlists() const { return lists_; }
  [[nodiscard]] const Scales& scales() const { return *scales_; }

 private:
  struct Proof {
    Bound bound;
    PriceList prices;
  };

  Ascent& ascent();
  std::optional<BoundSum> renew_shortlists(Phase& phase, FullPass pass);
  bool is_full_pass_dear(Phase& phase);
  bool list_likely_stores(Phase& phase);
  bool prove_first(Phase& phase, bool thorough, std::optional<Fill> fill);
  void start_fill_price();
  void share_one_fill_price();
  void climb(Phase& phase, double first_step, std::optional<Fill> fill, ColumnPool* pool);
  double run_pass(Ascent& ascent, Ascent::Pass pass, Phase& phase);
  void record(const Bound& bound);
  void lower_fill_bound(Fill fill);
  [[nodiscard]] double dearness() const;
  [[nodiscard]] double progress(const Phase& phase, int passes, double most_passes) const;
  [[nodiscard]] const Proof& best_proof(Fill fill) const;

  const Problem& problem_;
  Settings settings_;
  Ceilings ceilings_;
  Rows rows_;
  Shortlists lists_;
  std::optional<Scales> scales_;
  std::optional<Ascent> ascent_;
  std::optional<ColumnPool> pool_;
  std::vector<Proof> proofs_;
  Fill fill_bound_ = kInfinity;
  std::optional<Fill> mean_fill_;  // of the ascent
  double pass_work_ = kInfinity;
  double full_pass_work_ = 0;
  double renewal_work_ = 0;
  double first_step_;
  bool likely_stores_ = false;  // shortlists are made from those, and only a bound looks at all
  bool stores_are_full_ = false;
  bool shortened_ = false;  // the shortlists leave options out
};

}  // namespace domsolve

// The configuration LP of a batch: its prices, its solution, and the bounds that they prove.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "domsolve/model/plan.hpp"
#include "domsolve/solver/lp/ascent.hpp"
#include "domsolve/solver/lp/bound.hpp"
#include "domsolve/solver/lp/column_pool.hpp"
#include "domsolve/solver/lp/master.hpp"
#include "domsolve/solver/lp/rows.hpp"

namespace domsolve {

class ConfigurationLp {
 public:
  struct Settings {
    bool tightened = true;     // see Rows
    bool keep_prices = false;  // for price_list()
    double gap = 0;            // the gap that will do; a wide one needs fewer passes
    std::function<void()> on_pass;
  };

  ConfigurationLp(const Problem& problem, Settings settings);

  // Makes the shortlists and a first bound. Nothing below that takes a Phase may be called unless it returns true.
  bool start(Phase& phase);
  // Proves a bound at the present prices, and renews the shortlists. Returns false if the budget stopped it.
  bool prove(Phase& phase);
  // Finds prices, and columns that are near best at them.
  void find_prices(Phase& phase);
  // Each bound renews the shortlists, and so brings in options whose prices no order has yet bid up. This goes on with
  // small steps, and proves again, for as long as that pays.
  void refine_prices(Phase& phase);
  // Solves the LP over those columns with CLP, and generates more.
  MasterResult solve_master(Phase& phase);
  // Goes on from the LP's solution with ever more inertia (see Bias), to one that is nearly whole. Leaves the prices as
  // they are. `memory`, from 0 to 1, is how firmly it starts out holding to the last solution or settling.
  FractionalPlan settle(Phase& phase, double memory = 0.6);
  // With `cost`: finds the prices that best bound a plan of this fill.
  void price_fill(Phase& phase, double fill);
  // With `cost`: lowers fill_bound() as far as prices can.
  void bound_fill(Phase& phase);

  // On cost, or on minus profit.
  [[nodiscard]] double bound(double fill) const;
  [[nodiscard]] double fill_bound() const { return fill_bound_; }
  // What bound() would gain, at most, from price_fill().
  [[nodiscard]] double fill_mismatch(double fill) const;
  [[nodiscard]] PriceList price_list(double fill) const;
  // Gives up the columns.
  FractionalPlan take_solution();

  // Of one pass over the shortlists, lately, and of one over the full menus.
  [[nodiscard]] double pass_work() const { return pass_work_; }
  [[nodiscard]] double full_pass_work() const { return full_pass_work_; }
  [[nodiscard]] const std::vector<ItemCeiling>& ceilings() const { return ceilings_; }
  [[nodiscard]] const Prices& prices() const { return rows_.prices; }
  [[nodiscard]] const MenuBook& book() const { return book_; }
  [[nodiscard]] const Scales& scales() const { return *scales_; }

 private:
  struct Proof {
    Bound bound;
    PriceList prices;
  };

  void climb(Phase& phase, double first_step, std::optional<double> fill, ColumnPool* pool);
  double run_pass(Ascent& ascent, const Ascent::Pass& pass, Phase& phase);
  void record(const Bound& bound);
  void raise_fill_price(double price, double from);
  void lower_fill_bound(double fill);
  [[nodiscard]] double progress(const Phase& phase, int passes, double most_passes) const;
  [[nodiscard]] const Proof& best_proof(double fill) const;

  const Problem& problem_;
  Settings settings_;
  std::vector<ItemCeiling> ceilings_;
  Rows rows_;
  MenuBook book_;
  std::optional<Scales> scales_;
  std::optional<Ascent> ascent_;
  std::optional<ColumnPool> pool_;
  std::vector<Proof> proofs_;
  double fill_bound_ = kInfinity;
  double pass_work_ = kInfinity;
  double full_pass_work_ = 0;
  bool shortened_ = false;  // the book leaves options out
};

}  // namespace domsolve

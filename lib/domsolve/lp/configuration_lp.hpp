// The configuration LP of a batch: its prices, its solution, and the bounds that they prove.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "domsolve/lp/ascent.hpp"
#include "domsolve/lp/bound.hpp"
#include "domsolve/lp/column_pool.hpp"
#include "domsolve/lp/master.hpp"
#include "domsolve/lp/rows.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve {

class ConfigurationLp {
 public:
  struct Settings {
    bool tightened = true;     // see Rows
    bool keep_prices = false;  // for price_list()
    std::function<void()> on_pass;
  };

  ConfigurationLp(const Problem& problem, Settings settings);

  // Makes the shortlists and a first bound. Nothing below that takes a Phase may be called unless it returns true.
  bool start(Phase& phase);
  // Proves a bound at the present prices, and renews the shortlists. Returns false if the budget stopped it.
  bool prove(Phase& phase);
  // Finds prices, and columns that are near best at them.
  void find_prices(Phase& phase);
  // Solves the LP over those columns with CLP, and generates more.
  MasterResult solve_master(Phase& phase);
  // Goes on from the LP's solution with ever more Inertia, to one that is nearly whole. Leaves the prices as they are.
  FractionalPlan settle(Phase& phase);
  // With `cost`: finds the prices that best bound a plan of this fill.
  void price_fill(Phase& phase, double fill);
  // With `cost`: tries to prove that no plan has more than this fill.
  void bound_fill(Phase& phase, double fill);

  // On cost, or on minus profit.
  [[nodiscard]] double bound(double fill) const;
  [[nodiscard]] double fill_bound() const { return fill_bound_; }
  // What bound() would gain, at most, from price_fill().
  [[nodiscard]] double fill_mismatch(double fill) const;
  [[nodiscard]] PriceList price_list(double fill) const;
  // Gives up the columns.
  FractionalPlan take_solution();

  [[nodiscard]] const Prices& prices() const { return rows_.prices; }
  [[nodiscard]] const MenuBook& book() const { return book_; }
  [[nodiscard]] const Scales& scales() const { return *scales_; }

 private:
  struct Proof {
    Bound bound;
    PriceList prices;
  };
  struct Climb {
    double first_step = 0;
    double last_step = 0;
    std::optional<double> fill;
    ColumnPool* pool = nullptr;
  };

  void climb(Phase& phase, const Climb& climb);
  void record(const Bound& bound);
  void raise_fill_price(double price, double from);
  void lower_fill_bound(double fill);
  [[nodiscard]] double most_passes() const;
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
  double full_pass_work_ = 0;
  bool shortened_ = false;  // the book leaves options out
};

}  // namespace domsolve

// Subgradient ascent on the rows' multipliers. A pass prices every order, then moves each price by its row's excess
// load, smoothed and scaled by that row's own history so that thin and deep rows move alike.
#pragma once

#include <optional>
#include <vector>

#include "domsolve/lp/column_pool.hpp"
#include "domsolve/lp/cut_finder.hpp"
#include "domsolve/lp/rows.hpp"
#include "domsolve/lp/scales.hpp"
#include "domsolve/util/budget.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {

class Ascent {
 public:
  struct Pass {
    double step = 0;  // as a share of each row's scale
    bool find_cuts = false;
    std::optional<double> fill;  // the fill to price; without one, the price of fill stays
    ColumnPool* pool = nullptr;  // receives each order's plan
    double inertia = 0;          // see Inertia
  };

  Ascent(Rows& rows, const MenuBook& book, const Scales& scales);

  // Returns the work done.
  double run(const Pass& pass, const RunBudget& budget);

  // The mean fill of the orders' plans in recent passes.
  [[nodiscard]] double mean_fill() const { return mean_fill_; }
  double estimate = 0;

 private:
  struct Totals {
    double work = 0;
    double fill = 0;
    double excess_of_short_items = 0;
    double value = 0;

    Totals& operator+=(const Totals& other);
  };

  Totals price_orders(Range orders, const Pass& pass);
  Totals step_item(ItemIndex item, const Pass& pass);
  void step_cuts(ItemIndex item, const Pass& pass, Totals& totals);

  void step_stores(const Pass& pass);
  void step_fill(const Pass& pass, double shortfall);
  [[nodiscard]] double scale_of(ItemIndex item) const;

  Rows& rows_;
  const Problem& problem_;
  const MenuBook& book_;
  const Scales& scales_;
  PerThread<Pricer> pricers_;
  PerThread<CutFinder> cut_finders_;
  // Loads are whole numbers, so threads may add to them in any order.
  std::vector<Quantity> slot_load_;
  std::vector<Quantity> store_packages_;
  std::vector<Quantity> store_units_;
  std::vector<Quantity> shipped_;  // by line
  std::vector<Habit> habits_;      // by line
  std::vector<std::uint32_t> item_chunks_;
  double mean_fill_ = 0;
  std::int64_t passes_ = 0;
};

}  // namespace domsolve

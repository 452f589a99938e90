// Ascent on the rows' multipliers. A pass prices the orders, then moves each price by its row's excess load g, in two
// parts. The first is the method of multipliers (see congestion.hpp). The second is steady: smoothed and scaled by the
// row's own history as in Adam (Kingma and Ba, 2015), so that a price can go far, and it alone moves the rows that have
// no penalty.
//
//   price  +=  gain * stiffness * g  +  step * (the row's scale + a share of the price) * mean(g) / sqrt(mean(g^2))
#pragma once

#include <optional>
#include <vector>

#include "domsolve/solver/lp/cut_finder.hpp"
#include "domsolve/solver/lp/loads.hpp"
#include "domsolve/solver/lp/rows.hpp"
#include "domsolve/solver/lp/scales.hpp"

namespace domsolve {

class Ascent {
 public:
  struct Pass {
    double step = 0;            // as a share of each row's scale
    double steady_share = 1;    // of that step, for a row with a penalty
    double share_of_level = 0;  // of a price, added to its row's scale
    double gain = 0;
    bool find_cuts = false;
    std::optional<Fill> fill;  // the fill to price; without one, the price of fill stays
    Loads::Update update;
  };

  Ascent(Rows& rows, const Shortlists& lists, const Scales& scales);

  // Returns the work done.
  double run(const Pass& pass, const RunBudget& budget);
  [[nodiscard]] Loads& loads() { return loads_; }
  // The mean fill of the orders' plans in recent passes.
  [[nodiscard]] Fill mean_fill() const { return mean_fill_; }

 private:
  struct Totals {
    double work = 0;
    double excess_of_short_items = 0;
    Totals& operator+=(const Totals& other);
  };

  void set_stiffness();
  void prefetch_after(ItemIndex item, std::uint32_t end, const Pass& pass) const;
  Totals step_item(ItemIndex item, const Pass& pass);
  double step_stock(ItemIndex item, const Pass& pass);
  double step_shortage(ItemIndex item, const Pass& pass);
  double step_cuts(ItemIndex item, const Pass& pass);
  void step_capacities(const Pass& pass);
  void step_fill(const Pass& pass, double shortfall);
  [[nodiscard]] double scale(double money) const { return rows_.prices.cost_weight == 0 ? 1 : money; }

  Rows& rows_;
  const Problem& problem_;
  const Scales& scales_;
  Loads loads_;
  PerThread<CutFinder> cut_finders_;
  std::vector<std::uint32_t> item_chunks_;  // runs of items with about as many rows each
  Fill mean_fill_ = 0;
  std::int64_t passes_ = 0;
};

}  // namespace domsolve

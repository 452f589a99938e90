// What the prices say to the search: which lines would gladly draw on each scarce row should it come free, and where a
// plan falls short of the bound.
//
// The gap between a plan and the Lagrangian bound is exactly the orders' regrets, what each pays at the prices above
// its best plan, plus the price of all that is left free. So a better plan must change one of those.
#pragma once

#include <vector>

#include "domsolve/solver/pricing/menu.hpp"
#include "domsolve/solver/pricing/prices.hpp"
#include "domsolve/solver/search/state.hpp"
#include "domsolve/util/budget.hpp"

namespace domsolve {

class Candidates {
 public:
  // `scale` is that of a line's cost. If the budget stops it, the lists are short.
  Candidates(const Problem& problem, const Shortlists& lists, const Prices& prices, double scale, Phase& phase);

  // The keenest come first.
  [[nodiscard]] std::span<const LineIndex> of(StockIndex stock) const {
    return slice(lines_, {starts_[stock], starts_[stock + 1]});
  }
  // The most that one of them would pay for a unit.
  [[nodiscard]] double price(StockIndex stock) const { return unit_prices_[stock]; }

  // Lines to start chains from, each about as often as it accounts for the gap.
  [[nodiscard]] std::vector<LineIndex> seeds(const State& state, std::uint64_t stream) const;

 private:
  struct Wish {
    StockIndex stock;
    float regret;
    LineIndex line;
  };

  void index(std::vector<std::vector<Wish>>& pages);
  [[nodiscard]] double priced_cost(const State& state, OrderIndex order) const;

  const Problem& problem_;
  const Shortlists& lists_;
  const Prices& prices_;
  double scale_;
  std::vector<std::uint32_t> starts_;
  std::vector<LineIndex> lines_;
  IndexedVector<StockIndex, float> unit_prices_;
  // The best plans at the prices: what each costs, and where each line first draws.
  IndexedVector<OrderIndex, double> best_costs_;
  IndexedVector<LineIndex, StockIndex> best_rows_;
};

}  // namespace domsolve

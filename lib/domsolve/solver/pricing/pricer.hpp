// One order's best plan at given prices, as if it had all the stock to itself. Two lines of one item may each draw
// on all of a row: the prices see to that, and the bound only gets weaker for it.
#pragma once

#include <memory>
#include <vector>

#include "domsolve/solver/pricing/congestion.hpp"
#include "domsolve/solver/pricing/menu.hpp"
#include "domsolve/solver/pricing/order_solver.hpp"
#include "domsolve/solver/pricing/parceller.hpp"
#include "domsolve/solver/pricing/prices.hpp"
#include "domsolve/util/few.hpp"

namespace domsolve {

using Draws = Few<Draw, 1>;

struct PricingOptions {
  std::int64_t max_nodes = OrderSolver::kNoBranching;
  bool for_bound = false;       // parcels cost their floors
  bool fill_first = false;      // with `cost`: all ships that can, whatever the prices say that it is worth
  const Draws* last = nullptr;  // by line of the batch: a plan for local search to start from

  // The rest help to find plans. What is priced with them is no bound.
  const LimitLoad* loads = nullptr;         // by limit, of plans that include `last`
  const CappedList* last_capped = nullptr;  // by order; only with caps
  double penalty = 0;                       // times each limit's stiffness; see congestion.hpp
  // With a penalty: a discount on the row that a line holds, times its depth. The penalty on a deep row is too soft to
  // keep equal orders from moving all at once.
  double inertia = 0;
};

class Pricer {
 public:
  explicit Pricer(const Problem& problem);

  // A line with no options counts for its penalty alone.
  const OrderChoice& price(OrderIndex order, const Menu& menu, const Prices& prices, const PricingOptions& options);

  // The rest describe the last call of price().
  [[nodiscard]] const OrderChoice& choice() const { return *choice_; }
  // The best plan, sorted like an Allocation.
  [[nodiscard]] std::span<const Pick> picks() const { return picks_; }
  // The option of each of those.
  [[nodiscard]] std::span<const std::uint32_t> picked_options() const { return picked_; }
  // Under caps: chooses the way of each of its packages at the same prices, and returns their capped parcels.
  std::span<const CappedParcels> choose_ways();
  // Its cost and penalties, without the prices. Under caps, call choose_ways() first.
  [[nodiscard]] double charge() const;
  // The most by which rounding can have raised its bound.
  [[nodiscard]] double rounding() const;
  // With `fill_first`: the price of a unit of fill that it took.
  [[nodiscard]] double fill_price() const { return solver_.fill_price(); }
  // For each option, counted from the menu's first: roughly what a plan that uses it costs above the best. Call it
  // last.
  const std::vector<float>& regrets();

  std::int64_t take_work() {
    return solver_.take_work() + cap_tables_.take_work() + (packing_ ? packing_->maker.take_work() : 0);
  }

 private:
  // So many steps of a line at one cost each, and the rest at another.
  struct Steps {
    double cheap_cost;
    double cheap;
    double dear_cost;
  };

  struct Packing {
    explicit Packing(const Problem& problem) : maker(problem), parceller(problem, maker) {}
    MenuMaker maker;
    Parceller parceller;
  };

  void add_sources();
  void congest_sources();
  std::span<const CapTerms> cap_terms(SourceIndex source);
  void add_whole_line(LineIndex line);
  void add_any_line(LineIndex line);
  [[nodiscard]] double skip_cost(LineIndex line) const;
  [[nodiscard]] double congestion(LimitIndex limit, std::int64_t own, double amount) const;
  [[nodiscard]] double congestion(LineIndex line, StockIndex stock, Quantity before, Quantity quantity) const;
  [[nodiscard]] Steps congested(const Draw& draw, LineIndex line, double cost, double most, double last_step) const;
  void list_picks();
  void value_lines();

  const Problem& problem_;
  OrderProblem order_;
  OrderSolver solver_;
  CapTables cap_tables_;
  std::unique_ptr<Packing> packing_;  // only with caps
  OrderIndex index_ = 0;
  Menu menu_;
  const Prices* prices_ = nullptr;
  PricingOptions options_;
  Parcels parcels_ = Parcels::none;
  const OrderChoice* choice_ = nullptr;
  Allocation picks_;
  std::vector<std::uint32_t> picked_;
  double parcel_cost_ = 0;  // from choose_ways()
  std::vector<CapTerms> terms_;
  std::vector<double> unit_prices_;            // by origin
  std::vector<double> premiums_;               // by row of the line's item; all 0 between lines
  IndexedVector<SourceIndex, Quantity> sent_;  // in the order's last plan; all 0 between orders
  std::vector<double> value_;
  std::vector<double> slack_;
  std::vector<float> regrets_;
};

}  // namespace domsolve

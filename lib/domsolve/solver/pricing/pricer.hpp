// One order's best plan at given prices, as if it had all the stock to itself. Two lines of one item may each draw
// on all of a row: the prices see to that, and the bound only gets weaker for it.
#pragma once

#include <vector>

#include "domsolve/solver/pricing/congestion.hpp"
#include "domsolve/solver/pricing/menu.hpp"
#include "domsolve/solver/pricing/order_solver.hpp"
#include "domsolve/solver/pricing/prices.hpp"
#include "domsolve/util/few.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve {

// What a line draws from one row in a priced plan.
struct Draw {
  StockIndex stock;
  SourceIndex source;
  Quantity quantity;

  friend bool operator==(const Draw&, const Draw&) = default;
};
using Draws = Few<Draw, 1>;

struct PricingOptions {
  std::int64_t max_nodes = OrderSolver::kNoBranching;
  bool for_bound = false;       // parcels cost their floors
  bool fill_first = false;      // with `cost`: all ships that can, whatever the prices say that it is worth
  const Draws* last = nullptr;  // by line of the batch: a plan for local search to start from

  // The rest help to find plans. What is priced with them is no bound.
  const LimitLoad* loads = nullptr;  // by limit, of plans that include `last`
  double penalty = 0;                // times each limit's stiffness; see congestion.hpp
  // With a penalty: a discount on the row that a line holds, times its depth. The penalty on a deep row is too soft to
  // keep equal orders from moving all at once.
  double inertia = 0;
  double noise = 0;  // each package and each option costs up to this much more or less
  Random* random = nullptr;
};

class Pricer {
 public:
  struct Part {
    LineIndex line;
    std::uint32_t option;
    Draw draw;
  };

  explicit Pricer(const Problem& problem);

  // A line with no options counts for its penalty alone.
  const OrderChoice& price(OrderIndex order, const Menu& menu, const Prices& prices, const PricingOptions& options);

  // The rest describe the last call of price().
  [[nodiscard]] const OrderChoice& choice() const { return *choice_; }
  // The best plan, sorted like an Allocation.
  [[nodiscard]] std::span<const Part> parts() const { return parts_; }
  [[nodiscard]] Pick pick_of(const Part& part) const {
    return {part.line, part.draw.stock, part.draw.quantity, problem_.batch.day_of(part.draw.source)};
  }
  // Its cost and penalties, without the prices.
  [[nodiscard]] double charge() const;
  // The most by which rounding can have raised its bound.
  [[nodiscard]] double rounding() const;
  // With `fill_first`: the price of a unit of fill that it took.
  [[nodiscard]] double fill_price() const { return solver_.fill_price(); }
  // For each option, counted from the menu's first: roughly what a plan that uses it costs above the best. Call it
  // last.
  const std::vector<float>& regrets();

  std::int64_t take_work() { return solver_.take_work(); }

 private:
  // So many steps of a line at one cost each, and the rest at another.
  struct Steps {
    double cheap_cost;
    double cheap;
    double dear_cost;
  };

  void add_sources(const Prices& prices, const PricingOptions& options);
  void add_whole_line(LineIndex line, const Prices& prices, const PricingOptions& options);
  void add_any_line(LineIndex line, const Prices& prices, const PricingOptions& options);
  [[nodiscard]] double skip_cost(LineIndex line, const Prices& prices) const;
  [[nodiscard]] double congestion(LineIndex line, StockIndex stock, Quantity before, Quantity quantity,
                                  const Prices& prices, const PricingOptions& options) const;
  [[nodiscard]] Steps congested(const Draw& way, LineIndex line, double cost, double most, double last_step,
                                const Prices& prices, const PricingOptions& options) const;
  void congest_packages(const Prices& prices, const PricingOptions& options);
  void hint(const Draws* last);
  void add_noise(const PricingOptions& options);
  void list_parts();
  void value_lines();

  const Problem& problem_;
  OrderProblem order_;
  OrderSolver solver_;
  Menu menu_;
  Parcels parcels_ = Parcels::none;
  const OrderChoice* choice_ = nullptr;
  std::vector<Part> parts_;
  std::vector<double> surcharges_;  // by row of the line's item; all 0 between lines
  IndexedVector<SourceIndex, std::uint8_t> used_;
  std::vector<double> value_;
  std::vector<double> slack_;
  std::vector<float> regrets_;
};

}  // namespace domsolve

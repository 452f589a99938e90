#pragma once

#include <vector>

#include "domsolve/model/allocation.hpp"
#include "domsolve/solver/pricing/habit.hpp"
#include "domsolve/solver/pricing/menu.hpp"
#include "domsolve/solver/pricing/order_solver.hpp"
#include "domsolve/solver/pricing/prices.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve {

// Changes to an order's costs that help to find plans. What is priced with them is no bound.
struct Bias {
  // Inertia: a discount on each line's habits, which makes the orders settle on one plan each.
  const Habit* habits = nullptr;  // by line
  double inertia = 0;             // on a row, or on not shipping, that is the line's whole habit
  double noise = 0;               // each package and each option costs up to this much more or less
  Random* random = nullptr;
};

// One order's best plan at given prices, as if it had all the stock to itself. Two lines of one item may each draw
// on all of a row: the prices see to that, and the bound only gets weaker for it.
class Pricer {
 public:
  explicit Pricer(const Problem& problem) : problem_(problem) {}

  const OrderChoice& price(OrderIndex order, const Menu& menu, const Prices& prices, std::int64_t max_nodes,
                           const Bias& bias = {});

  // The rest describe the last call of price().
  [[nodiscard]] const OrderChoice& choice() const { return *choice_; }
  // Calls visit(pick, option) for each part of the best plan, by line.
  template <class Visit>
  void for_each_pick(const Visit& visit) const {
    for (const OrderChoice::Take& take : choice_->takes) {
      const LineIndex line = menu_.lines.begin + take.demand;
      const Option& option = menu_.options[order_.offers[take.offer].option];
      visit(Pick{line, option.stock, static_cast<Quantity>(take.steps) * problem_.lines[line].step}, option);
    }
  }
  // For each option, counted from the menu's first: roughly what a plan that uses it costs above the best.
  const std::vector<float>& regrets();

  std::int64_t take_work() { return solver_.take_work(); }

 private:
  void add_inertia(const Bias& bias);
  void add_noise(const Bias& bias);
  void value_lines();

  const Problem& problem_;
  OrderProblem order_;
  OrderSolver solver_;
  Menu menu_;
  const OrderChoice* choice_ = nullptr;
  std::vector<double> value_;
  std::vector<double> slack_;
  std::vector<float> regrets_;
};

}  // namespace domsolve

// The optimum of a tiny batch, by trying every plan. It shares nothing with the solver beyond model/.
#pragma once

#include <map>

#include "domsolve/model/allocation.hpp"
#include "domsolve/model/batch.hpp"

namespace domsolve {

struct Worth {
  double fill = 0;
  double cost = 0;
  double revenue = 0;
  double turnover = 0;  // all of these amounts without their signs: rounding errors are in proportion
};

Worth worth_of(const Batch& batch, const Allocation& allocation);

// Whether it is sorted and keeps every rule; with may_oversell, every rule but stock.
bool keeps_rules(const Batch& batch, const Model& model, const Allocation& allocation, bool may_oversell = false);

// Every way to ship one order that keeps the rules on its own, shipping nothing included.
std::vector<Allocation> plans_of_order(const Batch& batch, const Model& model, OrderIndex order);

class BruteForce {
 public:
  BruteForce(const Batch& batch, const Model& model);

  [[nodiscard]] double greatest_fill() const { return least_cost_.rbegin()->first; }
  // Of the plans with at least this fill.
  [[nodiscard]] double least_cost(double fill) const;
  [[nodiscard]] double greatest_profit() const { return greatest_profit_; }

 private:
  std::map<double, double> least_cost_;  // by fill
  double greatest_profit_ = 0;
};

}  // namespace domsolve

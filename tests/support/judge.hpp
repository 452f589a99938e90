// The rules of docs/format.md for a Scenario, stated again in whole numbers, and its best plans by trying them all.
#pragma once

#include <map>

#include "support/judge_parcels.hpp"

namespace domsolve::scenario {

struct Package {
  int order = 0;
  int store = 0;
  int day = 0;
  std::vector<Quantity> quantities;  // of each of the order's lines
  Capped capped = 0;
};

struct Score {
  Exact fill = 0;      // millionths
  Exact loss = 0;      // in units of 10^-10: cost and penalty, less revenue under `profit`
  Exact turnover = 0;  // the terms of the loss without their signs: rounding errors are in proportion

  Score& operator+=(const Score& other) {
    return *this = {fill + other.fill, loss + other.loss, turnover + other.turnover};
  }
};

inline long double fill_of(const Score& score) { return static_cast<long double>(score.fill) / 1e6L; }
inline long double amount_of(Exact money) { return static_cast<long double>(money) / 1e10L; }

// With each package in the best parcels that use the capped services as it says. Nothing if the plan breaks a rule;
// with may_oversell, a rule but stock.
std::optional<Score> score_of(const Scenario& batch, const std::vector<Package>& plan, bool may_oversell = false);

// Of all the plans that cut lines at their grain. Those are all plans where each grain is one step; elsewhere a solver
// may do better, but no true bound can be past these either.
class BestPlans {
 public:
  explicit BestPlans(const Scenario& batch);

  [[nodiscard]] const Score& fullest() const { return by_fill_.rbegin()->second; }
  // The least loss among the plans with at least this fill.
  [[nodiscard]] std::optional<Score> best(Exact fill) const;

 private:
  std::map<Exact, Score> by_fill_;
};

}  // namespace domsolve::scenario

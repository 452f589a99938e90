// The Lagrangian bound (Geoffrion, 1974): true at any prices that are 0 or more, however they were found.
//
//   sum over orders of the best plan at the prices, with what it leaves out at its worth
//     -  sum over limits of the most that they can earn
//     -  sum over items of worth * (ordered - ceiling)
//     -  price of fill * (sum of ceilings - F)
//
// With `cost` that holds for every plan whose fill is at least F, where the price of fill is the greatest of the items'
// worths. With `profit` the last term falls away, and the revenue of all lines comes off.
#pragma once

#include <functional>
#include <optional>

#include "domsolve/solver/lp/ceilings.hpp"
#include "domsolve/solver/lp/full_pricer.hpp"
#include "domsolve/util/budget.hpp"

namespace domsolve {

// On a Score's value.
struct Bound {
  double at_ceiling = 0;
  double fill_price = 0;
  Fill ceiling = 0;

  [[nodiscard]] double at(const Problem& problem, Fill fill) const;
};

// A sum, with the most that rounding can have added to it.
struct BoundSum {
  long double total = 0;
  long double error = 0;
  double fill_price = 0;  // the greatest that an order took, with `fill_first`
  double work = 0;

  BoundSum& operator+=(const BoundSum& other);
};

struct FullPass {
  FullPricer::Settings settings;
  // With several parts, only every so many pages of orders are priced. Then, or `for_lists`, the sum is no bound.
  std::uint32_t parts = 1;
  std::uint32_t part = 0;
  // Called for each order after pricing it, by several threads; those of one page of shortlists come in order.
  std::function<void(OrderIndex, FullPricer&)> visit;
};

// The first term: prices every order over its full menu. Returns nothing if the budget stops it.
std::optional<BoundSum> price_all_orders(const Problem& problem, const Prices& prices, const RunBudget& budget,
                                         const FullPass& pass);

// Adds the other terms.
Bound complete_bound(const Problem& problem, const Ceilings& ceilings, const Prices& prices, BoundSum orders);

// A weak bound that looks at no route, for a run that is stopped at once.
Bound instant_bound(const Problem& problem);

}  // namespace domsolve

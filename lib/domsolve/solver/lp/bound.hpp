// The Lagrangian bound: true at any prices that are 0 or more, however they were found.
//
//   bound = sum over orders of the best plan at the prices  -  what the rows can earn at them
//
// With `cost` the row "fill >= F" is priced too, so the bound is a straight line in F.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "domsolve/solver/lp/ceilings.hpp"
#include "domsolve/solver/pricing/pricer.hpp"
#include "domsolve/util/budget.hpp"

namespace domsolve {

// On cost, or on minus profit: no plan with at least a given fill is below it.
struct Bound {
  double at_full_fill = 0;  // where everything ships
  double fill_price = 0;
  double work = 0;

  [[nodiscard]] double at(const Problem& problem, double fill) const;
};

// Called for each order after pricing it, by several threads; those of one page of the book come in order.
using OrderVisitor = std::function<void(OrderIndex, const Menu&, Pricer&)>;

// Prices every order over its full menu. Returns nothing if the budget stops it.
std::optional<Bound> prove_bound(const Problem& problem, const std::vector<ItemCeiling>& ceilings, const Prices& prices,
                                 const RunBudget& budget, const OrderVisitor& visit = {});

// A weak bound that looks at no route, for a run that is stopped at once.
Bound instant_bound(const Problem& problem);

}  // namespace domsolve

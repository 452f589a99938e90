// Alternatives to a plan, for merge_plans to choose among. They need not be valid.
#pragma once

#include <vector>

#include "domsolve/solver/pricing/pricer.hpp"
#include "domsolve/solver/search/state.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve {

class Neighbourhoods {
 public:
  Neighbourhoods(const Problem& problem, const Shortlists& lists, const Prices& prices, double line_scale,
                 Random random)
      : problem_(problem), lists_(lists), prices_(prices), line_scale_(line_scale), random_(random), pricer_(problem) {}

  // Wide and shallow: every order's best plan at noisy prices, a few times over. It moves the orders that are nearly
  // indifferent, wherever they are.
  std::vector<Allocation> perturbed_plans(double size);
  // Narrow and deep: every option of the orders around one that has done badly.
  std::vector<Allocation> region(const State& state, const Allocation& plan, double size);

  double take_work() { return 2 * static_cast<double>(pricer_.take_work()); }

 private:
  [[nodiscard]] Menu menu_of(OrderIndex order) const { return lists_.menu(order); }
  OrderIndex unlucky_order(const State& state);
  void add_rivals(const State& state, OrderIndex order, std::vector<OrderIndex>& rivals);

  const Problem& problem_;
  const Shortlists& lists_;
  const Prices& prices_;
  double line_scale_;
  Random random_;
  Pricer pricer_;
};

}  // namespace domsolve

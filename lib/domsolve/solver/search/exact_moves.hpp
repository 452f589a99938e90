#pragma once

#include <array>

#include "domsolve/solver/pricing/menu.hpp"
#include "domsolve/solver/pricing/prices.hpp"
#include "domsolve/solver/search/state.hpp"
#include "domsolve/util/budget.hpp"

namespace domsolve {

// Exact searches of small integer programs around a plan. They find changes of many orders at once, which chains do
// not. Each kind of neighbourhood grows while its searches finish, and shrinks while they do not.
class ExactMoves {
 public:
  ExactMoves(const Problem& problem, const Shortlists& lists, const Prices& prices, double line_scale)
      : problem_(problem), lists_(lists), prices_(prices), line_scale_(line_scale) {}

  // Searches one neighbourhood of each kind, in parallel. Returns a valid plan that is no worse than the State's.
  // `fill_room` is how much fill may be gained.
  Allocation improve(const State& state, double fill_room, Phase& phase);

 private:
  const Problem& problem_;
  const Shortlists& lists_;
  const Prices& prices_;
  double line_scale_;
  std::array<double, 2> sizes_{4, 8};
  std::uint64_t tries_ = 0;
};

}  // namespace domsolve

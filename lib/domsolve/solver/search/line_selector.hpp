#pragma once

#include <vector>

#include "domsolve/solver/pricing/menu.hpp"
#include "domsolve/solver/search/trial.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve {

// Chooses which lines of an order a move plans again. A short order goes whole. A long one mostly gives up a package
// or two, and now and then far more: each doubling of the size is half as likely, so all sizes get equal time.
class LineSelector {
 public:
  LineSelector(const Problem& problem, const State& state, const Trial& trial)
      : problem_(problem), state_(state), trial_(trial) {}

  // Widens `lines`, which holds at least one line of the order, and sorts it. Returns the work done.
  std::int64_t widen(OrderIndex order, const Menu& menu, bool is_seed, Random& random, std::vector<LineIndex>& lines);

 private:
  void loosen_packages(OrderIndex order, LineIndex line, double room, Random& random);

  const Problem& problem_;
  const State& state_;
  const Trial& trial_;
  std::vector<SourceIndex> loose_;
};

}  // namespace domsolve

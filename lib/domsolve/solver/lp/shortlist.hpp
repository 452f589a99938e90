// Cuts full menus down to each line's options of least regret, where the Screen has not done so.
#pragma once

#include <vector>

#include "domsolve/solver/lp/full_pricer.hpp"

namespace domsolve {

// Options a line.
std::uint32_t shortlist_length(const Problem& problem);

class Shortlister {
 public:
  explicit Shortlister(const Problem& problem);

  // Lists the order that `full` has just priced. Orders of one page must come in order.
  // Returns whether any option was left out.
  bool enter(OrderIndex order, FullPricer& full, Shortlists& lists);

 private:
  [[nodiscard]] std::int32_t threshold(std::span<const std::int32_t> keys) const;

  const Problem& problem_;
  std::uint32_t length_;
  MenuPage page_;
  std::vector<std::int32_t> keys_;
  std::vector<std::uint32_t> kept_;
  std::vector<std::uint32_t> scratch_;
};

}  // namespace domsolve

#pragma once

#include <vector>

#include "domsolve/solver/pricing/pricer.hpp"

namespace domsolve {

// Cuts full menus down to each line's options of least regret. Pricing and search run on these many times faster,
// and only the bound needs the rest.
class Shortlister {
 public:
  explicit Shortlister(const Problem& problem);

  // Puts the order that `pricer` has just priced into the book. Orders of one page must come in order.
  // Returns whether any option was left out.
  bool enter(OrderIndex order, const Menu& menu, Pricer& pricer, MenuBook& book);

 private:
  struct Ranked {
    float regret;
    std::uint32_t store;
    std::uint32_t option;
  };

  const Problem& problem_;
  std::uint32_t length_;
  std::vector<std::uint8_t> keep_;
  std::vector<Ranked> ranked_;
  std::vector<std::uint32_t> scratch_;
};

}  // namespace domsolve

// Cuts full menus down to each line's options of least regret, where the Screen has not done so.
#pragma once

#include <vector>

#include "domsolve/solver/lp/full_pricer.hpp"

namespace domsolve {

// The options that each line of an order keeps, in a batch of so many orders and lines.
std::uint32_t shortlist_length(std::uint32_t orders, std::uint32_t lines, std::uint32_t lines_of_order);
inline std::uint32_t shortlist_length(const Problem& problem, OrderIndex order) {
  return shortlist_length(size32(problem.orders), size32(problem.lines), problem.orders[order].lines.size());
}

class Shortlister {
 public:
  explicit Shortlister(const Problem& problem) : problem_(problem) {}

  // Lists the order that `full` has just priced. Orders of one page must come in order.
  // Returns whether any option was left out.
  bool enter(OrderIndex order, FullPricer& full, Shortlists& lists);

 private:
  [[nodiscard]] std::int32_t threshold(std::span<const std::int32_t> keys) const;

  const Problem& problem_;
  std::uint32_t length_ = 0;  // of the order in hand
  MenuPage page_;
  std::vector<std::int32_t> keys_;
  std::vector<std::uint32_t> kept_;
  std::vector<std::uint32_t> scratch_;
};

}  // namespace domsolve

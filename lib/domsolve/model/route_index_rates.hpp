// The first rate that fits, among thousands: for each method, a Fenwick tree over the rates' days, whose nodes are
// searched by distance.
#pragma once

#include "domsolve/model/batch.hpp"
#include "domsolve/model/route_index_reach.hpp"

namespace domsolve::route_index {

// Infinite only for a rate that needs no distance.
inline double reach_of(const Rate& rate) {
  const bool by_km = rate.package_cost_per_km != 0 || rate.unit_cost_per_km != 0;
  return by_km ? std::min(rate.max_km, std::numeric_limits<double>::max()) : rate.max_km;
}

class RateIndex {
 public:
  RateIndex() = default;
  explicit RateIndex(const std::vector<Rate>& rates);

  // See first_rate.
  [[nodiscard]] std::uint32_t find(std::uint32_t method, double km, double days) const;

 private:
  struct Tree {
    std::vector<double> days;  // rising
    std::vector<std::vector<Reach>> nodes;

    // The number of `days` that are no more than this.
    [[nodiscard]] std::size_t rank(double most) const { return std::ranges::upper_bound(days, most) - days.begin(); }
  };

  std::vector<Tree> trees_;  // for any method, and then for each
};

}  // namespace domsolve::route_index

// Narrows a line's options from all its stores to a few, before any route is worked out, and says how much a plan that
// uses one of the others must cost. Where the best plan among the few is no dearer than that, it is the best of all.
//
// It runs a dual ascent (see dual_ascent.hpp) on RouteFloors, eight stores at a time. With values v and slacks of 0 or
// more, a plan that sends line l from store s costs at least
//
//   sum of v  +  slack[s]  +  max(0, cost[l][s] - v[l])
//
// and the options for which that is least are kept. Every rounding is covered by a margin.
#pragma once

#include <utility>
#include <vector>

#include "domsolve/model/allocation.hpp"
#include "domsolve/solver/pricing/prices.hpp"

namespace domsolve {

class Screen {
 public:
  // What the order's plans will be compared by.
  struct Terms {
    const Prices& prices;
    double price_share = 1;
    bool fill_first = false;
    // By limit, what is free, for a plan. Without it the order has everything to itself, as the Pricer sees it.
    const std::int64_t* free = nullptr;
    std::uint32_t options_a_line = 0;
  };

  explicit Screen(const Problem& problem) : problem_(problem), tally_(&problem.methods) {}

  // Returns false if the order is not of a kind or a size for it.
  bool narrow(OrderIndex order, const Terms& terms);

  // The rest describe the last call that returned true.
  [[nodiscard]] std::span<const Pick> picks() const { return picks_; }
  // What a plan with any other option costs at least.
  [[nodiscard]] double floor() const { return floor_; }
  // Whether a plan of this cost is as good as any with another option, but for the margins.
  [[nodiscard]] bool confirms(double cost) const { return cost <= floor_ + margins_; }
  // What any package costs at least. It is 0 unless that is wanted, for a first bound.
  [[nodiscard]] double least_package() const { return least_package_; }
  // Whether the line may have any option at all.
  [[nodiscard]] bool may_ship(std::uint32_t position) const { return ceilings_[position] > -1e30F; }

  // Call this a little before narrow(), where orders come in turn.
  void prefetch_rows(OrderIndex order, const Terms& terms) const;
  std::int64_t take_work() { return std::exchange(work_, 0); }

 private:
  [[nodiscard]] bool suits(OrderIndex index, const Terms& terms) const;
  void add_capacities(const Terms& terms);
  void add_line(LineIndex line, const Terms& terms, float* costs);
  float keep_best(LineIndex line, const float* costs, float value, float jitter, std::uint32_t count);

  const Problem& problem_;
  MethodTally tally_;
  RouteFloors::Charges charges_;  // its packages become slacks
  std::vector<float> costs_;      // by line, then store
  std::vector<float> ceilings_;   // on the lines' values
  std::vector<float> values_;
  std::vector<float> keys_;
  std::vector<float> noise_;
  std::vector<std::uint32_t> kept_;
  Allocation picks_;
  double least_package_ = 0;
  double floor_ = 0;
  double margins_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace domsolve

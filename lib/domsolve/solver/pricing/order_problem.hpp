// One order on its own, in numbers alone: a small facility-location problem. Which stores to open, and which of them
// sends each line.
#pragma once

#include <span>
#include <vector>

#include "domsolve/model/types.hpp"

namespace domsolve {

// A line ships in `steps` equal pieces: one, unless it may be split.
struct OrderProblem {
  struct Offer {
    double cost;           // of one step
    double most;           // steps, no more than the line has
    std::uint32_t store;   // of `stores`; a line has one offer at most from each
    std::uint32_t option;  // the caller's name for it
  };
  struct Demand {
    Range offers;
    double steps;
    double skip;  // the cost of leaving one step unshipped
  };
  struct Source {
    double package;  // 0 or more
    bool open;       // already sends a package: `package` is 0, and max_packages does not count it
  };

  std::vector<Source> stores;
  std::vector<Demand> demands;
  std::vector<Offer> offers;  // may run on past the last demand's, so that it is seldom resized
  std::int64_t max_packages = kUnlimited;
  bool whole = false;  // every step ships, or none

  [[nodiscard]] std::span<const Offer> offers_of(const Demand& demand) const { return slice(offers, demand.offers); }
  [[nodiscard]] std::uint32_t offer_count() const { return demands.empty() ? 0 : demands.back().offers.end; }

  // Empties the problem, and makes room for that many offers.
  void reset(std::size_t most_offers) {
    stores.clear();
    demands.clear();
    if (offers.size() < most_offers) offers.resize(2 * most_offers);
  }

  // A cost that outweighs the difference between any two plans.
  [[nodiscard]] double prohibitive_cost() const;
};

struct OrderChoice {
  struct Take {
    std::uint32_t demand;
    std::uint32_t offer;
    double steps;
  };

  std::vector<Take> takes;  // by demand
  double cost = 0;
  double bound = 0;  // no plan costs less; equal to `cost` unless the search was cut short
};

}  // namespace domsolve

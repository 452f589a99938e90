// One order on its own, in numbers alone: a small facility-location problem. Which sources to open, and which of them
// sends each line.
//
//   minimise  sum over open sources of (package + parcels of its contents)  +  sum of steps * offer cost
//             +  sum of steps left out * skip
#pragma once

#include <vector>

#include "domsolve/model/types.hpp"

namespace domsolve {

// A line ships in `steps` equal pieces: one, unless it may be split.
struct OrderProblem {
  struct Offer {
    double cost;  // of one step
    double most;  // steps. A line may have a second, dearer offer from a source; together they have no more than it has
    std::uint32_t source;
    std::uint32_t option;  // the caller's name for it
  };
  struct Demand {
    Range offers;
    double steps;
    double skip;  // the cost of leaving one step unshipped
  };
  struct Source {
    double package;            // 0 or more
    std::uint32_t tariff = 0;  // of `tables`
    bool open = false;         // already sends a package: `package` is 0, and max_packages does not count it
    bool hinted = false;       // local search starts with it open
  };

  std::vector<Source> sources;
  std::vector<Demand> demands;
  std::vector<Offer> offers;  // may run on past the last demand's, so that it is seldom resized
  // If not null: for each tariff, the cost of the parcels of each package, as in Menu::totals. No source is then open.
  const double* tables = nullptr;
  std::uint32_t table_width = 0;
  std::int64_t max_packages = kUnlimited;
  bool whole = false;  // every step ships, or none
  // Each `skip` is not money but the fill of a step, and no saving makes up for any.
  bool fill_first = false;

  [[nodiscard]] std::span<const Offer> offers_of(const Demand& demand) const { return slice(offers, demand.offers); }
  [[nodiscard]] std::uint32_t offer_count() const { return demands.empty() ? 0 : demands.back().offers.end; }
  [[nodiscard]] const double* table_of(std::uint32_t source) const {
    return tables + std::size_t{table_width} * sources[source].tariff;
  }

  // Empties the problem, and makes room for that many offers.
  void reset(std::size_t most_offers) {
    sources.clear();
    demands.clear();
    tables = nullptr;
    if (offers.size() < most_offers) offers.resize(2 * most_offers);
  }

  // A cost that outweighs the difference between any two plans.
  [[nodiscard]] double prohibitive_cost() const;
  [[nodiscard]] double cost_of_nothing() const;
  // Replaces the tables by terms of the packages and offers that are right for each line alone and for all together.
  void linearise();
};

struct OrderChoice {
  struct Take {
    std::uint32_t demand;
    std::uint32_t offer;
    double steps;
  };

  std::vector<Take> takes;  // by demand
  double cost = 0;
  double bound = 0;  // no plan costs less, but for the rounding of its own sum; equal to `cost` unless cut short
};

}  // namespace domsolve

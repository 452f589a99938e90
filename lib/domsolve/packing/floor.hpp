// Floors under the packings of contents that are too large to search. Most measure the goods in one way, let them be
// cut anywhere, and give each band the most room that it could have by that measure.
#pragma once

#include "domsolve/packing/cover.hpp"

namespace domsolve::packing {

class Floors {
 public:
  // The highest of by_pieces() and the Covers by weight and by volume.
  double of_contents(const ParcelPrices& prices, std::span<const Content> contents);
  // A side of the lower convex hull of the bands, by weight or by volume.
  LinearFloor linear(const ParcelPrices& prices, double kg, double litres);

  std::int64_t take_work() { return std::exchange(work_, 0) + cover_.take_work(); }

 private:
  // The most of a measure that fits within a limit on weight, or on volume: a continuous knapsack.
  class Room {
   public:
    void set(std::span<const Load> loads, std::span<const double> amounts, double Load::*limited);
    [[nodiscard]] double within(double limit) const;

   private:
    struct Entry {
      double density = 0;  // amount for each kg or litre
      double used = 0;     // by the denser entries
      double amount = 0;
    };
    std::vector<Entry> entries_;
  };

  double by_measure(const ParcelPrices& prices, double Load::*measure);
  // Each piece pays the best rate of any band that takes it, on a blend of its weight and its volumetric weight. No
  // parcel costs less than its pieces then pay, so this is a solution of the dual of the cutting-stock LP.
  double by_pieces(const ParcelPrices& prices, std::span<const Content> contents);
  // The fixed part and the slope of the highest line at `amount` that is under all of cover_'s sizes.
  std::pair<double, double> line_under_sizes(double amount);

  Cover cover_;
  BestRates best_rates_;
  std::vector<Load> loads_;
  std::vector<double> amounts_;
  Room by_kg_, by_litres_;
  std::vector<Cover::Size> hull_;
  std::int64_t work_ = 0;
};

}  // namespace domsolve::packing

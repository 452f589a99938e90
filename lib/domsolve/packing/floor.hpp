// Floors under the packings of contents that are too large to search. Each measures the goods in some way, lets them be
// cut anywhere, and gives each size of parcel the most room that it could have by that measure.
#pragma once

#include "domsolve/packing/cover.hpp"

namespace domsolve::packing {

class Floors {
 public:
  // The cheapest Cover by weight, or by what each line would pay at its best rate, whichever is higher.
  // `total` is that of some packing.
  double of_contents(ParcelPrices& prices, std::span<const Content> contents, double total);
  // Under each offer lies a side of the lower convex hull of its sizes. A package goes by one offer alone, or it pays
  // the fixed parts of two at least, and each line the least of their rates.
  const LineFloors& by_lines(ParcelPrices& prices, std::span<const Content> contents, double share);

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
  struct Side {
    double fixed = 0;
    double slope = 0;
  };
  // One unit's total by an offer without a carton, or infinity; and whether it can share a parcel of that offer.
  struct Use {
    double bare = kInfinity;
    bool shares = false;
  };

  void set_contents(ParcelPrices& prices, std::span<const Content> contents);
  [[nodiscard]] const Use& use(std::size_t offer, std::size_t content) const {
    return uses_[offer * loads_.size() + content];
  }
  // Adds the offer's sizes to cover_, by the measure amounts_. Room past `amount` is of no use.
  void add_bins(ParcelPrices& prices, std::size_t offer, double amount, double ceiling);
  double cover_amounts(ParcelPrices& prices, double total);
  // The highest at `amount` that is under all of cover_'s bins.
  Side side_under_bins(double amount);
  // Appends a piece to offer_lines_ that is under each of the offer's parcels.
  void add_offer_line(ParcelPrices& prices, std::size_t offer, double share);
  void set_offer_lines(ParcelPrices& prices, double share);
  void add_piece(double fixed, std::span<const double> per_unit);

  std::span<const Content> contents_;
  std::vector<Load> loads_;
  std::vector<Use> uses_;
  double two_units_litres_ = 0;  // the most of two units with a size, which need not keep to a carton's `fill`
  double margin_ = 0;            // for rounding
  std::vector<double> amounts_, admitted_, mixed_;
  Room by_kg_, by_litres_;
  Cover cover_;
  std::vector<Cover::Bin> hull_;
  std::vector<std::uint32_t> by_fixed_;
  LineFloors offer_lines_, pieces_;
};

}  // namespace domsolve::packing

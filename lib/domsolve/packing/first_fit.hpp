// First fit decreasing, for parcels of many sizes. The dearest piece that is left opens a parcel; a few bands of each
// service are filled around it, and the one that carries its goods at the lowest rate is used as often as it can be.
#pragma once

#include "domsolve/packing/prices.hpp"

namespace domsolve::packing {

class FirstFit {
 public:
  // Appends parcels until at most one line is left, and returns what is left of it. Each piece must fit some parcel.
  Content pack(const ParcelPrices& prices, std::span<const Content> contents, Packing& packing);

  std::int64_t take_work() { return std::exchange(work_, 0); }

 private:
  // The steps of one line that are still to pack, in a ring from the dearest to the cheapest.
  struct Pile {
    LineIndex line = 0;
    Quantity step = 0;
    std::int64_t steps = 0;
    Load piece;
    double worth = 0;  // of a piece: what it would cost in a full parcel at the best rate
    std::uint32_t previous = 0;
    std::uint32_t next = 0;
  };
  struct Take {
    std::uint32_t pile = 0;
    std::int64_t steps = 0;
  };

  void make_piles(const ParcelPrices& prices, std::span<const Content> contents);
  // Sets trial_, and returns its total for each unit of worth.
  double fill(const ParcelPrices& prices, const Offer& offer, std::uint32_t band);
  void choose_parcel(const ParcelPrices& prices);
  void send_parcel(const ParcelPrices& prices, Packing& packing);

  std::vector<Pile> piles_;  // the first is empty, and closes the ring
  BestRates best_rates_;
  std::vector<Take> trial_, chosen_;
  std::vector<Content> parcel_;
  std::int64_t work_ = 0;
};

}  // namespace domsolve::packing

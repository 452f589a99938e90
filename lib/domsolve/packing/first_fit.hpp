// First fit decreasing, for parcels of many sizes. Each piece has a worth: its share of a full parcel of the size that
// suits it best. The dearest piece that is left opens a parcel, and a few sizes of each service are filled around it,
// first with the pieces that this service suits. The one with the least total for its worth is used as often as it can
// be.
#pragma once

#include "domsolve/packing/prices.hpp"

namespace domsolve::packing {

class FirstFit {
 public:
  // Returns the worth of all, an estimate of their total. Each piece must fit some parcel.
  double begin(ParcelPrices& prices, std::span<const Content> contents);
  // Appends parcels until at most one line is left, and returns what is left of it.
  Content pack(ParcelPrices& prices, Packing& packing);

 private:
  struct Bin {
    const Offer* offer = nullptr;
    double rate = 0;  // what all the contents would cost in such bins
    Size size;
    double kg = 0;  // that it has room for
    double litres = 0;
  };
  // The steps of one line that are still to pack, in a ring from the dearest to the cheapest.
  struct Pile {
    LineIndex line = 0;
    Quantity step = 0;
    std::int64_t steps = 0;
    Load piece;
    double worth = 0;
    const Offer* home = nullptr;  // which gives it that worth
    std::uint32_t previous = 0;
    std::uint32_t next = 0;
  };
  struct Take {
    std::uint32_t pile = 0;
    std::int64_t steps = 0;
  };
  struct Trial {
    std::vector<Take> takes;
    Load load;
    double worth = 0;
  };

  void make_bins(ParcelPrices& prices, const Load& all);
  // Calls visit(bin) for the few of each offer with the best rates that take a piece of the pile.
  template <class Visit>
  void for_each_bin(ParcelPrices& prices, const Pile& pile, const Visit& visit);
  bool take_what_fits(ParcelPrices& prices, const Bin& bin, std::uint32_t pile);
  void fill(ParcelPrices& prices, const Bin& bin, bool at_home);
  void keep_if_better(ParcelPrices& prices);
  std::span<const Content> contents_of(std::span<const Take> takes);
  void choose_parcel(ParcelPrices& prices);
  void send_parcel(ParcelPrices& prices, Packing& packing);

  std::vector<Bin> bins_;    // offer by offer
  std::vector<Pile> piles_;  // the first is empty, and closes the ring
  bool by_load_ = false;
  Trial trial_;
  Neighbours neighbours_;
  std::vector<Take> chosen_;
  double chosen_rate_ = 0;
  std::vector<Content> parcel_;
};

}  // namespace domsolve::packing

// Local search on the last few parcels of a packing, which a greedy method leaves worst: pieces move from one to
// another, and two are joined or cut anew.
#pragma once

#include "domsolve/packing/prices.hpp"

namespace domsolve::packing {

class Exchange {
 public:
  // Replaces the packing if it finds a cheaper one.
  void improve(ParcelPrices& prices, Packing& packing);

 private:
  // A line in the parcels at hand.
  struct Good {
    LineIndex line = 0;
    Quantity step = 0;
    Load piece;
    double lightness = 0;  // the share of its bulk that is volume
  };
  struct Parcel {
    std::vector<std::int64_t> steps;  // of each good
    std::int64_t pieces = 0;
    Load load;
    double total = 0;
    int changed = 0;  // in which round, last
  };

  void open(const Packing& packing);
  void close(Packing& packing);
  std::span<const Content> contents_of(const Parcel& parcel);
  double price(const Parcel& parcel);
  void shift(std::uint32_t good, std::int64_t steps, Parcel& from, Parcel& to) const;
  // Takes their present contents if these cost less than their totals.
  bool accept(Parcel& one, Parcel& other);
  bool move_pieces(Parcel& from, Parcel& to);
  bool swap_pieces(Parcel& one, Parcel& other);
  bool cut_anew(Parcel& one, Parcel& other);

  ParcelPrices* prices_ = nullptr;
  bool by_load_ = false;
  std::vector<Good> goods_;  // by line
  std::vector<std::uint32_t> by_lightness_;
  std::vector<Parcel> parcels_;  // the first count_ are at hand
  std::size_t count_ = 0;
  Parcel dense_, light_;
  std::vector<Content> contents_;
  Packing result_;
};

}  // namespace domsolve::packing

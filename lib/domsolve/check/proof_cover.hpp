// A floor under the parcels of goods that are too many to pack in every way. The goods count as one amount, of weight
// or of volume, that may be cut anywhere, and each kind of parcel as a price for so much room.
#pragma once

#include <array>
#include <vector>

#include "domsolve/check/bill.hpp"
#include "domsolve/check/proof_sum.hpp"

namespace domsolve::proof {

struct Bin {
  Real cost = 0;
  Real room = 0;
};

// One way to measure an order's goods. An amount of 1 has at least this weight and this volume.
struct Gauge {
  double Item::*measure = nullptr;
  double kg = 0;
  double litres = 0;
  double piece = 0;  // where every piece that measures anything measures the same
};

// Appends bins such that every parcel of these items, in that carton or with null in none, has a bin with room for it
// that costs no more. A bare unit is not covered.
void add_bins(const Service& service, const ZoneRow& zone, const Order& order, const Carton* carton,
              std::span<const Item* const> items, const Gauge& gauge, std::vector<Bin>& bins);

class Cover {
 public:
  // No parcels cost less than fixed + slope * amount. Both are 0 or more.
  struct Straight {
    Real fixed = 0;
    Real slope = 0;
  };

  explicit Cover(std::vector<Bin> bins);

  [[nodiscard]] Real cheapest() const { return bins_.empty() ? kNever : bins_.front().cost; }
  // Of one bin or more with that much room together.
  Real least(Real amount);
  // Of two or more.
  Real least_of_several(Real amount);
  // One that is high at that amount.
  [[nodiscard]] Straight straight(Real amount) const;

  [[nodiscard]] std::size_t size() const { return bins_.size(); }

 private:
  void extend();

  std::vector<Bin> bins_;             // both cost and room rise
  std::vector<Bin> sets_{{}};         // the cheapest sets of bins so far; room rises
  std::vector<std::size_t> bases_;    // for each bin, the first set that it could take past the last one
  Real rate_ = 0;                     // the least cost of room
  std::array<Straight, 17> lines_{};  // with slopes from 0 to that
};

}  // namespace domsolve::proof

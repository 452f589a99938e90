// The Pareto set of totals and capped parcels for every part of some small contents. It is the recurrence of PartTable,
// with a list in place of each figure.
#pragma once

#include "domsolve/packing/parts.hpp"

namespace domsolve::packing {

class WayTable {
 public:
  // The counts of parcels take a byte each.
  static constexpr std::size_t kMostServices = 8;

  Parts& parts() { return parts_; }
  // For the parts as they are set, of at most 127 pieces in all. `capped` are the carriages of services with caps.
  void solve(ParcelPrices& prices, std::span<const Carriage* const> capped);

  // Appends the part's list.
  void report(std::uint32_t part, Ways& ways) const;
  // Appends the parcels of one of its ways. False if it has no such way.
  bool list(ParcelPrices& prices, std::uint32_t part, std::uint32_t way, Packing& packing);

 private:
  struct Label {
    double total = 0;
    std::uint64_t counts = 0;
    std::uint32_t parcel = 0;  // the first
    std::uint16_t kind = 0;    // of its service: a position in capped_, or their number for any other
    std::uint16_t rest = 0;    // the way of what is left
  };

  void add(const Label& label);
  void shorten();

  Parts parts_;
  std::span<const Carriage* const> capped_;
  std::vector<double> parcels_;  // kind by kind, for each part
  std::vector<Label> labels_;
  std::vector<std::uint32_t> starts_;  // of each part's, by rising total
  std::vector<Label> front_;
  bool complete_ = true;
};

}  // namespace domsolve::packing

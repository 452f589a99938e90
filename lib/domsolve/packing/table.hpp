// The best packing of every part of some small contents, by dynamic programming:
//
//   best(S) = min over the parcels A that hold a largest piece of S, of  parcel(A) + best(S - A)
//
// Pairs (A, S) are taken line by line, from the largest pieces to the smallest. Both figures only rise as pieces are
// added, so once the larger pieces alone cost as much as S does with all the smaller ones, that whole block is skipped.
#pragma once

#include "domsolve/packing/parts.hpp"

namespace domsolve::packing {

class PartTable {
 public:
  // Finds the packing of each of Parts::entries.
  void solve(ParcelPrices& prices, std::span<const Portion> portions);
  // Finds only that of all the contents, which is the last part.
  Totals solve(ParcelPrices& prices, std::span<const Content> contents);

  [[nodiscard]] std::span<const std::uint32_t> entries() { return parts_.entries(); }
  [[nodiscard]] bool floors_are_totals() const { return floors_are_totals_; }
  [[nodiscard]] Totals of(std::uint32_t part) const {
    return {totals_[part], (floors_are_totals_ ? totals_ : floors_)[part]};
  }
  // Appends the parcels of its total, which must be finite, at the same prices.
  void list(ParcelPrices& prices, std::uint32_t part, Packing& packing);
  void list_all(ParcelPrices& prices, Packing& packing) { list(prices, parts_.size() - 1, packing); }

 private:
  // The parts that must come out right. Those with all of the largest line are left over from no other.
  enum class Wanted : std::uint8_t { every_part, entries, last_part };

  void plan_leaves();
  void solve(ParcelPrices& prices, Wanted wanted);
  bool price_parcels(ParcelPrices& prices, double Totals::*figure);
  void find_best(Wanted wanted, std::vector<double>& best);
  // Lowers best[s] to parcel[a] + rest[s - a], for the parts s of the first `digits` lines.
  void combine(std::uint32_t digits, Wanted wanted, double* best, const double* parcel, const double* rest);
  [[nodiscard]] bool may_gain(double parcel, double rest, double dearest) const {
    return parcel + std::max(rest, least_rest_) < dearest + margin_;
  }

  using Leaf = void (*)(double* best, const double* parcel, const double* rest);

  Parts parts_;
  std::vector<Leaf> leaves_;  // combine() without branches, for each number of digits that has one
  std::vector<double> parcels_, totals_, floors_;
  bool floors_are_totals_ = true;
  double least_rest_ = 0;
  double margin_ = 0;  // infinite where a part may cost more than the whole
  std::int64_t work_ = 0;
};

}  // namespace domsolve::packing

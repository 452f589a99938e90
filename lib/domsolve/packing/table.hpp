// The best packing of every part of some small contents, by dynamic programming over sub-multisets:
//
//   best(S) = min(one parcel of S,  min over A + B = S of best(A) + best(B))
//
// A part is numbered by its counts in mixed radix, so the number of B is that of S less that of A.
#pragma once

#include "domsolve/packing/prices.hpp"

namespace domsolve::packing {

// The number of pairs (A, S), which measures a table's time and memory.
inline double pairs_of(double steps) { return (steps + 1) * (steps + 2) / 2; }
inline constexpr double kMostPairs = 1 << 17;

bool same_portions(std::span<const Portion> a, std::span<const Portion> b);

class PartTable {
 public:
  // No portion's step is cut. Within kMostPairs. What depends on the portions alone is kept while they stay the same.
  void set_portions(const Batch& batch, std::span<const Portion> portions);
  // Returns the work, which does not depend on what was kept.
  std::int64_t solve(const ParcelPrices& prices);

  [[nodiscard]] bool floors_are_totals() const { return floors_are_totals_; }
  [[nodiscard]] Totals of(std::uint32_t part) const {
    return {totals_[part], floors_are_totals_ ? totals_[part] : floors_[part]};
  }
  [[nodiscard]] Totals of_all() const { return of(size32(loads_) - 1); }
  // Appends the parcels of of_all()'s total, which must be finite.
  void list(const ParcelPrices& prices, Packing& packing) { list(prices, size32(loads_) - 1, packing); }

 private:
  void list_subparts();
  std::int64_t take_best_cuts(double cheapest, std::vector<double>& totals);
  void list(const ParcelPrices& prices, std::uint32_t part, Packing& packing);

  std::vector<Portion> portions_;
  std::vector<Load> loads_;
  std::vector<std::uint16_t> subparts_;  // of each part in turn, rising from 0 to itself; listed when first needed
  std::vector<std::uint32_t> first_subpart_;
  std::vector<double> totals_;
  std::vector<double> floors_;
  bool floors_are_totals_ = true;
  std::vector<Content> parcel_;
};

}  // namespace domsolve::packing

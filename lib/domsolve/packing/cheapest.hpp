// Chooses a method for each package: one parcel, the exact table, a cover for a single line, or first fit.
#pragma once

#include "domsolve/packing/exchange.hpp"
#include "domsolve/packing/first_fit.hpp"
#include "domsolve/packing/floor.hpp"
#include "domsolve/packing/table.hpp"

namespace domsolve::packing {

inline constexpr TableLimits kExact{.order = {1 << 16, 1e8}, .pairs_an_entry = 50'000, .contents = {200, 5000}};

class Cheapest {
 public:
  enum class Want : std::uint8_t { total, floor, parcels };

  explicit Cheapest(ParcelPrices& prices) : prices_(prices), batch_(prices.batch()) {}

  // The total is always set, and the floor or parcels() when wanted. Contents of no quantity are passed over.
  Totals solve(std::span<const Content> contents, Want want);
  Packing& parcels() { return best_; }

 private:
  Totals solve_table(std::span<const Content> contents, Want want, Packing& packing);
  // Appends the parcels of the units that share none, and takes them out of contents_. False if one cannot be carried.
  bool send_lone_units();
  // Sets best_ for contents_, and returns a floor if that is wanted.
  double solve_large(double one_parcel, Want want);
  [[nodiscard]] std::int64_t steps_within(const Size& size, Content content);
  // Appends the parcels of one line, and returns a floor.
  double pack_line(Content content, Packing& packing);
  void pack_lines(double one_parcel);
  void keep_trial_if_better();
  double floor_of_largest();

  ParcelPrices& prices_;
  const Batch& batch_;
  PartTable table_;
  Cover cover_;
  Floors floors_;
  FirstFit first_fit_;
  Exchange exchange_;
  Neighbours neighbours_;
  std::vector<Content> contents_, largest_;
  Packing best_, trial_, lone_;
};

}  // namespace domsolve::packing

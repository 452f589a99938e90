// The settings of pricing. None can make a plan invalid or a bound false.
#pragma once

#include <cstdint>

namespace domsolve {

struct PricingTuning {
  // An order's parcels are priced from a table of all its possible packages, if that has no more than so many pairs of
  // a package and a part of it, and either one search fills it or it has no more than so many entries. A longer order
  // gets LineFloors.
  double most_table_pairs = 60'000;
  double most_packed_entries = 128;
  double lines_in_a_package = 8;    // the floors are highest for a package of about so many lines of a long order
  std::uint32_t likely_stores = 8;  // for shortlists, where time is short; a rough plan takes half as many
  double package_inertia = 3;       // times a line's, since the orders that a full store could take are nearly alike
  // A smaller batch is quick without the Screen, whose margins would show in its gap.
  double least_options_to_screen = 200'000;
  // Where no bound is wanted, an order of more lines than this gets local search alone.
  std::uint32_t most_exact_lines = 6;
  int starts = 4;
  // MultiStart takes an order of up to so many lines, unless its table would be mostly empty.
  std::uint32_t most_dense_lines = 40;
  std::uint32_t most_cells_an_offer = 16;
  // Local search tries swaps only while stores times open stores is below this.
  std::uint32_t most_swaps = 1U << 16;
};
inline constexpr PricingTuning kPricing;

}  // namespace domsolve

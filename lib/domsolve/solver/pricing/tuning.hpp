// The settings of pricing. None can make a plan invalid or a bound false.
#pragma once

#include <cstdint>

namespace domsolve {

struct PricingTuning {
  // An order's parcels are priced from a table of all its possible packages, if that has no more entries than the
  // first and takes no more steps than the second to search at one store. A longer order gets a linear floor.
  double most_table_entries = 1024;
  double most_table_steps = 60'000;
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

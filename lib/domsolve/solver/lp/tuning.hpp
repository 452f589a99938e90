// The settings of the LP's stages. None can make a plan invalid or a bound false. Steps and penalties are shares of a
// row's scale, and inertia a share of a line's: see Scales.
#pragma once

#include <cstdint>

#include "domsolve/util/maths.hpp"

namespace domsolve {

// A setting that goes geometrically from one value to another over a phase.
struct Ramp {
  double first;
  double last;

  [[nodiscard]] double at(double progress) const { return first * maths::pow(last / first, progress); }
};

struct CongestionTuning {
  double stiffness = 1.5;    // of a row that holds one line, in its scale for each line of excess
  double thin_lines = 1.1;   // beyond so many, it falls with their power 3/4
  double deep_lines = 30;    // a row that holds so many has half the inertia
  std::uint32_t waves = 32;  // in a pass
};
inline constexpr CongestionTuning kCongestion;

struct AscentTuning {
  // The step follows the ramp, and falls to nearly 0 over the last share of the phase.
  Ramp step{0.25, 0.02};
  double taper = 0.6;
  double least_taper = 0.05;
  double penalty = 0.45;          // times the step; a price is only right to within it
  double steady_share = 0.4;      // see Ascent::Pass
  double first_step_warm = 0.06;  // from the prices of a draft, an earlier plan or another fill
  Ramp fill_bound_step{0.05, 0.0003};
  double most_passes = 600;  // more gain nothing that shows

  double mean_recency = 0.3;     // the weight of the last pass in a row's mean excess
  double square_recency = 0.02;  // and in its mean square
  double share_recency = 0.25;   // and in a line's MeanShares
  double share_of_level = 0.2;   // of a price, added to its row's scale, so that it can get far above that

  // An order that has kept its plan is priced every 1 / calm_passes of that time, and at least this often.
  std::uint32_t calm_passes = 3;
  std::uint32_t longest_period = 8;

  int passes_between_cuts = 6;
  // Columns are kept from this far into the ascent, in at most so many passes.
  double columns_from = 0.75;
  double most_columns = 48;

  // Renewing the shortlists takes this share of the work of the passes, up to so many times over, in so many parts.
  double renewal_share = 0.5;
  double most_renewals = 8;
  std::uint32_t renewal_parts = 32;

  // Times what few units of fill cost more than; for an item, times what its dearest does.
  double fill_price_margin = 2.5;
  double item_worth_margin = 1.5;
  double fill_price_if_full = 3;    // times that, once packages cost more than twice as much for their price
  double fill_price_stretch = 1.5;  // the first may grow so many times, to cover the dearest item
};
inline constexpr AscentTuning kAscent;

struct SettlingTuning {
  Ramp first_penalty{0.008, 0.06};  // by memory
  double last_penalty = 2.5;
  double gain = 0.35;  // times the penalty
  // The step must grow with the penalty, or two orders that want one unit freeze before its price can part them.
  Ramp step{0.015, 0.12};
  double steady_share = 0.15;
  double inertia = 0.15;  // times the penalty
  double most_passes = 450;
  int passes_between_cuts = 10;
};
inline constexpr SettlingTuning kSettling;

struct ShortlistTuning {
  // A line keeps the first, or its share of the second if that is more: a small batch can afford everything.
  double options_a_line = 20;
  std::uint32_t options_in_all = 40'000;
  // In a huge batch, memory holds all lines together to about the first of these, or the second for each. A line of a
  // long order needs the most, to find a store in common with the others, so its weight is its order's lines plus one.
  double most_options = 40e6;
  double least_mean_options = 10;
  double most_weight = 7;
  double least_options_a_line = 6;
  // With a time limit and tariffs, lists come from likely stores if a pass over all takes this share of the time.
  // At 0.15 they leave five times the gap that all stores do, and at 0.45 a fifth of it.
  double dear_pass = 0.3;
  // Where no bound is wanted, the Screen's options will do unless their best plan is this share above the floor of the
  // others.
  double screened_doubt = 0.1;
};
inline constexpr ShortlistTuning kShortlist;

struct CutTuning {
  double least_share = 0.02;      // of a line at a row, to count
  double least_violation = 0.05;  // less may be noise in the shares
  std::uint32_t most_a_row = 10;
  std::uint32_t most_named = 32;
};
inline constexpr CutTuning kCuts;

}  // namespace domsolve

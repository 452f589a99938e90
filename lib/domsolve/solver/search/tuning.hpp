// The settings of repair and search. None can make a plan invalid. Money is in shares of Scales::line.
#pragma once

#include <cstdint>

namespace domsolve {

struct RepairTuning {
  double price_share = 0.5;            // of its price that free stock costs an order that lost its own
  std::uint32_t screened_options = 6;  // a line, when orders are planned in turn
  double time_share = 0.15;            // of what is left, in which they should all have had their turn
  // In chains for each waiting line since fill last rose: when to stop.
  double give_up_after = 2000;
  double temperature = 0.02;
  std::uint32_t longest_order_over_all_stores = 16;
};
inline constexpr RepairTuning kRepair;

// Each chain draws its own settings, up to these.
struct ChainTuning {
  std::uint32_t ejecting_links = 6;
  double eject_cost = 0.25;
  double most_loss = 0.2;  // what a chain may lose at the prices before it is dropped
  double chance_to_bar_source = 0.7;
  double short_order = 4;  // lines that are always planned again together
  // Stock that a chain frees is offered to so many lines, each the likeliest of so many within this regret of it.
  std::uint32_t offers = 6;
  std::uint32_t candidates_looked_at = 24;
  double candidate_regret = 0.1;
  std::uint32_t nodes = 10;
};
inline constexpr ChainTuning kChain;

struct AnnealingTuning {
  // Enough to mend a settled plan without undoing it.
  double hottest = 0.015;
  double coldest = 0.002;
  // This share of the chains start where the plan falls short of the bound, once for each such amount that it does.
  double aimed_share = 0.8;
  double regret_a_seed = 0.1;
  double most_seeds_a_line = 4;
  double first_reheat = 0.15;
};
inline constexpr AnnealingTuning kAnnealing;

}  // namespace domsolve

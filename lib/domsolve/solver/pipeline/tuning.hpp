// How a run shares its budget among its stages. Each share is of what is left when the stage starts.
#pragma once

namespace domsolve {

struct PipelineTuning {
  double draft = 0.033;
  double ascent = 0.55;
  double resume = 0.25;       // with --start, of the default effort at most
  double warm_ascent = 0.45;  // of that
  double refining = 0.1;
  double master = 0.03;
  double paper_master = 0.85;
  double settling = 0.65;
  double fill = 0.8;
  double fill_bound = 0.1;
  double fill_price = 0.25;
  // Those two end in a pass over all stores. Unless that is cheap, it must fit in the first's share, or for the second
  // in this one: a wrong price of fill can be half the gap.
  double cheap_full_pass = 2e7;
  double most_for_fill_price = 0.6;
  double dear_ascent = 1e9;      // where that pass takes more, the ascent's memory is freed for the search
  double least_mismatch = 0.02;  // of the gap, that a better price of fill must be able to close
  // With time for fewer passes over all stores than this, prices would be worse than none.
  double least_full_passes = 2.2;
  double spared_for_repair = 0.8;    // such passes
  double least_settling_passes = 1;  // fewer do more harm than good
};
inline constexpr PipelineTuning kPipeline;

struct ImprovementTuning {
  // Options in all menus. The exact search may finish below the first, and below the second it is still the quickest
  // way to narrow a wide gap.
  double few_options = 12'000;
  double some_options = 50'000;
  double wide_gap = 0.02;
  // Restarts pay only where each can settle the LP at leisure: with this much work for each line.
  double work_for_restarts = 1.5e5;
  double warm_up = 0.05;    // annealing, before the exact search and before the restarts
  double short_try = 0.12;  // of the exact search; a long one follows if it closes this share of the gap
  double promising = 0.4;
  double long_try = 0.5;
  double restarts = 0.95;
  double first_round_an_option = 1e5;  // work; each round may take this many times more
  double round_growth = 1.3;
  double merge = 1.0 / 6;  // of a round, twice
  double round = 0.1;      // of the restarts' budget, at most
  double settling = 0.66;  // of a round
  double settling_if_wide = 0.2;
};
inline constexpr ImprovementTuning kImprovement;

// The work that --effort 1 buys, in RunBudget's units.
struct EffortTuning {
  double fixed = 1e9;  // which only a batch of very few options does without
  double an_option_if_few = 1.2e7;
  double a_line = 2e4;
  double least_effort = 0.1;  // even an effort of 0 needs prices to round
  // A run that ends above this gap, after its search has closed this share of it, gets that work so many times more.
  double wide_gap = 0.0075;  // divided by the effort, where that is below 1
  double least_closed = 0.01;
  double persistence = 2;
  double least_search = 0.05;  // a search that is left less of the work shows nothing, and counts as closing the gap
};
inline constexpr EffortTuning kEffort;

}  // namespace domsolve

// How a run shares its budget among its stages. Each share is of what is left when the stage starts.
#pragma once

namespace domsolve {

struct PipelineTuning {
  double draft = 0.033;
  double ascent = 0.55;
  double warm = 0.3;  // with --start: of the default effort
  double master = 0.03;
  double paper_master = 0.85;
  double settling = 0.65;
  double fill = 0.8;
  double fill_bound = 0.1;
  double fill_price = 0.25;
  double least_mismatch = 0.02;  // of the gap, that a better price of fill must be able to close
  double repair = 0.8;           // times the work of renewing the shortlists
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
  double restarts = 0.88;
  double first_round_an_option = 1e5;  // work; each round may take this many times more
  double round_growth = 1.3;
  double round = 0.085;    // of the budget that the restarts begin with, at most
  double settling = 0.78;  // of a round, and the rest is reheating. With a wide gap it is the other way round
  double mending = 0.2;    // of a settling or a round: for each of fill, annealing and merging
  double last_polish = 0.985;
};
inline constexpr ImprovementTuning kImprovement;

// The work that --effort 1 buys, in RunBudget's units.
struct EffortTuning {
  double fixed = 1e9;  // which only a batch of very few options does without
  double an_option_if_few = 1.2e7;
  double a_line = 2e4;
  double for_paper = 20;      // times that
  double least_effort = 0.1;  // even an effort of 0 needs prices to round
};
inline constexpr EffortTuning kEffort;

}  // namespace domsolve

// The settings of the exact search. None can make a plan invalid or a bound false.
#pragma once

#include <cstddef>
#include <cstdint>

namespace domsolve {

struct BranchingTuning {
  std::int64_t wide_interval = 100;  // a variable with more values than this is halved
  // Reliability branching (Achterberg, Koch and Martin, 2005): a variable is tried until it has been so often.
  int reliable_count = 1;
  int trials_without_gain = 4;
  int trial_iterations = 50;
  double trial_share = 0.4;          // of the work done
  double first_trials_share = 0.05;  // of the work left
};
inline constexpr BranchingTuning kBranching;

struct RootTuning {
  int presolve_rounds = 10;
  int most_cut_rounds = 20;
  int idle_cut_rounds = 2;
  double useful_cut_gain = 0.02;  // of the gap
  double least_fraction = 0.01;   // of a value that a cut is sought for
  double least_depth = 1e-3;      // how far the solution lies outside a cut
  double most_parallel = 0.9;     // the cosine between two cuts of a round
  std::size_t tableau_rows = 300;
  double restart_share = 0.2;  // of the variables fixed
  double fill_share = 0.7;     // of the work, at most, for the greatest fill
};
inline constexpr RootTuning kRoot;

}  // namespace domsolve

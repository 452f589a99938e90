// Simulated annealing over ejection chains. A round tries many chains in parallel against the same plan, then applies
// the accepted ones in a fixed order, passing over any that an earlier one has spoilt. So threads change nothing but
// speed.
//
// No chain may lose fill. At a temperature T, one that raises the value by d is accepted with the chance exp(-d / T)
// (Kirkpatrick, Gelatt and Vecchi, 1983), and T = hottest * (coldest / hottest)^progress.
#pragma once

#include <functional>
#include <vector>

#include "domsolve/solver/lp/ceilings.hpp"
#include "domsolve/solver/search/chain.hpp"
#include "domsolve/solver/search/moves.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {

class Annealer {
 public:
  struct Goal {
    Fill fill_bound = 0;
    // Called between rounds with the best score so far. Returns whether that is good enough.
    std::function<bool(const Score&)> is_reached;
  };

  // Temperatures are shares of what a line costs.
  struct Schedule {
    double hottest = 0;
    double coldest = 0;
    bool leaves_start = false;  // the plan it starts from does not count as met
  };

  Annealer(const Problem& problem, State& state, const Shortlists& lists, const Prices& prices,
           const Ceilings& ceilings, double line_scale, Phase& phase);

  // Both leave the State at the best plan met.
  // Works on unshipped lines alone, until fill is at its bound or has long stopped rising.
  void raise_fill(Phase& phase, const Goal& goal);
  void anneal(Phase& phase, const Goal& goal, const Schedule& schedule);

 private:
  struct Round {
    double temperature = 0;
    double fill_share = 0;   // of the chains, those that start from an unshipped line
    double aimed_share = 0;  // of the others, those that start from one of seeds_
  };
  struct alignas(64) Task {
    MoveList moves;
    double work = 0;
  };
  struct Undo {
    LineIndex line;
    Range shares;
    Parcelling parcels;  // of its order
  };

  double run_round(const Round& round, std::uint32_t chains);
  void try_chains(const Round& round, std::uint32_t task, std::uint32_t count);
  void apply_moves(const MoveList& moves);
  void list_waiting();
  double renew_seeds();
  void take_as_best();
  void return_to_best();

  const Problem& problem_;
  State& state_;
  const Ceilings& ceilings_;
  double scale_;
  Candidates candidates_;
  SearchContext context_;
  PerThread<Chain> chains_;
  std::vector<Task> tasks_;
  std::uint32_t chains_a_round_;
  std::uint32_t round_ = 0;
  IndexedVector<OrderIndex, std::uint32_t> changed_in_;  // by order: the last round that changed it
  std::vector<LineIndex> waiting_;
  std::uint32_t listed_in_ = 0;   // a round
  std::vector<LineIndex> seeds_;  // see Candidates
  double chains_since_seeds_ = 0;
  Score best_;
  // How the lines that have changed since the best plan shipped in it.
  std::vector<Undo> undo_;
  std::vector<Share> undo_shares_;
  std::vector<bool> in_undo_;
};

}  // namespace domsolve

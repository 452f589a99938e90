// Finished trials, kept until their turn to be applied. Others may have changed the State by then.
#pragma once

#include <vector>

#include "domsolve/solver/search/trial.hpp"

namespace domsolve {

class MoveList {
 public:
  struct LineChange {
    LineIndex line;
    Range shares;
  };

  void clear();
  // Keeps the trial, unless it changes nothing. Returns whether it did.
  bool add(const Problem& problem, const Trial& trial);

  [[nodiscard]] std::uint32_t size() const { return size32(moves_); }
  [[nodiscard]] std::span<const LineChange> lines(std::uint32_t move) const {
    return slice(lines_, moves_[move].lines);
  }
  // For a caller that is about to apply them.
  void prefetch(const State& state) const {
    for (const Share& share : shares_) state.prefetch(share.stock);
  }
  // Whether the State still has room for it, at no more penalty. Its orders must be as the trial saw them.
  [[nodiscard]] bool fits(std::uint32_t move, const Problem& problem, const State& state) const;
  // With assertions on, it checks that the score changes as the trial said.
  void apply(std::uint32_t move, const Problem& problem, State& state) const;

 private:
  struct Need {
    LimitIndex limit;
    std::int64_t amount;
  };
  struct Move {
    Range lines, needs, parcels;
    double rounding = 0;
    Score delta;
    double penalty = 0;  // the part of that which comes from limits
  };

  [[nodiscard]] double penalty_in(const Move& move, const Problem& problem, const State& state) const;

  std::vector<Move> moves_;
  std::vector<LineChange> lines_;
  std::vector<Share> shares_;
  std::vector<Need> needs_;
  std::vector<OrderParcels> parcels_;
};

}  // namespace domsolve

#pragma once

#include <span>
#include <vector>

#include "domsolve/solver/search/state.hpp"
#include "domsolve/solver/search/trial.hpp"

namespace domsolve {

// Finished trials, kept until their turn to be applied. Others may have changed the State by then.
class MoveList {
 public:
  struct LineChange {
    LineIndex line;
    Range shares;
  };

  void clear();
  // Keeps the trial, unless it changes nothing. Returns whether it did.
  bool add(const Trial& trial);

  [[nodiscard]] std::uint32_t size() const { return size32(moves_); }
  [[nodiscard]] std::span<const LineChange> lines(std::uint32_t move) const {
    return slice(lines_, moves_[move].lines);
  }
  // Whether the State still has room for it. Its orders must be as the trial saw them.
  [[nodiscard]] bool fits(std::uint32_t move, const State& state) const;
  void apply(std::uint32_t move, State& state) const;

 private:
  struct StockNeed {
    StockIndex stock;
    Quantity quantity;
  };
  struct StoreNeed {
    StoreIndex store;
    std::int64_t packages;
    Quantity units;
  };
  struct Move {
    Range lines, stock, stores;
  };

  std::vector<Move> moves_;
  std::vector<LineChange> lines_;
  std::vector<Share> shares_;
  std::vector<StockNeed> stock_;
  std::vector<StoreNeed> stores_;
};

}  // namespace domsolve

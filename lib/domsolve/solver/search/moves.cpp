#include "domsolve/solver/search/moves.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace domsolve {

void MoveList::clear() {
  moves_.clear();
  lines_.clear();
  shares_.clear();
  needs_.clear();
  parcel_costs_.clear();
}

bool MoveList::add(const Trial& trial) {
  Move move{{size32(lines_)}, {size32(needs_)}, {size32(parcel_costs_)}, trial.rounding(), trial.delta()};
  for (const auto& entry : trial.changed_lines()) {
    if (!trial.differs(entry.key)) continue;
    const auto shares = trial.shares(entry.key);
    lines_.push_back({entry.key, {size32(shares_), size32(shares_) + size32(shares)}});
    shares_.insert(shares_.end(), shares.begin(), shares.end());
  }
  if (lines_.size() == move.lines.begin) return false;
  for (const auto& entry : trial.changed_limits()) {
    if (entry.value.freed < 0) needs_.push_back({entry.key, -entry.value.freed});
  }
  parcel_costs_.insert(parcel_costs_.end(), trial.parcel_costs().begin(), trial.parcel_costs().end());
  move.lines.end = size32(lines_);
  move.needs.end = size32(needs_);
  move.parcel_costs.end = size32(parcel_costs_);
  moves_.push_back(move);
  return true;
}

bool MoveList::fits(std::uint32_t move, const State& state) const {
  return std::ranges::all_of(slice(needs_, moves_[move].needs),
                             [&](const Need& need) { return need.amount <= state.free(need.limit); });
}

void MoveList::apply(std::uint32_t move, const Problem& problem, State& state) const {
  [[maybe_unused]] const Score before = state.score();
  for (const LineChange& change : lines(move)) state.release(change.line);
  for (const LineChange& change : lines(move)) {
    for (const Share& share : slice(shares_, change.shares)) state.add(change.line, share);
  }
  for (const ParcelCost& parcels : slice(parcel_costs_, moves_[move].parcel_costs)) {
    // An order that was planned again to the same plan may have changed since.
    const Range own = problem.orders[parcels.order].lines;
    const auto is_own = [own](const LineChange& change) { return change.line >= own.begin && change.line < own.end; };
    if (std::ranges::any_of(lines(move), is_own)) state.set_parcel_cost(parcels.order, parcels.cost);
  }
  assert(std::abs(state.score().value - before.value - moves_[move].delta.value) <=
         100 * moves_[move].rounding + 1e-12 * std::abs(before.value));
  assert(std::abs(state.score().fill - before.fill - moves_[move].delta.fill) <=
         1e-12L * (before.fill + state.score().fill));
}

}  // namespace domsolve

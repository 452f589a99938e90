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
  parcels_.clear();
}

bool MoveList::add(const Problem& problem, const Trial& trial) {
  Move move{{size32(lines_)}, {size32(needs_)}, {size32(parcels_)}, trial.rounding(), trial.delta()};
  for (const auto& entry : trial.changed_lines()) {
    if (!trial.differs(entry.key)) continue;
    const auto shares = trial.shares(entry.key);
    lines_.push_back({entry.key, {size32(shares_), size32(shares_) + size32(shares)}});
    shares_.insert(shares_.end(), shares.begin(), shares.end());
  }
  if (lines_.size() == move.lines.begin) return false;
  assert(trial.keeps_limits());
  for (const auto& entry : trial.changed_limits()) {
    const std::int64_t amount = -entry.value.freed;
    const bool soft = amount != 0 && problem.limits.is_soft(entry.key);
    if (amount > 0 || soft) needs_.push_back({entry.key, amount});
    if (soft) move.penalty += problem.limits[entry.key].added_penalty(trial.load(entry.key) - amount, amount);
  }
  parcels_.insert(parcels_.end(), trial.changed_parcels().begin(), trial.changed_parcels().end());
  move.lines.end = size32(lines_);
  move.needs.end = size32(needs_);
  move.parcels.end = size32(parcels_);
  moves_.push_back(move);
  return true;
}

double MoveList::penalty_in(const Move& move, const Problem& problem, const State& state) const {
  double penalty = 0;
  for (const Need& need : problem.limits.has_steps() ? slice(needs_, move.needs) : std::span<const Need>{})
    penalty += problem.limits[need.limit].added_penalty(state.load(need.limit), need.amount);
  return penalty;
}

bool MoveList::fits(std::uint32_t move, const Problem& problem, const State& state) const {
  return std::ranges::all_of(slice(needs_, moves_[move].needs),
                             [&](const Need& need) { return need.amount <= state.free(need.limit); }) &&
         penalty_in(moves_[move], problem, state) <= moves_[move].penalty;
}

void MoveList::apply(std::uint32_t move, const Problem& problem, State& state) const {
  assert(fits(move, problem, state));
  [[maybe_unused]] const Score before = state.score();
  [[maybe_unused]] const double delta =
      moves_[move].delta.value - moves_[move].penalty + penalty_in(moves_[move], problem, state);
  for (const LineChange& change : lines(move)) state.release(change.line);
  for (const LineChange& change : lines(move)) {
    for (const Share& share : slice(shares_, change.shares)) state.add(change.line, share);
  }
  for (const OrderParcels& parcels : slice(parcels_, moves_[move].parcels)) {
    // An order that was planned again to the same plan may have changed since.
    const Range own = problem.orders[parcels.order].lines;
    const auto is_own = [own](const LineChange& change) { return change.line >= own.begin && change.line < own.end; };
    if (std::ranges::any_of(lines(move), is_own)) state.set_parcels(parcels.order, parcels.parcels);
  }
  assert(std::abs(state.score().value - before.value - delta) <=
         100 * moves_[move].rounding + 1e-12 * (std::abs(before.value) + std::abs(delta)));
  assert(std::abs(state.score().fill - before.fill - moves_[move].delta.fill) <=
         1e-12L * (before.fill + state.score().fill));
}

}  // namespace domsolve

#include "domsolve/solver/search/moves.hpp"

#include <algorithm>

namespace domsolve {

void MoveList::clear() {
  moves_.clear();
  lines_.clear();
  shares_.clear();
  stock_.clear();
  stores_.clear();
}

bool MoveList::add(const Trial& trial) {
  Move move{{size32(lines_)}, {size32(stock_)}, {size32(stores_)}};
  for (const auto& entry : trial.changed_lines()) {
    const auto line = static_cast<std::uint32_t>(entry.key);
    if (!trial.differs(line)) continue;
    const auto shares = trial.shares(line);
    lines_.push_back({line, {size32(shares_), size32(shares_) + size32(shares)}});
    shares_.insert(shares_.end(), shares.begin(), shares.end());
  }
  if (lines_.size() == move.lines.begin) return false;
  for (const auto& entry : trial.changed_stock()) {
    if (entry.value.freed < 0) stock_.push_back({static_cast<std::uint32_t>(entry.key), -entry.value.freed});
  }
  for (const auto& entry : trial.changed_stores()) {
    stores_.push_back({static_cast<std::uint32_t>(entry.key), -entry.value.packages_freed, -entry.value.units_freed});
  }
  move.lines.end = size32(lines_);
  move.stock.end = size32(stock_);
  move.stores.end = size32(stores_);
  moves_.push_back(move);
  return true;
}

bool MoveList::fits(std::uint32_t move, const State& state) const {
  return std::ranges::all_of(slice(stock_, moves_[move].stock),
                             [&](const StockNeed& need) { return need.quantity <= state.free(need.stock); }) &&
         std::ranges::all_of(slice(stores_, moves_[move].stores), [&](const StoreNeed& need) {
           return need.packages <= state.free_packages(need.store) && need.units <= state.free_units(need.store);
         });
}

void MoveList::apply(std::uint32_t move, State& state) const {
  for (const LineChange& change : lines(move)) state.release(change.line);
  for (const LineChange& change : lines(move)) {
    for (const Share& share : slice(shares_, change.shares)) state.add(change.line, share);
  }
}

}  // namespace domsolve

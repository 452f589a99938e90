// What the stores could still give to an order that a plan leaves short.
#pragma once

#include <array>
#include <vector>

#include "domsolve/check/tally.hpp"

namespace domsolve {

// Ever stricter views of a stock row.
enum class Level : std::uint8_t {
  stocked,  // as the night began
  left,     // less what the plan ships
  open,     // and within what the store may still send
};

class Supply {
 public:
  Supply(const Batch& batch, const Plan& plan, const Tally& tally);

  // For a package that the order does not have yet.
  [[nodiscard]] Quantity of(StockIndex row, Level level) const;
  // The units that a store may still add to its packages.
  [[nodiscard]] Quantity unit_room(StoreIndex store) const { return unit_room_[store]; }

  // The item's rows, fullest first, so that a search can stop at the first that is too small.
  // Only for the items of unfulfilled lines.
  [[nodiscard]] std::span<const StockIndex> rows(ItemIndex item, Level level) const {
    return slice(ranked_[static_cast<std::size_t>(level)], batch_.items[item].stock);
  }

 private:
  void rank_rows(ItemIndex item);

  const Batch& batch_;
  const Tally& tally_;
  std::vector<Quantity> unit_room_;
  std::array<std::vector<StockIndex>, 3> ranked_;
};

// Which stores may serve the lines of one order at a time. A route is found once, and only when asked for.
class Reach {
 public:
  explicit Reach(const Batch& batch) : batch_(batch), answers_(batch.stores.size()) {}

  bool serves(StoreIndex store, const Line& line);
  // Where the order or the line names fewer stores than hold its item, the rows at those; or else all its rows.
  // Either way fullest first, and valid until the next call.
  std::span<const StockIndex> candidates(const Line& line, const Supply& supply, Level level);

 private:
  struct Answer {
    OrderIndex order = kNone;
    bool routed = false;
  };

  const Batch& batch_;
  std::vector<Answer> answers_;
  std::vector<StockIndex> named_rows_;
};

}  // namespace domsolve

#pragma once

#include <algorithm>
#include <array>

#include "domsolve/model/types.hpp"

namespace domsolve {

// The rows that a line has lately shipped from in the ascent, with running means of how often. Over many passes these
// approach the LP's solution.
class Habit {
 public:
  struct Entry {
    StockIndex stock = kNone;
    float share = 0;
  };

  // `stock` is kNone for a pass in which the line did not ship. The past counts 1 - weight.
  void record(StockIndex stock, float weight) {
    last_ = stock;
    Entry* chosen = nullptr;
    for (Entry& entry : entries_) {
      entry.share = entry.share < 1e-4F ? 0 : entry.share * (1 - weight);
      if (entry.stock == stock) chosen = &entry;
    }
    if (stock == kNone) return;
    if (chosen == nullptr) *(chosen = &*std::ranges::min_element(entries_, {}, &Entry::share)) = {stock, 0};
    chosen->share += weight;
  }

  [[nodiscard]] StockIndex last() const { return last_; }
  [[nodiscard]] const std::array<Entry, 4>& entries() const { return entries_; }

 private:
  std::array<Entry, 4> entries_;
  StockIndex last_ = kNone;
};

}  // namespace domsolve

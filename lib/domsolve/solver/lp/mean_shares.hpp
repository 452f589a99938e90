// The rows that a line has lately shipped from in the ascent, with exponential means of how often. Over many passes
// these approach the LP's solution, as in the volume algorithm (Barahona and Anbil, 2000).
#pragma once

#include <algorithm>
#include <array>

#include "domsolve/model/types.hpp"

namespace domsolve {

class MeanShares {
 public:
  struct Entry {
    StockIndex stock = kNone;
    float share = 0;
  };

  // `stock` is kNone for a pass in which the line did not ship from one row. The past counts 1 - weight.
  void record(StockIndex stock, float weight) {
    // A share that fades is dropped, which also keeps it from becoming a slow denormal number.
    constexpr float kLeastShare = 1e-3F;
    for (Entry& entry : entries_) entry.share = entry.share < kLeastShare ? 0 : entry.share * (1 - weight);
    if (stock == kNone) return;
    if (entries_[0].stock != stock) {
      auto chosen = std::ranges::find(entries_, stock, &Entry::stock);
      if (chosen == entries_.end()) *(chosen = std::ranges::min_element(entries_, {}, &Entry::share)) = {stock, 0};
      std::swap(*chosen, entries_[0]);
    }
    entries_[0].share += weight;
  }

  [[nodiscard]] const std::array<Entry, 4>& entries() const { return entries_; }

 private:
  std::array<Entry, 4> entries_;
};

}  // namespace domsolve

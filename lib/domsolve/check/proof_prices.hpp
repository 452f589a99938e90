#pragma once

#include <span>
#include <vector>

#include "domsolve/check/proof_sum.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve::proof {

// What a line pays to ship whole from one source: every line of some quantity, or one named line.
struct Surcharge {
  StockIndex row = 0;
  Quantity quantity = 0;
  LineIndex line = kNone;
  double amount = 0;
};

// A PriceList to look things up in. What is below 0, not finite or of no limit counts as 0, so any list will do.
class PriceTable {
 public:
  PriceTable(const Batch& batch, const Limits& limits, const PriceList& list);

  // Of one unit or package, without any shortage price.
  [[nodiscard]] double of(LimitIndex limit) const { return prices_[limit]; }
  // No more than the sum of theirs.
  [[nodiscard]] Real of_all(Range limits) const;
  // Of a run of stock rows.
  [[nodiscard]] std::span<const Surcharge> surcharges(Range rows) const {
    return slice(surcharges_, {first_surcharges_[rows.begin], first_surcharges_[rows.end]});
  }
  [[nodiscard]] double shortage(ItemIndex item) const { return shortages_[item]; }
  [[nodiscard]] double fill() const { return fill_; }
  // Its rounding does no harm: it is exact for some shortage price nearby, and that is not below 0.
  [[nodiscard]] Real worth(ItemIndex item) const { return Real{fill_} - shortages_[item]; }

 private:
  void add_stock(const Batch& batch, const PriceList::Stock& entry);
  void add_capacity(const Batch& batch, const Limits& limits, const PriceList::Capacity& entry);

  IndexedVector<LimitIndex, double> prices_;
  std::vector<Surcharge> surcharges_;            // by row
  std::vector<std::uint32_t> first_surcharges_;  // of each row, and one past the last
  IndexedVector<ItemIndex, double> shortages_;
  double fill_;
};

}  // namespace domsolve::proof

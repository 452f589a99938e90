#pragma once

#include <map>
#include <span>
#include <tuple>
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

// The rows that a unit drawn from this one counts against: itself, and its store's later arrivals.
inline Range rows_from(const Batch& batch, StockIndex row) { return {row, row + 1U + batch.stock[row].later}; }

// A PriceList to look things up in. What is below 0, not finite or of no limit counts as 0, so any list will do.
class PriceTable {
 public:
  struct OfSource {
    double package = 0;
    double unit = 0;
  };

  PriceTable(const Batch& batch, const PriceList& list);

  // Of one unit, without any shortage price.
  [[nodiscard]] double of_row(StockIndex row) const { return stock_[row]; }
  // No more than the sum of theirs.
  [[nodiscard]] Real of_rows(Range rows) const;
  [[nodiscard]] std::span<const Surcharge> surcharges(Range rows) const {
    return slice(surcharges_, {first_surcharges_[rows.begin], first_surcharges_[rows.end]});
  }
  [[nodiscard]] OfSource of_source(SourceIndex source) const { return sources_[source]; }
  // Under all the caps that count it. Infinite where a hard cap allows none.
  [[nodiscard]] double of_parcel(std::uint32_t service, StoreIndex store, Day day) const;
  [[nodiscard]] double shortage(ItemIndex item) const { return shortages_[item]; }
  [[nodiscard]] double fill() const { return fill_; }
  // Its rounding does no harm: it is exact for some shortage price nearby, and that is not below 0.
  [[nodiscard]] Real worth(ItemIndex item) const { return Real{fill_} - shortages_[item]; }

  // Less the most that all capacities and caps can earn, their penalties taken off.
  void take_off_earnings(LowerSum& sum) const;

 private:
  using CapKey = std::tuple<std::uint32_t, std::uint32_t, std::uint32_t, Day>;  // service, cap, store or kNone, day

  void add_stock(const PriceList::Stock& entry);
  void add_capacity(const PriceList::Capacity& entry);
  void add_cap(const PriceList::CapPrice& entry);

  const Batch& batch_;
  IndexedVector<StockIndex, double> stock_;
  std::vector<Surcharge> surcharges_;            // by row
  std::vector<std::uint32_t> first_surcharges_;  // of each row, and one past the last
  IndexedVector<SourceIndex, OfSource> sources_;
  std::map<CapKey, double> caps_;
  IndexedVector<ItemIndex, double> shortages_;
  double fill_;
};

}  // namespace domsolve::proof

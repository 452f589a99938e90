// What a plan leaves of each stock row and of each capacity.
#pragma once

#include <vector>

#include "domsolve/model/plan_loads.hpp"

namespace domsolve {

class Usage {
 public:
  Usage(const Batch& batch, const Plan& plan) : limits_(batch), loads_(batch, limits_, plan) {}

  [[nodiscard]] const Limits& limits() const { return limits_; }
  [[nodiscard]] QuantitySum load(LimitIndex limit) const { return loads_.of(limit); }
  // Below 0 where the plan oversells.
  [[nodiscard]] QuantitySum room(LimitIndex limit) const { return limits_.most(limit) - loads_.of(limit); }
  // The stock rows that an entry of Plan::shipped_lines counts against.
  [[nodiscard]] Range drawn_by_part(std::uint32_t part) const {
    return loads_.row_of(part) == kNone ? Range{} : limits_.drawn_by(loads_.row_of(part));
  }
  // What could still be drawn from the row, without taking it from a package that leaves later.
  [[nodiscard]] Quantity left(StockIndex stock) const;
  // Whether the source could send that many more packages, or that much more.
  [[nodiscard]] bool has_room(SourceIndex source, Counts counts, Quantity amount) const;

 private:
  [[nodiscard]] QuantitySum least_room(Range limits) const;

  Limits limits_;
  PlanLoads loads_;
};

// A capacity, or what is used of one, in packages or in units.
inline double amount_of(Counts counts, QuantitySum amount) {
  return counts == Counts::units ? sum_to_units(amount) : static_cast<double>(amount);
}

// For its unit_cost: a row of the item at the store, or an empty one where it has none.
StockRow row_or_stand_in(const Batch& batch, StoreIndex store, ItemIndex item);

}  // namespace domsolve

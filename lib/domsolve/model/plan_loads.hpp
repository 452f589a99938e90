// What a plan's shipments take from the stores. They must be sorted, and every index and day in them the batch's.
#pragma once

#include <span>
#include <vector>

#include "domsolve/model/plan.hpp"

namespace domsolve {

std::span<const Shipment> shipments_of(const Plan& plan, OrderIndex order);

// Of every store, over all days.
std::vector<StoreLoad> store_loads_of(const Batch& batch, const Plan& plan);

class PlanLoads {
 public:
  PlanLoads(const Batch& batch, const Limits& limits, const Plan& plan);

  // To compare with Limits::most.
  [[nodiscard]] QuantitySum of(LimitIndex limit) const {
    return (QuantitySum{loads_[limit].high} << 64) + loads_[limit].low;
  }
  // Of all steps of all limits.
  [[nodiscard]] double penalty(const Limits& limits) const;
  // The stock row that an entry of Plan::shipped_lines draws on, or kNone where its store has none by its day.
  [[nodiscard]] StockIndex row_of(std::uint32_t part) const { return rows_[part]; }

 private:
  // In two words, so that threads can add to it without a lock.
  struct Load {
    std::uint64_t low = 0;
    std::int64_t high = 0;
  };

  void add(LimitIndex limit, QuantitySum amount);
  void draw_stock(const Batch& batch, const Limits& limits, const Plan& plan, std::span<const SourceIndex> sources,
                  Range shipments);

  IndexedVector<LimitIndex, Load> loads_;
  std::vector<StockIndex> rows_;
};

}  // namespace domsolve

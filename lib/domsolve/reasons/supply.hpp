// What the stores could still give to an order that a plan leaves short.
#pragma once

#include <array>
#include <bit>
#include <vector>

#include "domsolve/model/plan_loads.hpp"

namespace domsolve {

// A bit for each day.
using Days = std::uint64_t;
inline Days only(Day day) { return Days{1} << day; }
inline Day first_of(Days days) { return static_cast<Day>(std::countr_zero(days)); }
inline Days but_first(Days days) { return days & (days - 1); }

// Ever stricter views of a store's stock.
enum class Level : std::uint8_t {
  eventual,  // all that it has or will get, past the horizon too
  stocked,   // what it has had by the day
  left,      // less what the plan ships, then or later
  open,      // and within what the store may still send that day
};

// All of one item at one store.
struct Holding {
  StoreIndex store = 0;
  StockIndex last_row = kNone;
  Quantity most = 0;  // at some level, on all days together
};

void sort_fullest_first(std::vector<Holding>& holdings);

class Supply {
 public:
  Supply(const Batch& batch, const Plan& plan);

  // Those that have any, fullest first, so that a search can stop at the first that is too small.
  // None for an item that no unfulfilled line wants.
  [[nodiscard]] std::span<const Holding> holdings(ItemIndex item, Level level) const;
  [[nodiscard]] Holding holding(StoreIndex store, ItemIndex item, Level level) const;

  // The row that holds on that day, or kNone.
  [[nodiscard]] StockIndex row_on(const Holding& holding, Day day) const;
  // Whatever the store's capacities.
  [[nodiscard]] Quantity stock_on(const Holding& holding, Day day, Level level) const;
  // The same, once taken(item) of the store's item, or of each of a kit's parts, has gone too.
  template <class Taken>
  [[nodiscard]] Quantity stock_on(const Holding& holding, Day day, Level level, const Taken& taken) const {
    const StockIndex row = row_on(holding, day);
    if (row == kNone) return 0;
    return std::max<Quantity>(0, limits_.room(row, [&](LimitIndex limit) {
      return (level == Level::stocked ? limits_.most(limit) : slack(limit)) -
             taken(batch_.stock[Limits::stock_row(limit)].item);
    }));
  }
  // The units that a source may still send: in a further package, or in those that it has.
  [[nodiscard]] Quantity room(SourceIndex source, bool new_package) const;
  [[nodiscard]] bool has_caps() const { return limits_.has_caps(); }
  // The parcels that a service may still take from a source, or kUnlimited.
  [[nodiscard]] std::int64_t parcel_room(SourceIndex source, std::uint32_t service) const;

 private:
  using Rankings = std::array<std::vector<Holding>, 4>;  // by level

  // The first level that is the same as this one for the item.
  [[nodiscard]] Level same_as(ItemIndex item, Level level) const;
  [[nodiscard]] Holding holding_at(StoreIndex store, ItemIndex item, StockIndex last_row, Level level) const;
  [[nodiscard]] std::vector<Holding> rank(ItemIndex item, Level level) const;
  [[nodiscard]] Quantity slack(LimitIndex limit) const;
  [[nodiscard]] Quantity least_slack(Range limits) const;

  const Batch& batch_;
  Limits limits_;
  PlanLoads loads_;
  IndexedVector<ItemIndex, std::uint32_t> slots_;  // of `rankings_`
  std::vector<Rankings> rankings_;
};

}  // namespace domsolve

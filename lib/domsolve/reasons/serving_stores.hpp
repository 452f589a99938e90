// Which stores may serve the lines of one order at a time, and on which days.
#pragma once

#include <vector>

#include "domsolve/model/route.hpp"
#include "domsolve/reasons/supply.hpp"

namespace domsolve {

// A store's routes are found once for an order, and only when asked for.
class ServingStores {
 public:
  explicit ServingStores(const Batch& batch) : batch_(batch), answers_(batch.stores.size()) {}

  // On which the store may send the line.
  Days days(StoreIndex store, const Line& line);
  // On which it might if the line's units had no weight and no size.
  Days days_at_any_weight(StoreIndex store, const Line& line);
  // Of the store and the order asked about last, on one of those days. None where the order goes in no parcels.
  [[nodiscard]] std::span<const Carriage> carriages(StoreIndex store, Day day) const;

  // Where the order or the line names fewer stores than hold its item, the holdings at those; or else all of them.
  // Either way fullest first, and valid until the next call.
  std::span<const Holding> candidates(const Line& line, const Supply& supply, Level level);

 private:
  struct Answer {
    OrderIndex order = kNone;
    Days days = 0;
    Route route;                      // on the first of them
    std::vector<Carriage> carriages;  // day by day
    std::vector<Range> by_day;        // of `carriages`, for each of the days
  };

  // Those of the days on which the order may be sent, and the line goes in no parcels or `suits` its carriages.
  template <class Suits>
  Days days_where(StoreIndex store, const Line& line, const Suits& suits);
  void find_routes(StoreIndex store, OrderIndex order, Answer& answer) const;

  const Batch& batch_;
  IndexedVector<StoreIndex, Answer> answers_;
  std::vector<Holding> named_;
};

}  // namespace domsolve

// What a plan leaves of each stock row and of each capacity.
#pragma once

#include <map>

#include "domsolve/model/plan_loads.hpp"

namespace domsolve {

// How much something uses of each limit.
using Uses = std::map<LimitIndex, QuantitySum>;

inline QuantitySum use_of(const Uses& uses, LimitIndex limit) {
  const auto found = uses.find(limit);
  return found == uses.end() ? 0 : found->second;
}

class Usage {
 public:
  Usage(const Batch& batch, const Plan& plan)
      : batch_(batch), plan_(plan), limits_(batch), loads_(batch, limits_, plan) {}

  [[nodiscard]] const Limits& limits() const { return limits_; }
  [[nodiscard]] QuantitySum load(LimitIndex limit) const { return loads_.of(limit); }
  // Below 0 where the plan oversells.
  [[nodiscard]] QuantitySum room(LimitIndex limit) const { return limits_.most(limit) - loads_.of(limit); }
  // What its steps come to.
  [[nodiscard]] double penalty(LimitIndex limit) const { return added_penalty(limit, load(limit), load(limit)); }
  // What they would charge for that much more, once so much is given back.
  [[nodiscard]] double added_penalty(LimitIndex limit, QuantitySum amount, QuantitySum given_back) const;
  // The first limit that would have no room for that, or kNone.
  [[nodiscard]] LimitIndex first_full(const Uses& wanted, const Uses& given_back) const;

  // Calls visit(limit, amount) for what the lines of one of the plan's shipments use.
  template <class Visit>
  void for_each_draw(const Shipment& shipment, const Visit& visit) const {
    const SourceIndex source = batch_.source(shipment.store, shipment.day);
    for (std::uint32_t part = shipment.lines.begin; part < shipment.lines.end; ++part) {
      const StockIndex row = loads_.row_of(part);
      if (row != kNone) limits_.for_each_use(Draw{row, source, plan_.shipped_lines[part].quantity}, visit);
    }
  }
  // All that some of the plan's shipments use.
  [[nodiscard]] Uses uses_of(std::span<const Shipment> shipments) const;
  // `parcels` may be below 0.
  void add_parcels(SourceIndex source, std::uint32_t service, std::int64_t parcels, Uses& uses) const;

  // What could still be drawn from the row, without taking it from a package that leaves later.
  [[nodiscard]] Quantity left(StockIndex stock) const;
  // Whether the source could send that many more packages, or that much more.
  [[nodiscard]] bool has_room(SourceIndex source, Counts counts, Quantity amount) const;

 private:
  const Batch& batch_;
  const Plan& plan_;
  Limits limits_;
  PlanLoads loads_;
};

// A capacity, or what is used of one, in packages or in units.
inline double amount_of(Counts counts, QuantitySum amount) {
  return counts == Counts::units ? sum_to_units(amount) : static_cast<double>(amount);
}

// For a row that is a cap.
const Cap& cap_of(const Batch& batch, const Limits::Capacity& row);

// For its unit_cost: a row of the item at the store, or an empty one where it has none.
StockRow row_or_stand_in(const Batch& batch, StoreIndex store, ItemIndex item);

}  // namespace domsolve

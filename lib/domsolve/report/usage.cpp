#include "domsolve/report/usage.hpp"

#include <algorithm>

namespace domsolve {

namespace {

std::int64_t narrowed(QuantitySum amount) {
  return static_cast<std::int64_t>(std::clamp<QuantitySum>(amount, -kUnlimited, kUnlimited));
}

}  // namespace

double Usage::added_penalty(LimitIndex limit, QuantitySum amount, QuantitySum given_back) const {
  return limits_.is_soft(limit) ? limits_[limit].added_penalty(narrowed(load(limit) - given_back), narrowed(amount))
                                : 0;
}

LimitIndex Usage::first_full(const Uses& wanted, const Uses& given_back) const {
  for (const auto& [limit, amount] : wanted) {
    if (amount > 0 && amount > room(limit) + use_of(given_back, limit)) return limit;
  }
  return kNone;
}

Uses Usage::uses_of(std::span<const Shipment> shipments) const {
  Uses uses;
  const auto add = [&uses](LimitIndex limit, std::int64_t amount) { uses[limit] += amount; };
  for (const Shipment& shipment : shipments) {
    const SourceIndex source = batch_.source(shipment.store, shipment.day);
    limits_.for_each_use(source, add);
    for_each_draw(shipment, add);
    for (const Parcel& parcel : slice(plan_.parcels, shipment.parcels)) add_parcels(source, parcel.service, 1, uses);
  }
  return uses;
}

void Usage::add_parcels(SourceIndex source, std::uint32_t service, std::int64_t parcels, Uses& uses) const {
  limits_.for_each_use(CappedParcels{source, service, 1},
                       [&](LimitIndex limit, std::int64_t each) { uses[limit] += QuantitySum{each} * parcels; });
}

Quantity Usage::left(StockIndex stock) const {
  return std::max<Quantity>(0, limits_.room(stock, [this](LimitIndex limit) { return narrowed(room(limit)); }));
}

bool Usage::has_room(SourceIndex source, Counts counts, Quantity amount) const {
  const Range limits = limits_.of_source(source, counts);
  for (LimitIndex limit = limits.begin; limit < limits.end; ++limit) {
    if (room(limit) < amount) return false;
  }
  return true;
}

const Cap& cap_of(const Batch& batch, const Limits::Capacity& row) {
  return batch.services[row.service].caps[row.kind];
}

StockRow row_or_stand_in(const Batch& batch, StoreIndex store, ItemIndex item) {
  const StockIndex stock = batch.find_stock(store, item);
  return stock == kNone ? StockRow{store, item} : batch.stock[stock];
}

}  // namespace domsolve

// The words that the checks share.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "domsolve/model/plan.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {

using Faults = std::vector<std::string>;

inline std::string order_name(const Batch& batch, OrderIndex order) {
  return "order " + in_quotes(batch.orders[order].id);
}
inline std::string store_name(const Batch& batch, StoreIndex store) {
  return "store " + in_quotes(batch.stores[store].id);
}
inline std::string line_name(const Batch& batch, LineIndex line) {
  return order_name(batch, batch.lines[line].order) + ", line " + in_quotes(batch.line_id(line));
}
inline std::string item_name(const Batch& batch, ItemIndex item) { return "item " + in_quotes(batch.items[item].id); }
inline std::string service_name(const Batch& batch, std::uint32_t service) {
  return "service " + in_quotes(batch.methods[batch.services[service].name]);
}
inline std::string carton_name(const Batch& batch, std::uint32_t carton) {
  return "carton " + in_quotes(batch.cartons[carton].id);
}
// Only a batch with a horizon speaks of days.
inline std::string day_text(const Batch& batch, const char* preposition, Day day) {
  return batch.horizon_days == 0 ? "" : std::string(" ") + preposition + " day " + std::to_string(day);
}
inline std::string source_name(const Batch& batch, StoreIndex store, Day day) {
  return store_name(batch, store) + day_text(batch, "on", day);
}
inline std::string shipment_name(const Batch& batch, const Shipment& shipment) {
  return order_name(batch, shipment.order) + " from " + source_name(batch, shipment.store, shipment.day);
}
inline std::string misstated(const std::string& what, double stated, double truth) {
  return what + " is " + format_decimal(stated) + ", but should be " + format_decimal(truth);
}
inline std::string units_text(QuantitySum sum) { return format_decimal(sum_to_units(sum), 3); }

inline constexpr double kDoubleRounding = 4e-15;

// Allows for figures written to a few decimals, and for sums taken in another order. NaN agrees with nothing.
// Where terms may cancel, `size` is their sum without signs, since the rounding of any double is in proportion to it.
inline bool agrees(double stated, double truth, double size = 0) {
  return std::abs(stated - truth) <= 1e-4 + 1e-7 * std::abs(truth) + kDoubleRounding * size;
}

}  // namespace domsolve

// The words that the checks share.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "domsolve/model/batch.hpp"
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
inline std::string shipment_name(const Batch& batch, OrderIndex order, StoreIndex store) {
  return order_name(batch, order) + " from " + store_name(batch, store);
}
inline std::string units_text(QuantitySum sum) { return format_decimal(sum_to_units(sum), 3); }

// Allows for figures written to a few decimals, and for sums taken in another order. NaN agrees with nothing.
inline bool agrees(double stated, double truth) { return std::abs(stated - truth) <= 1e-4 + 1e-7 * std::abs(truth); }

}  // namespace domsolve

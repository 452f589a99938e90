// Why a service does not carry a parcel, in words.
#pragma once

#include "domsolve/report/explain/explanation.hpp"

namespace domsolve {

// For terms with an objection. "It" is the service, or where the objection is about the carton, the carton.
Obstacle objection_of(const Batch& batch, const Order& order, const Route& route, const Carriage& carriage,
                      const ItemisedBill& terms);

// The rule that forbids the service's parcels on that route: all of them, or those that hold the item.
std::optional<Obstacle> forbidden_service(const Batch& batch, const Order& order, const Route& route,
                                          std::uint32_t service, const Item* item = nullptr);

}  // namespace domsolve

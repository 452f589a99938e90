// The rules that keep a store or a service from an order, in words.
#pragma once

#include <optional>
#include <span>

#include "domsolve/report/explain/explanation.hpp"

namespace domsolve {

// The first rule that keeps the store from sending these lines of the order on that day.
std::optional<Obstacle> refusal_of(const Batch& batch, const Order& order, StoreIndex store, Day day,
                                   std::span<const ShippedLine> parts);

// For a service that is not among the carriages of a route.
Obstacle service_refusal(const Batch& batch, const Order& order, const Route& route, std::uint32_t service);

}  // namespace domsolve

// Look-ups in a batch's long tables: rates, zone charts and rules.
#pragma once

#include <optional>
#include <span>

#include "domsolve/model/batch.hpp"

namespace domsolve {

// Sets Batch::index. Call it once the batch is complete, and again after a change to its stores, addresses, rates,
// services or rules. A batch with a few rates and none of the other two tables may go without.
void index_routes(Batch& batch);

// The first rate of that method (any, for kNone) that reaches that far within that many days, or kNone.
std::uint32_t first_rate(const Batch& batch, std::uint32_t method, std::optional<double> km, double days);

// The first of the service's zone rows whose conditions all hold, or kNone.
std::uint32_t first_zone(const Batch& batch, std::uint32_t service, StoreIndex store, const Order& order,
                         std::optional<double> km);

// The rules whose conditions on stores hold for this one, in the batch's order.
std::span<const std::uint32_t> rules_of_store(const Batch& batch, StoreIndex store);

}  // namespace domsolve

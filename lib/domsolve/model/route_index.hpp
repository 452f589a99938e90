// Look-ups in a batch's long tables: rates, zone charts and rules.
#pragma once

#include <optional>
#include <span>

#include "domsolve/model/batch.hpp"

namespace domsolve {

// Sets Batch::index. Call it once the batch is complete, and again after a change to its stores, addresses, rates,
// services, cartons or rules. A batch with a few rates and none of the other tables may go without.
void index_routes(Batch& batch);

// The first rate of that method (any, for kNone) that reaches that far within that many days, or kNone.
std::uint32_t first_rate(const Batch& batch, std::uint32_t method, std::optional<double> km, double days);

// The first of the service's zone rows whose conditions all hold, or kNone.
std::uint32_t first_zone(const Batch& batch, std::uint32_t service, StoreIndex store, const Order& order,
                         std::optional<double> km);

// The rules whose conditions on stores hold for this one, in the batch's order.
std::span<const std::uint32_t> rules_of_store(const Batch& batch, StoreIndex store);

// A rule that names a service.
struct ServiceRule {
  std::uint32_t rule = 0;
  std::uint64_t barred = 0;  // the bit of its item_tags among barred_tags; 0 if it has none
};
std::span<const ServiceRule> rules_of_service(const Batch& batch, std::uint32_t service);

// The different item_tags of those rules, of Batch::tag_sets. index_routes refuses more than kMostBarredTags.
inline constexpr std::size_t kMostBarredTags = 64;
std::span<const std::uint32_t> barred_tags(const Batch& batch, std::uint32_t service);

// Stores that have the same cartons share a shelf. Only for a batch with cartons.
std::uint32_t shelf_of(const Batch& batch, StoreIndex store);
// For each of Batch::cartons, whether it is there.
const std::vector<bool>& cartons_on(const Batch& batch, std::uint32_t shelf);

}  // namespace domsolve

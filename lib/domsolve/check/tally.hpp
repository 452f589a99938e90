// What a plan's shipments add up to, at the batch's own costs.
#pragma once

#include <vector>

#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve {

struct Tally {
  std::vector<double> costs;              // of each shipment; as stated where its store may not serve its order
  std::vector<QuantitySum> shipped;       // of each line
  std::vector<QuantitySum> drawn;         // from each stock row
  std::vector<QuantitySum> store_units;   // from each store
  std::vector<std::uint32_t> unstocked;   // the shipped lines whose store has no row for their item
  std::vector<std::uint32_t> unroutable;  // the shipments whose store may not serve their order
  Metrics metrics;                        // those that follow from the shipments alone
};

// Every index in the plan must be one of the batch's.
Tally tally_shipments(const Batch& batch, const Plan& plan);

// The shipments of one order, in a plan whose shipments are sorted.
std::span<const Shipment> shipments_of(const Plan& plan, OrderIndex order);

}  // namespace domsolve

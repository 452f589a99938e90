// What it would add to a plan to send some lines by another route.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "domsolve/model/plan.hpp"
#include "domsolve/packing/packer.hpp"

namespace domsolve {

// The parts and `more` together: by line, each once.
std::vector<Content> contents_of(std::span<const ShippedLine> parts, std::vector<Content> more = {});

struct Addition {
  Charge charge;
  double late_penalty = 0;  // the part of its penalty that is for parcels
};

// In a package of their own, or in `joined`, the plan's package by that route, which is then packed anew. Whether the
// store has the stock does not matter. Nothing if a unit is too heavy.
std::optional<Addition> price_addition(const Batch& batch, const Plan& plan, const Route& route,
                                       std::span<const Carriage> carriages, std::span<const ShippedLine> parts,
                                       const Shipment* joined, Packer& packer);

}  // namespace domsolve

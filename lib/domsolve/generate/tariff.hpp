// A made-up carrier: a cheap and slow service for light parcels, a ground service, and one that arrives overnight.
#pragma once

#include "domsolve/generate/generate.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve {

// Of Batch::services, once add_tariff has run. Express alone keeps every promise and takes any unit.
inline constexpr std::uint32_t kPostService = 0;
inline constexpr std::uint32_t kGroundService = 1;
inline constexpr std::uint32_t kExpressService = 2;

// Puts services in place of the rates, and gives items weights and volumes. With Tariff::postcodes, stores and orders
// get postcodes. The fastest service takes one unit of any item anywhere in a day.
void add_tariff(Batch& batch, Tariff tariff, Random random);

}  // namespace domsolve

// Made-up nights for trials, tests and benchmarks. The same settings give the same batch on every platform.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "domsolve/model/allocation.hpp"
#include "domsolve/model/batch.hpp"

namespace domsolve {

enum class Trade : std::uint8_t {
  retail,     // short orders, mostly single units
  wholesale,  // long orders, by the case
};
inline constexpr std::array<std::string_view, 2> kTradeNames{"retail", "wholesale"};

// How carriers' zones are stated.
enum class Tariff : std::uint8_t {
  none,       // no services, but rates
  distance,   // a few rows of max_km
  postcodes,  // a chart for each postcode area that has a store
};
inline constexpr std::array<std::string_view, 3> kTariffNames{"none", "distance", "postcodes"};

inline constexpr std::uint32_t kMostGeneratedStores = 1'000'000;
inline constexpr std::uint32_t kMostGeneratedItems = 10'000'000;
inline constexpr std::uint32_t kMostGeneratedLines = 100'000'000;
inline constexpr double kMostMeanLines = 100'000;
inline constexpr std::uint32_t kMostGeneratedNights = 366;
inline constexpr double kMostCover = 1000;
inline constexpr double kMostMovePenalty = 1e6;

struct GenerateSettings {
  std::uint32_t orders = 1000;
  std::uint32_t stores = 20;
  std::optional<std::uint32_t> items;  // by default it grows with the orders
  std::optional<double> mean_lines;    // of an order; by default 2.5 for retail and 25 for wholesale
  double cover = 2;                    // about stock / demand. From 1 up, a plan that ships everything exists
  Split plant = Split::lines;          // the strictest split that such a plan is sure to keep
  bool rules = false;                  // add business rules; that plan keeps them too
  Trade trade = Trade::retail;
  std::uint64_t seed = 1;
  double replace = 0;  // the share of that batch's orders that new ones have since replaced

  // Any of these makes a batch of version 2, with the same stores and orders.
  Tariff tariff = Tariff::none;
  Day horizon_days = 0;     // some stock is still on its way, and shops send only so much a day
  bool soft_rules = false;  // store ranks, tags and penalties
  bool assigned = false;    // each line has the store that a simple order system would give it
  double move_penalty = 0;

  // Any of these makes a batch of version 3. The last three need a tariff, and by default take one by distance.
  bool soft_limits = false;
  bool kits = false;
  bool caps = false;
  bool cartons = false;
  bool working_days = false;

  // Above 0, a season of version 3: `orders` on each of so many nights, and on twice as many before them.
  std::uint32_t nights = 0;
};

// Throws InputError, naming the flag, for a setting out of range.
// `planted`, if given, receives the valid but costly plan that the stock was laid out for.
Batch generate_batch(const GenerateSettings& settings, Allocation* planted = nullptr);

}  // namespace domsolve

// How large the tables of a batch may be. docs/format.md states the same.
#pragma once

#include <cstddef>

namespace domsolve {

inline constexpr std::size_t kMaxRecords = 1'000'000'000;  // of any kind, so that indices fit 32 bits

// These take far more memory or time than their JSON, and no retailer comes near this many.
inline constexpr std::size_t kMaxStores = 1'000'000;
inline constexpr std::size_t kMaxRates = 1'000'000;
inline constexpr std::size_t kMaxServices = 1'000;
inline constexpr std::size_t kMaxZoneRows = 3'000'000;   // of all services together
inline constexpr std::size_t kMaxPriceRows = 1'000'000;  // likewise
inline constexpr std::size_t kMaxRules = 10'000;
inline constexpr std::size_t kMaxTags = 1'000'000;  // distinct ones
inline constexpr std::size_t kMaxGroups = 100'000;
inline constexpr std::size_t kMaxListEntries = 1'000;  // of one list of tags, groups or methods
inline constexpr std::size_t kMaxDay =
    100'000;  // of an arrival or a closing, and how far from today an order is placed
inline constexpr std::size_t kMaxCartons = 1'000;
inline constexpr std::size_t kMaxSizeRules = 200;  // of one service
inline constexpr std::size_t kMaxCaps = 10'000;    // of all services together
inline constexpr std::size_t kMaxParts = 1'000;    // of one kit
inline constexpr std::size_t kMaxSteps = 1'000;    // of a store's overtime, or of the keep of one store and item

inline constexpr double kMaxMeasure =
    1e9;  // of a weight, a number of days or a priority: products with money stay finite
inline constexpr double kMaxSideCm = 10'000;  // so that a volume is within that

// Products, which a short file could otherwise make huge.
inline constexpr std::size_t kMaxStoreDays = 1'000'000;
inline constexpr std::size_t kMaxStoresTimesRules = 50'000'000;
inline constexpr std::size_t kMaxStoresFromGroups = 50'000'000;  // in all distinct lists, once groups are spelt out
inline constexpr std::size_t kMaxStoresTimesCaps = 10'000'000;
inline constexpr std::size_t kMaxCapDays = 1'000'000;  // a cap counts on each day, and with each_store for each store
inline constexpr std::size_t kMaxOvertimeDays = 10'000'000;  // all stores' steps, on each day
inline constexpr std::size_t kMaxPartRows = 100'000'000;     // the stock rows of each kit's parts, over all kits
inline constexpr std::size_t kMaxKitRows = 20'000'000;       // the kits that each store has all parts of, on each day

}  // namespace domsolve

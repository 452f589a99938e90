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
inline constexpr std::size_t kMaxListEntries = 1'000;  // of one list of tags or of groups
inline constexpr std::size_t kMaxDay = 100'000;        // of an arrival or a closing

// Products, which a short file could otherwise make huge.
inline constexpr std::size_t kMaxStoreDays = 1'000'000;
inline constexpr std::size_t kMaxStoresTimesRules = 50'000'000;
inline constexpr std::size_t kMaxStoresFromGroups = 50'000'000;  // in all distinct lists, once groups are spelt out

}  // namespace domsolve

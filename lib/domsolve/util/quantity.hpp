// Amounts of goods, in whole numbers.
#pragma once

#include <cstdint>
#include <limits>

namespace domsolve {

// Thousandths of a unit, so that stock is used up exactly.
using Quantity = std::int64_t;
// For sums over many lines or rows, which can pass 64 bits.
__extension__ using QuantitySum = __int128;
inline constexpr Quantity kUnit = 1000;
// "No limit" for a count or a quantity, and the most that one stock row holds. Two of them add without overflow.
inline constexpr std::int64_t kUnlimited = std::int64_t{1} << 61;
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

constexpr double to_units(Quantity quantity) { return static_cast<double>(quantity) / kUnit; }
constexpr double sum_to_units(QuantitySum sum) { return static_cast<double>(sum) / kUnit; }

}  // namespace domsolve

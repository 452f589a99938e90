// Indices, quantities and the choice of model: the vocabulary of every other part.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <string_view>
#include <vector>

#include "domsolve/model/choices.hpp"

namespace domsolve {

// Positions in the arrays of a Batch.
using StoreIndex = std::uint32_t;
using ItemIndex = std::uint32_t;
using StockIndex = std::uint32_t;
using OrderIndex = std::uint32_t;
using LineIndex = std::uint32_t;
inline constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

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

// A run [begin, end) of a flat array.
struct Range {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  [[nodiscard]] constexpr std::uint32_t size() const { return end - begin; }
  [[nodiscard]] constexpr bool empty() const { return begin == end; }
};

template <class T>
std::span<const T> slice(const std::vector<T>& values, Range range) {
  return {values.data() + range.begin, range.size()};
}

template <class Container>
std::uint32_t size32(const Container& values) {
  return static_cast<std::uint32_t>(values.size());
}

// The words of the flags and of the JSON, in the order of each enum.
inline constexpr std::array<std::string_view, 2> kObjectiveNames{"cost", "profit"};
inline constexpr std::array<std::string_view, 3> kSplitNames{"none", "lines", "units"};
inline constexpr std::array<std::string_view, 3> kAlgorithmNames{"auto", "paper", "greedy"};

// Which problem is solved, and how: the `model` object of a plan.
struct Model {
  Objective objective = Objective::cost;
  Split split = Split::lines;
  bool whole_orders = false;
  Algorithm algorithm = Algorithm::automatic;
  std::uint64_t seed = 1;
};

}  // namespace domsolve

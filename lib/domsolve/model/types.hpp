// Indices, days and the choice of model: the vocabulary of every other part.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "domsolve/model/choices.hpp"
#include "domsolve/util/index.hpp"
#include "domsolve/util/quantity.hpp"

namespace domsolve {

// Positions in the arrays of a Batch.
using StoreIndex = Index<struct StoreTag>;
using ItemIndex = Index<struct ItemTag>;
using StockIndex = Index<struct StockTag>;
using OrderIndex = Index<struct OrderTag>;
using LineIndex = Index<struct LineTag>;
using SourceIndex = Index<struct SourceTag>;  // a store on a day
using LimitIndex = Index<struct LimitTag>;    // see Limits

// Whole days from the batch's day 0.
using Day = std::uint8_t;
inline constexpr Day kLongestHorizon = 60;
inline constexpr double kDaySlack = 1e-9;  // a promise is kept if it is missed by no more than this

// The words of the flags and of the JSON, in the order of each enum.
inline constexpr std::array<std::string_view, 2> kObjectiveNames{"cost", "profit"};
inline constexpr std::array<std::string_view, 3> kSplitNames{"none", "lines", "units"};
inline constexpr std::array<std::string_view, 5> kAlgorithmNames{"auto", "paper", "greedy", "assigned", "nearest"};

// Which problem is solved, and how: the `model` object of a plan.
struct Model {
  Objective objective = Objective::cost;
  Split split = Split::lines;
  bool whole_orders = false;
  Algorithm algorithm = Algorithm::automatic;
  std::uint64_t seed = 1;
};

}  // namespace domsolve

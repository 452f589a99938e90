// What the roundings all do with the columns of a FractionalPlan.
#pragma once

#include <functional>

#include "domsolve/model/allocation.hpp"
#include "domsolve/model/batch.hpp"
#include "domsolve/solver/pricing/picks.hpp"

namespace domsolve {

inline constexpr std::uint32_t kRoundingChunk = 2048;  // orders for one task
inline constexpr double kNegligibleShare = 1e-6;       // the LP's noise

// The column of the order that a point in [0, 1) falls on, or kNone if the order has no column.
std::uint32_t column_at(const FractionalPlan& plan, OrderIndex order, double point);

// The column that the seed draws for the order, with the probability keep_probability × share, or else kNone.
std::uint32_t draw_column(const FractionalPlan& plan, OrderIndex order, double keep_probability, std::uint64_t seed);

// The picks of column_of(order), which may be kNone, for every order.
Allocation picks_of(const FractionalPlan& plan, const std::function<std::uint32_t(OrderIndex)>& column_of);

// What is drawn on each stock row.
std::vector<QuantitySum> stock_loads(const Batch& batch, const Allocation& allocation);

// The paper's δ: the most lines in one order.
std::uint32_t longest_order(const Batch& batch);

}  // namespace domsolve

// Column generation on CLP, started from the ascent's prices and columns.
//
// The restricted master leaves out orders that have one column, and rows that cannot bind. Its duals are kept in a
// box around the best prices so far, which widens until it no longer matters (Marsten, Hogan and Blankenship, 1975).
#pragma once

#include <functional>

#include "domsolve/solver/lp/bound.hpp"
#include "domsolve/solver/lp/column_pool.hpp"
#include "domsolve/solver/lp/rows.hpp"
#include "domsolve/solver/lp/scales.hpp"

namespace domsolve {

// Leaves the last solution in the pool's weights, and the best prices in `rows`. Calls `on_bound` while `rows` holds
// the prices of that bound. Returns whether the solution is optimal, judged by its value against the Lagrangian and not
// by CLP's word. If the master is too large for the phase, or CLP fails, the ascent's mean solution stays.
enum class MasterResult : std::uint8_t { optimal, stopped, failed };
// Whether that much work could be enough for the master of this batch.
bool master_may_fit(const Problem& problem, double work);

MasterResult generate_columns(Rows& rows, ColumnPool& pool, const Scales& scales, Phase& phase,
                              const std::function<void(const Bound&)>& on_bound);

}  // namespace domsolve

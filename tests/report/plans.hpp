#pragma once

#include <gtest/gtest.h>

#include <algorithm>

#include "domsolve/check/check.hpp"
#include "domsolve/solver/pipeline/assemble.hpp"
#include "support/batches.hpp"

namespace domsolve {

// A line, by its place in the whole batch, and the store that sends all of it.
using Sent = std::vector<std::pair<LineIndex, std::string>>;

inline Plan plan_of(const Batch& batch, const Sent& sent, const Model& model = {}) {
  Allocation allocation;
  for (const auto& [line, id] : sent) {
    const auto store = static_cast<StoreIndex>(std::ranges::find(batch.stores, id, &Store::id) - batch.stores.begin());
    allocation.push_back({line, batch.find_stock(store, batch.lines[line].item), batch.lines[line].quantity});
  }
  Plan plan = assemble_plan(batch, model, allocation);
  EXPECT_EQ(check_plan(batch, plan), std::vector<std::string>{});
  return plan;
}

}  // namespace domsolve

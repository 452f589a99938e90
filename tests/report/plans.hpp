#pragma once

#include <gtest/gtest.h>

#include <algorithm>

#include "domsolve/check/check.hpp"
#include "domsolve/report/explain/explanation.hpp"
#include "domsolve/solver/pipeline/assemble.hpp"
#include "support/batches.hpp"

namespace domsolve {

// A line, by its place in the whole batch, and the store that sends all of it.
struct SentLine {
  LineIndex line = 0;
  std::string store;
  Day day = 0;
  std::uint8_t way = 0;
};
using Sent = std::vector<SentLine>;

inline Plan plan_of(const Batch& batch, const Sent& sent, const Model& model = {}) {
  Allocation allocation;
  for (const auto& [line, id, day, way] : sent) {
    const auto store = static_cast<StoreIndex>(std::ranges::find(batch.stores, id, &Store::id) - batch.stores.begin());
    const StockIndex stock = batch.find_stock(store, batch.lines[line].item, day);
    allocation.push_back({{stock, batch.source(store, day), batch.lines[line].quantity}, line, way});
  }
  Plan plan = assemble_plan(batch, model, allocation);
  EXPECT_EQ(check_plan(batch, plan), std::vector<std::string>{});
  return plan;
}

// The explanation of the first order.
inline std::string text_of(const Batch& batch, const Plan& plan, std::size_t most_stores = 99) {
  std::ostringstream out;
  write_explanation_text(out, batch, explain_order(batch, plan, 0), most_stores);
  return out.str();
}

}  // namespace domsolve

// solve() checks its own plan, so each plan that these tests get back is valid.
#include <gtest/gtest.h>

#include <sstream>

#include "domsolve/formats/plan_reader.hpp"
#include "domsolve/formats/plan_writer.hpp"
#include "domsolve/generate/generate.hpp"
#include "domsolve/solver/solve.hpp"
#include "support/batches.hpp"

namespace domsolve {
namespace {

StoredPlan stored(const Batch& batch, const Plan& plan) {
  std::stringstream json;
  write_plan(json, batch, plan);
  return read_plan(json);
}

TEST(Start, KeepsMostOfAPlanWhoseBatchHasChangedALittle) {
  const Batch before = generate_batch({.orders = 500, .stores = 12});
  const Batch after = generate_batch({.orders = 500, .stores = 12, .replace = 0.02});
  const Start start = match_start(after, stored(before, solve(before, {.effort = 0.2, .prices = true})));
  const Plan cold = solve(after, {.effort = 0.2});
  const Plan warm = solve(after, {.effort = 0.2, .start = &start});

  const Stage& first = warm.metrics.stages.front();
  EXPECT_EQ(first.name, "start");
  EXPECT_GT(first.fill, cold.metrics.stages.front().fill);
  EXPECT_LT(first.objective, 1.01 * cold.value());
  EXPECT_TRUE(warm.complete());
  EXPECT_LE(warm.metrics.bound, cold.value() + 1e-6);
  EXPECT_LT(warm.value(), 1.003 * cold.value());
}

TEST(Start, FromAnUnrelatedPlanWithAbsurdPricesDoesNoHarm) {
  const Batch other = generate_batch({.orders = 60, .stores = 6, .cover = 0.8, .seed = 7, .horizon_days = 4});
  StoredPlan plan = stored(other, solve(other, {.model = {.split = Split::units}, .effort = 0, .prices = true}));
  for (std::size_t row = 0; plan.prices && row < plan.prices->stock.size(); row += 2) {
    plan.prices->stock[row].price = row % 4 == 0 ? -5 : 1e9;
  }
  for (const Split split : {Split::none, Split::lines, Split::units}) {
    const Batch batch =
        generate_batch({.orders = 40, .stores = 5, .rules = true, .tariff = Tariff::distance, .horizon_days = 1});
    const Start start = match_start(batch, plan);
    const Plan cold = solve(batch, {.model = {.split = split}, .effort = 0.1});
    const Plan warm = solve(batch, {.model = {.split = split}, .effort = 0.1, .start = &start});
    EXPECT_EQ(warm.metrics.fill, cold.metrics.fill);
    EXPECT_LE(warm.metrics.bound, cold.value() + 1e-6);
    EXPECT_LT(warm.value(), 1.02 * cold.value());
  }
}

const char* const kAssigned = R"({
  "version": 2, "rates": [{"package_cost": 5}],
  "stores": [{"id": "a"}, {"id": "b", "package_cost": 4, "max_packages": 2}, {"id": "c", "package_cost": 2}],
  "inventory": [{"store": "a", "item": "mug", "quantity": 20}, {"store": "b", "item": "mug", "quantity": 9},
                {"store": "c", "item": "mug", "quantity": 2}],
  "orders": [
    {"id": "free", "lines": [{"item": "mug", "quantity": 1}], "allowed_stores": ["a", "c"]},
    {"id": "kept", "lines": [{"item": "mug", "quantity": 2, "assigned_store": "c"}]},
    {"id": "late", "lines": [{"item": "mug", "quantity": 1, "assigned_store": "c"}]},
    {"id": "barred", "lines": [{"item": "mug", "quantity": 1, "assigned_store": "b"}], "excluded_stores": ["b"]},
    {"id": "two", "max_packages": 1, "lines": [{"item": "mug", "quantity": 2, "assigned_store": "b"},
                                               {"item": "mug", "quantity": 1, "assigned_store": "a"}]},
    {"id": "last", "lines": [{"item": "mug", "quantity": 1, "assigned_store": "b"}]},
    {"id": "full", "lines": [{"item": "mug", "quantity": 1, "assigned_store": "b"}]}]})";

TEST(Assigned, KeepsWhatIsValidAndNamesTheRest) {
  using Cause = AssignmentReport::Cause;
  const Plan plan = solve(batch_from(kAssigned), {.model = {.algorithm = Algorithm::assigned}});
  EXPECT_TRUE(plan.complete());
  EXPECT_EQ(plan.metrics.cost, 5 + 7 + 5 + 5 + 9 + 9 + 5);
  const AssignmentReport report = plan.metrics.assignments.value_or(AssignmentReport{});
  EXPECT_EQ(report.lines, 7);
  EXPECT_EQ(report.lines_moved, 4);
  std::vector<std::pair<std::uint32_t, Cause>> invalid;
  invalid.reserve(report.invalid.size());
  for (const auto& [line, cause] : report.invalid) invalid.emplace_back(line, cause);
  EXPECT_EQ(invalid,
            (decltype(invalid){
                {2, Cause::oversold}, {3, Cause::not_allowed}, {5, Cause::splits_order}, {7, Cause::over_capacity}}));
}

TEST(Assigned, IsTheFirstStageOfAnAutomaticPlan) {
  const Plan plan = solve(batch_from(kAssigned), {});
  EXPECT_EQ(plan.metrics.stages.front().name, "assigned");
  EXPECT_EQ(plan.metrics.stages.front().objective, 45);
  EXPECT_EQ(plan.value(), 35);
}

}  // namespace
}  // namespace domsolve

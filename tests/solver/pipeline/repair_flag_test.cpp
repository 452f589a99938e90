// solve() checks its own plan, so each plan that these tests get back is valid.
#include <gtest/gtest.h>

#include "domsolve/generate/generate.hpp"
#include "domsolve/solver/solve.hpp"

namespace domsolve {
namespace {

TEST(PaperWithRepair, OversellsNothingAndShipsEverything) {
  const Batch batch = generate_batch({.orders = 150, .stores = 8, .cover = 1.15});
  SolveSettings settings{.model = {.algorithm = Algorithm::paper}, .effort = 0.2};
  ASSERT_GT(solve(batch, settings).metrics.units_oversold, 0);
  settings.repair = true;
  const Plan plan = solve(batch, settings);
  EXPECT_EQ(plan.metrics.units_oversold, 0);
  EXPECT_TRUE(plan.complete());
  EXPECT_TRUE(plan.metrics.paper.has_value());
  EXPECT_EQ(plan.metrics.stages.back().name, "repair");
}

TEST(PaperWithRepair, WinsBackWhatAProfitRoundingDrops) {
  const Batch batch = generate_batch({.orders = 150, .stores = 8, .cover = 0.8});
  const Plan plan = solve(
      batch, {.model = {.objective = Objective::profit, .algorithm = Algorithm::paper}, .effort = 0.2, .repair = true});
  const double best = plan.metrics.bound.value_or(kInfinity);
  EXPECT_LT(plan.metrics.stages.rbegin()[1].objective, 0.7 * best);
  EXPECT_GT(plan.value(), 0.9 * best);
}

}  // namespace
}  // namespace domsolve

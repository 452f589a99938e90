// solve() checks its own plan, so each plan that these tests get back is valid.
#include <gmock/gmock.h>

#include "domsolve/generate/generate.hpp"
#include "domsolve/solver/pipeline/tuning.hpp"
#include "domsolve/solver/solve.hpp"

namespace domsolve {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

const Batch& thin_night() {
  static const Batch batch = generate_batch({.orders = 400, .stores = 15, .cover = 1.15});
  return batch;
}

const Plan& finished_plan() {
  static const Plan plan = solve(thin_night(), {.effort = 0.1, .gap = 0});
  return plan;
}

std::vector<std::string> stage_names(const Plan& plan) {
  std::vector<std::string> names;
  for (const Stage& stage : plan.metrics.stages) names.emplace_back(stage.name);
  return names;
}

TEST(Stopping, AFullRunGoesThroughEveryStage) {
  const Plan& plan = finished_plan();
  EXPECT_THAT(stage_names(plan), ElementsAre("greedy", "lp", "settling", "rounding", "repair", "improvement"));
  EXPECT_EQ(plan.metrics.stopped_by, StopReason::effort);
  EXPECT_TRUE(plan.complete());
}

TEST(Stopping, NoEffortStopsAtTheRepairedPlan) {
  EXPECT_EQ(stage_names(solve(thin_night(), {.effort = 0, .gap = 0})).back(), "repair");
}

// The plan, and the bounds that its last stage reported.
std::pair<Plan, std::vector<double>> solve_watching_improvement(const Batch& batch, double effort) {
  std::vector<double> bounds;
  const auto on_progress = [&](const Progress& news) {
    if (news.stage == "improvement") bounds.push_back(news.bound.value_or(0));
  };
  Plan plan = solve(batch, {.effort = effort, .on_progress = on_progress});
  return {std::move(plan), std::move(bounds)};
}

void expect_more_work_for_long_orders(std::uint32_t orders, double effort) {
  const Batch batch = generate_batch({.orders = orders, .stores = 100, .mean_lines = 8, .cover = 1.3});
  const auto [plan, bounds] = solve_watching_improvement(batch, effort);
  EXPECT_THAT(stage_names(plan), ElementsAre("greedy", "lp", "settling", "rounding", "repair", "improvement"));
  ASSERT_FALSE(bounds.empty());
  // On a batch of this size, only the LP can raise the bound.
  EXPECT_GT(plan.metrics.bound, bounds.front());
  EXPECT_TRUE(plan.complete());
}

TEST(Stopping, AGapThatIsWideAndClosingGetsMoreWork) { expect_more_work_for_long_orders(300, 0.3); }

TEST(Stopping, AWideGapGetsMoreWorkWhenTheEarlierStagesLeftTheSearchNone) {
  expect_more_work_for_long_orders(1000, 0.1);
}

TEST(Stopping, AGapThatIsWideOnlyForALowEffortGetsNoMoreWork) {
  const auto [plan, bounds] = solve_watching_improvement(generate_batch({.orders = 10'000, .stores = 100}), 0.1);
  ASSERT_FALSE(bounds.empty());
  EXPECT_GT(plan.metrics.gap, kEffort.wide_gap);
  EXPECT_EQ(plan.metrics.bound, bounds.front());
}

TEST(Stopping, AGapThatIsReachedIsStatedWhateverThePrioritiesRoundTo) {
  constexpr std::array kPriorities{0.1, 0.3, 0.7, 1.1};
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Batch batch = generate_batch({.orders = 30, .stores = 6, .cover = 1.1, .seed = seed});
    for (OrderIndex order = 0; order < batch.orders.size(); ++order)
      batch.orders[order].priority = kPriorities[(order + seed) % kPriorities.size()];
    const Plan plan = solve(batch, {.threads = 1, .gap = 1e-6});
    EXPECT_EQ(plan.metrics.stopped_by, StopReason::gap) << seed;
    EXPECT_LE(plan.metrics.gap, 1e-6) << seed;
  }
}

TEST(Stopping, AWideGapIsEnoughOnceEverythingShips) {
  const Plan plan = solve(thin_night(), {.gap = 0.05});
  EXPECT_EQ(plan.metrics.stopped_by, StopReason::gap);
  EXPECT_LE(plan.metrics.gap, 0.05);
  EXPECT_TRUE(plan.complete());
}

TEST(Stopping, ASignalInAnyStageLeavesAPlanNoWorseThanGreedyAndATrueBound) {
  for (const std::string_view stage : {"lp", "settling", "rounding", "repair", "improvement"}) {
    SCOPED_TRACE(stage);
    std::atomic<bool> interrupted = false;
    const auto on_progress = [&](const Progress& news) { interrupted = interrupted || news.stage == stage; };
    const Plan plan =
        solve(thin_night(), {.effort = 0.1, .gap = 0, .interrupted = &interrupted, .on_progress = on_progress});
    EXPECT_EQ(plan.metrics.stopped_by, StopReason::signal);
    EXPECT_GE(plan.metrics.fill, finished_plan().metrics.stages.front().fill);
    EXPECT_LE(plan.metrics.bound.value_or(kInfinity), finished_plan().metrics.cost);
    EXPECT_EQ(plan.metrics.fill_bound, finished_plan().metrics.fill);
  }
}

TEST(Stopping, AStageThatIsCutShortIsToldAsDoneButNotRecorded) {
  std::atomic<bool> interrupted = false;
  std::vector<std::string> done;
  const auto on_progress = [&](const Progress& news) {
    interrupted = interrupted || news.stage == "settling";
    if (news.stage_done) done.emplace_back(news.stage);
  };
  const Plan plan = solve(thin_night(), {.effort = 0.1, .interrupted = &interrupted, .on_progress = on_progress});
  EXPECT_THAT(done, ElementsAre("greedy", "lp", "settling", "check"));
  EXPECT_THAT(stage_names(plan), ElementsAre("greedy", "lp"));
}

TEST(Stopping, ADraftThatIsCutShortIsNotRecorded) {
  std::atomic<bool> interrupted = false;
  const auto on_progress = [&](const Progress& news) { interrupted = interrupted || news.stage == "draft"; };
  const Plan plan =
      solve(thin_night(), {.effort = 100, .gap = 0, .interrupted = &interrupted, .on_progress = on_progress});
  EXPECT_THAT(stage_names(plan), ElementsAre("greedy"));
}

TEST(Stopping, ASignalBeforeAnyPlanWaitsForTheOrderByOrderOne) {
  const Batch batch = generate_batch({.orders = 10, .stores = 3});
  const std::atomic<bool> interrupted = true;
  const Plan plan = solve(batch, {.interrupted = &interrupted});
  EXPECT_EQ(plan.metrics.stopped_by, StopReason::signal);
  EXPECT_GT(plan.metrics.fill, 0);
  EXPECT_EQ(plan.metrics.fill, solve(batch, {.model = {.algorithm = Algorithm::greedy}}).metrics.fill);
  EXPECT_THAT(plan.warnings, testing::IsEmpty());
}

TEST(Stopping, AnEarlySignalInALongRunFindsACompleteDraft) {
  std::atomic<bool> interrupted = false;
  const auto on_progress = [&](const Progress& news) {
    interrupted = interrupted || (news.stage == "draft" && news.stage_done);
  };
  const Plan plan = solve(thin_night(), {.gap = 0,
                                         .deadline = std::chrono::steady_clock::now() + std::chrono::hours(1),
                                         .interrupted = &interrupted,
                                         .on_progress = on_progress});
  EXPECT_THAT(stage_names(plan), ElementsAre("greedy", "draft"));
  EXPECT_TRUE(plan.complete());
  EXPECT_LT(plan.metrics.gap, 0.02);
}

TEST(Stopping, WithNoTimeAtAllThePlanSaysThatMoreCouldShip) {
  const Plan plan = solve(thin_night(), {.deadline = std::chrono::steady_clock::now() - std::chrono::seconds(1)});
  EXPECT_EQ(plan.metrics.stopped_by, StopReason::time_limit);
  EXPECT_EQ(plan.metrics.fill_bound, finished_plan().metrics.fill);
  EXPECT_THAT(plan.warnings, Contains(HasSubstr("some unfulfilled lines could ship")));
  EXPECT_THAT(plan.unfulfilled, testing::Each(testing::Field(&Unfulfilled::reason, Reason::not_reached)));
  EXPECT_EQ(plan.unfulfilled.size(), thin_night().lines.size());
}

}  // namespace
}  // namespace domsolve

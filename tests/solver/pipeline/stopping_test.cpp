// solve() checks its own plan, so each plan that these tests get back is valid.
#include <gmock/gmock.h>

#include "domsolve/generate/generate.hpp"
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

TEST(Stopping, TheFirstPassBoundsAPlanThatLeavesSomethingOut) {
  std::atomic<bool> interrupted = false;
  const auto on_progress = [&](const Progress& news) {
    interrupted = interrupted || (news.stage == "lp" && news.bound > 0);
  };
  const Plan plan = solve(thin_night(), {.effort = 0.1, .interrupted = &interrupted, .on_progress = on_progress});
  ASSERT_FALSE(plan.complete());
  EXPECT_THAT(stage_names(plan), ElementsAre("greedy"));
  EXPECT_LT(plan.metrics.gap, 0.4);
  EXPECT_LE(plan.metrics.bound, finished_plan().metrics.cost);
}

TEST(Stopping, EachMethodIsCounted) {
  MethodCounts counts;
  const Plan plan =
      solve(thin_night(), {.effort = 0.1, .gap = 0, .on_counts = [&](const MethodCounts& all) { counts = all; }});
  const auto of = [&counts](Method method) { return counts[static_cast<std::size_t>(method)]; };
  EXPECT_GT(of(Method::subsets).runs, std::ssize(thin_night().orders));
  EXPECT_GT(of(Method::annealing).work, 0);
  double gain = 0;
  for (const Method method : {Method::annealing, Method::exact, Method::resettling, Method::reheating, Method::merging})
    gain += of(method).gain;
  EXPECT_NEAR(gain, plan.metrics.stages.rbegin()[1].objective - plan.value(), 1e-6);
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

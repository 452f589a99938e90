#include "domsolve/util/budget.hpp"

#include <gtest/gtest.h>

#include <thread>

namespace domsolve {
namespace {

TEST(Budget, APhaseGetsItsShareOfWhatIsLeft) {
  RunBudget budget(1000, std::nullopt, nullptr);
  Phase outer(budget, 0.5);
  outer.spend(200);
  Phase inner(budget, 0.25);
  EXPECT_EQ(inner.allowance(), 200);
  inner.spend(200);
  EXPECT_TRUE(inner.over());
  EXPECT_EQ(outer.progress(), 0.8);
  EXPECT_EQ(budget.work_left(64), 600);
}

TEST(Budget, LimitsOverrideTheShare) {
  RunBudget budget(1000, std::nullopt, nullptr);
  EXPECT_EQ(Phase(budget, 1, {.most_work = 30}).allowance(), 30);
  Phase(budget, 1).spend(2000);
  EXPECT_TRUE(Phase(budget, 1).over());
  EXPECT_EQ(Phase(budget, 1, {.least_work = 70}).allowance(), 70);
  EXPECT_FALSE(budget.must_stop());
}

TEST(Budget, ASignalOrAPastDeadlineEndsEveryPhase) {
  std::atomic<bool> interrupted = false;
  RunBudget counted(1000, std::nullopt, &interrupted);
  const Phase phase(counted, 1);
  EXPECT_FALSE(phase.over());
  interrupted = true;
  EXPECT_TRUE(phase.over() && counted.must_stop());

  RunBudget late(1000, RunBudget::Clock::now() - std::chrono::seconds(1), nullptr);
  EXPECT_TRUE(Phase(late, 1, {.least_work = 70}).over() && late.must_stop());
}

TEST(Budget, GraceOutlastsASignalButNotForEver) {
  const std::atomic<bool> interrupted = true;
  const RunBudget budget = RunBudget(1000, std::nullopt, &interrupted).with_grace();
  EXPECT_FALSE(budget.must_stop());
  std::this_thread::sleep_for(std::chrono::seconds(1));
  EXPECT_TRUE(budget.must_stop());
}

}  // namespace
}  // namespace domsolve

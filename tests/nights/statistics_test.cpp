#include "domsolve/nights/ahead/statistics.hpp"

#include <gmock/gmock.h>

#include "domsolve/nights/ahead/steps.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve::nights {
namespace {

// Close to Poisson, for a mean well below 400.
double count_around(double mean, Random& random) {
  double count = 0;
  for (int trial = 0; trial < 400; ++trial) count += random.chance(mean / 400) ? 1 : 0;
  return count;
}

TEST(Statistics, CountsThatDifferByChanceGetNearlyOneMean) {
  Random random(1);
  std::vector<double> counts{0, 9};
  while (counts.size() < 1000) counts.push_back(count_around(3, random));
  const std::vector<CountEstimate> estimates = shrink_counts(counts);
  EXPECT_NEAR(estimates[0].mean, 3, 0.6);
  EXPECT_NEAR(estimates[1].mean, 3, 1.2);
}

TEST(Statistics, CountsThatDifferInEarnestKeepTheirMeans) {
  Random random(2);
  std::vector<double> counts{0, 24, 500};
  while (counts.size() < 1000) counts.push_back(count_around(counts.size() % 2 == 0 ? 1 : 20, random));
  const std::vector<CountEstimate> estimates = shrink_counts(counts);
  EXPECT_NEAR(estimates[0].mean, 1, 0.3);
  EXPECT_NEAR(estimates[1].mean, 20, 1.5);
  EXPECT_EQ(estimates[2].mean, 500);
}

TEST(Statistics, OldNightsAreForgottenOnlyAfterAChange) {
  Random random(3);
  NightlyCounts steady;
  NightlyCounts doubled;
  for (int night = 0; night < 28; ++night) {
    steady.push_back({{0, count_around(50, random)}});
    doubled.push_back({{0, count_around(night < 22 ? 50 : 100, random)}});
  }
  EXPECT_EQ(fit_memory(steady, 1, false).decay, 1);
  EXPECT_LE(fit_memory(doubled, 1, false).decay, 0.65);
}

TEST(Statistics, DriftIsWhatChanceDoesNotExplain) {
  Random random(4);
  std::vector<double> earlier;
  std::vector<double> same;
  std::vector<double> changed;
  for (int item = 0; item < 500; ++item) {
    earlier.push_back(count_around(20, random));
    same.push_back(count_around(20, random));
    changed.push_back(count_around(item % 2 == 0 ? 10 : 30, random));
  }
  EXPECT_LT(squared_drift(earlier, same), 0.02);
  EXPECT_GT(squared_drift(earlier, changed), 0.1);
}

TEST(Statistics, LikenessRunsFromChanceToAlways) {
  std::vector<Range> groups;
  for (std::uint32_t group = 0; group < 100; ++group) groups.push_back({10 * group, 10 * group + 10});
  EXPECT_EQ(likeness(groups, 8, [](std::uint32_t member) { return Random(5, member).below(8); }), 0);
  EXPECT_DOUBLE_EQ(likeness(groups, 8, [](std::uint32_t member) { return member / 10 % 8; }), 1);
}

TEST(Steps, AddUpToTheWorthOfEachUnit) {
  std::vector<float> worths{5, 2, 4, 1, 0, 0};
  const std::vector<KeepStep> steps = fit_steps({6 * kUnit, worths, 1, 1000, 0.01F});
  const auto is_step = [](Quantity units, double penalty) {
    return testing::FieldsAre(units * kUnit, testing::DoubleNear(penalty, 1e-3), true);
  };
  EXPECT_THAT(steps, testing::ElementsAre(is_step(4, 1), is_step(3, 2), is_step(1, 2)));
}

}  // namespace
}  // namespace domsolve::nights

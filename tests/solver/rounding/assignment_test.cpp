#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "domsolve/model/errors.hpp"
#include "domsolve/solver/rounding/matching.hpp"
#include "domsolve/solver/rounding/shmoys_tardos.hpp"
#include "domsolve/solver/rounding/splittable.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve {
namespace {

TEST(Matching, CostsTheLeastOfAllPermutations) {
  constexpr std::uint32_t kJobs = 5;
  constexpr std::uint32_t kSlots = 6;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    std::vector costs(kJobs, std::vector(kSlots, kInfinity));
    std::vector<MatchingEdge> edges;
    for (std::uint32_t job = 0; job < kJobs; ++job) {
      for (std::uint32_t slot = 0; slot < kSlots; ++slot) {
        if (job == slot || random.chance(0.5)) edges.push_back({job, slot, costs[job][slot] = random.below(20) - 5.0});
      }
    }
    double least = kInfinity;
    std::vector<std::uint32_t> slots(kSlots);
    std::iota(slots.begin(), slots.end(), 0);
    do {
      double cost = 0;
      for (std::uint32_t job = 0; job < kJobs; ++job) cost += costs[job][slots[job]];
      least = std::min(least, cost);
    } while (std::ranges::next_permutation(slots).found);

    double cost = 0;
    std::vector<int> uses(kSlots);
    for (const std::uint32_t edge : least_cost_matching(kJobs, kSlots, edges)) {
      cost += edges[edge].cost;
      EXPECT_EQ(++uses[edges[edge].slot], 1);
    }
    EXPECT_EQ(cost, least) << seed;
  }
}

TEST(Matching, RefusesTwoJobsForOneSlot) {
  EXPECT_THROW(least_cost_matching(2, 1, {{0, 0, 1}, {1, 0, 1}}), InternalError);
}

TEST(ShmoysTardos, CostsNoMoreAndAddsAtMostOneJobToAStore) {
  constexpr std::uint32_t kStores = 4;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    Assignment problem;
    std::vector<double> room(kStores);
    std::vector<double> largest(kStores);
    double budget = 0;
    for (std::uint32_t job = 0; job < 30; ++job) {
      const double size = 1 + random.below(50);
      problem.jobs.push_back({static_cast<Quantity>(size), {3 * job, 3 * job + 3}});
      const double first = 0.01 + random.uniform() / 2;
      StockIndex store = random.below(kStores);
      for (const double share : {first, (1 - first) / 3, (1 - first) * 2 / 3}) {
        store = (store + 1) % kStores;
        problem.options.push_back({store, share, 10.0 * store + 5 * random.uniform()});
        room[store] += share * size;
        largest[store] = std::max(largest[store], size);
        budget += share * problem.options.back().cost;
      }
    }
    const std::vector<std::uint32_t> chosen = shmoys_tardos(problem);
    for (std::uint32_t job = 0; job < chosen.size(); ++job) {
      ASSERT_EQ(chosen[job] / 3, job);
      budget -= problem.options[chosen[job]].cost;
      room[problem.options[chosen[job]].stock] -= static_cast<double>(problem.jobs[job].size);
    }
    EXPECT_GE(budget, -1e-9) << seed;
    for (StockIndex store = 0; store < kStores; ++store) EXPECT_GE(room[store] + largest[store], 0) << seed;
  }
}

TEST(Splittable, KeepsWholePartsAndShipsWhereASlotIsLeft) {
  std::vector<SplittableLine> lines{{0, kUnit, 5, {{0, 2.5, 9, 1}, {1, 2.5, 4, 1}}},
                                    {1, kUnit, 1, {{2, 0.25, 7, 1}, {kNone, 0.75}}}};
  Allocation picks;
  round_splittable(lines, picks);
  EXPECT_EQ(
      picks,
      (Allocation{
          {{0, kNone, 2 * kUnit}, 0}, {{1, kNone, 2 * kUnit}, 0}, {{1, kNone, kUnit}, 0}, {{2, kNone, kUnit}, 1}}));
}

// The paper's Theorem 9 says that this rounding costs no more than the fractional solution. docs/roundings.md explains.
TEST(Splittable, Theorem9FailsWhereAStoreHasASmallShareOfALine) {
  constexpr double kPackage = 100;
  constexpr std::int64_t kUnits = 100;
  std::vector<SplittableLine> lines{{0, kUnit, kUnits, {{0, kUnits - 2, 0, 0}, {1, 2, kPackage, 0}}}};
  const double fractional_cost = kPackage * 2 / kUnits;
  Allocation picks;
  round_splittable(lines, picks);
  const double cost = kPackage * static_cast<double>(std::ranges::count(picks, 1U, &Pick::stock));
  EXPECT_EQ(cost, 50 * fractional_cost);
}

}  // namespace
}  // namespace domsolve

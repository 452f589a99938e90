// Batches beyond brute force, with long orders and large quantities, where the solver's bounds take other paths.
// The exact solver's plans are the yardstick: no true bound can be past a valid plan.
#include <gtest/gtest.h>

#include "domsolve/check/proof.hpp"
#include "domsolve/generate/generate.hpp"
#include "domsolve/solver/mip/exact.hpp"
#include "domsolve/solver/solve.hpp"
#include "domsolve/util/random.hpp"
#include "support/brute_force.hpp"

namespace domsolve {
namespace {

Batch small_batch(std::uint64_t seed) {
  Random random(seed);
  const bool long_orders = random.chance(0.4);
  return generate_batch({.orders = long_orders ? 2 + random.below(4) : 8 + random.below(16),
                         .stores = 3 + random.below(5),
                         .mean_lines = long_orders ? 14 : 2.5,
                         .cover = 0.7 + random.uniform(),
                         .rules = random.chance(0.5),
                         .trade = random.chance(0.3) ? Trade::wholesale : Trade::retail,
                         .seed = seed});
}

TEST(SmallBatches, NoBoundIsPastThePlanOfTheExactSolver) {
  constexpr double kTolerance = 1e-5;
  for (std::uint64_t seed = 0; seed < 72; ++seed) {
    SCOPED_TRACE(seed);
    const Batch batch = small_batch(seed);
    const Model model{static_cast<Objective>(seed % 2), static_cast<Split>(seed / 2 % 3), seed / 6 % 3 == 0};
    const ExactResult exact = solve_exactly(Problem(batch, model), nullptr, {}, {.work = 3e7});
    ASSERT_TRUE(keeps_rules(batch, model, exact.allocation));
    const Worth best = worth_of(batch, exact.allocation);
    const Plan plan = solve(batch, {.model = model, .threads = 1, .effort = 0, .prices = true});
    const Metrics& metrics = plan.metrics;
    const double by_prices = bound_from_prices(batch, model, plan.prices.value_or(PriceList{}), best.fill);
    if (model.objective == Objective::profit) {
      EXPECT_GE(std::min(by_prices, metrics.bound.value_or(-kInfinity)), best.revenue - best.cost - kTolerance);
      EXPECT_GE(exact.bound, metrics.profit - kTolerance);
      continue;
    }
    EXPECT_GE(metrics.fill_bound.value_or(-1), best.fill - kTolerance);
    EXPECT_GE(exact.fill_bound, metrics.fill - kTolerance);
    EXPECT_LE(by_prices, best.cost + kTolerance);
    // A bound on cost speaks only of plans with at least its own plan's fill.
    EXPECT_LE(best.fill >= metrics.fill ? metrics.bound.value_or(kInfinity) : -kInfinity, best.cost + kTolerance);
    EXPECT_LE(metrics.fill >= best.fill ? exact.bound : -kInfinity, metrics.cost + kTolerance);
  }
}

}  // namespace
}  // namespace domsolve

// What no plan uses, and the unit that money is counted in, must not matter. The batches are too large for the exact
// solver to hide a fault in the prices or the search.
#include <gtest/gtest.h>

#include "domsolve/solver/solve.hpp"
#include "support/batches.hpp"
#include "support/scenario.hpp"

namespace domsolve {
namespace {

using scenario::Scenario;

constexpr std::uint64_t kPairs = 24;

Scenario drawn(std::uint64_t seed) {
  return scenario::random_scenario(seed, {.version_2 = seed % 4 != 3, .hard_rules = seed % 5 != 0, .orders = 120});
}

Plan solved(const Scenario& batch, std::int64_t currency = 1) {
  return solve(batch_from(batch.json(currency)), {.model = batch.model, .threads = 1, .effort = 0});
}

// It has plenty of all that others have, and every lane.
Scenario with_store_at(Scenario batch, scenario::Money package_cost) {
  const int store = static_cast<int>(batch.stores.size());
  batch.stores.push_back({.place = 2, .package_cost = package_cost});
  for (int item = 0; item + 1 < std::ssize(batch.items); ++item) {
    batch.stock.push_back({.store = store, .item = item, .by_day = {1000 * kUnit}});
  }
  for (scenario::Order& order : batch.orders) {
    if (order.lanes) order.lanes->push_back({.store = store});
  }
  return batch;
}

// Two runs of a heuristic may differ by chance, so they are compared over all the batches.
class Comparison {
 public:
  void add(const Plan& plain, const Plan& changed, double currency = 1) {
    if (std::abs(plain.metrics.fill - changed.metrics.fill) > 1e-6 && plain.model.objective == Objective::cost) return;
    const double sign = plain.model.objective == Objective::cost ? 1 : -1;
    const double scale = std::max(1.0, std::abs(plain.value()));
    EXPECT_LE(sign * (*changed.metrics.bound / currency - plain.value()), 1e-6 * scale);
    loss_ += sign * (changed.value() / currency - plain.value()) / scale;
    bound_loss_ += sign * (*plain.metrics.bound - *changed.metrics.bound / currency) / scale;
    ++count_;
  }

  void expect_no_worse_than(double share) const {
    ASSERT_GE(count_, kPairs / 2);
    EXPECT_LE(loss_ / count_, share);
    EXPECT_LE(bound_loss_ / count_, share);
  }

 private:
  double loss_ = 0;
  double bound_loss_ = 0;
  std::uint32_t count_ = 0;
};

TEST(Invariance, ADearStoreThatIsNotUsedSpoilsNeitherPlanNorBound) {
  Comparison comparison;
  // One more store changes the random draws, which moves some plans by 2% either way. It takes many to average that
  // out.
  for (std::uint64_t seed = 0; seed < 4 * kPairs; ++seed) {
    SCOPED_TRACE(seed);
    // Under `cost` even the dearest store is used for fill, unless a cheaper one can ship all that it can.
    const Scenario plain = with_store_at(drawn(seed), 40 * scenario::kMoneyUnit);
    const scenario::Money dear = (seed / 2 % 2 == 0 ? 999'999 : 1'000'000'000'000) * scenario::kMoneyUnit;

    const Plan plan = solved(with_store_at(plain, dear));
    EXPECT_EQ(plan.metrics.store_loads.back().packages, 0);
    comparison.add(solved(plain), plan);
  }
  comparison.expect_no_worse_than(0.001);
}

TEST(Invariance, TheCurrencyDoesNotMatter) {
  Comparison comparison;
  for (std::uint64_t seed = 0; seed < kPairs; ++seed) {
    SCOPED_TRACE(seed);
    // Powers of two leave every rounding as it was.
    const std::int64_t currency = seed / 2 % 2 == 0 ? 1 << 7 : 1 << 24;
    comparison.add(solved(drawn(seed)), solved(drawn(seed), currency), static_cast<double>(currency));
  }
  comparison.expect_no_worse_than(0.0002);
}

}  // namespace
}  // namespace domsolve

// solve() against brute force, on tiny batches of every model with random mixes of the business rules.
#include <gtest/gtest.h>

#include "domsolve/check/check.hpp"
#include "domsolve/check/proof.hpp"
#include "domsolve/solver/solve.hpp"
#include "support/brute_force.hpp"
#include "support/random_batch.hpp"

namespace domsolve {
namespace {

constexpr std::uint64_t kCases = 900;
constexpr double kWrittenMoney = 1e-6;
constexpr double kSumError = 1e-10;

Allocation allocation_of(const Batch& batch, const Plan& plan) {
  Allocation picks;
  for (const Shipment& shipment : plan.shipments) {
    for (const auto& [line, quantity] : slice(plan.shipped_lines, shipment.lines)) {
      picks.push_back(
          {{batch.find_stock(shipment.store, batch.lines[line].item), batch.source(shipment.store, 0), quantity},
           line});
    }
  }
  std::ranges::sort(picks, {}, [](const Pick& pick) { return std::pair(pick.line, pick.stock); });
  return picks;
}

// A solved case. Values are turned so that less is better.
class Trial {
 public:
  Trial(RandomCase drawn, const SolveSettings& settings)
      : case_(std::move(drawn)),
        plan_(solve(case_.batch, settings)),
        picks_(allocation_of(case_.batch, plan_)),
        worth_(worth_of(case_.batch, picks_)),
        truth_(case_.batch, case_.model) {}

  void expect_valid() const {
    const bool may_oversell = is_cost() && case_.model.algorithm == Algorithm::paper;
    EXPECT_EQ(check_plan(case_.batch, plan_), std::vector<std::string>{});
    EXPECT_TRUE(keeps_rules(case_.batch, case_.model, picks_, may_oversell));
    EXPECT_NEAR(turned(plan_.value()), value(), tolerance());
  }

  void expect_true_bounds() const {
    EXPECT_LE(turned(plan_.metrics.bound.value_or(turned(kInfinity))), optimum() + tolerance());
    if (is_cost()) {
      EXPECT_GE(plan_.metrics.fill_bound.value_or(-1), truth_.greatest_fill() * (1 - kSumError) - kWrittenMoney);
    }
    if (plan_.prices) {
      EXPECT_LE(turned(bound_from_prices(case_.batch, case_.model, *plan_.prices, worth_.fill)),
                optimum() + tolerance());
    }
  }

  void expect_proven_optimal() const {
    if (is_cost()) {
      EXPECT_NEAR(worth_.fill, truth_.greatest_fill(), kSumError * worth_.fill);
      EXPECT_NEAR(plan_.metrics.fill_bound.value_or(-1), worth_.fill, kWrittenMoney);
    }
    EXPECT_NEAR(value(), optimum(), tolerance());
    EXPECT_NEAR(turned(plan_.metrics.bound.value_or(kInfinity)), optimum(), 100 * tolerance());
  }

 private:
  [[nodiscard]] bool is_cost() const { return case_.model.objective == Objective::cost; }
  [[nodiscard]] double turned(double value) const { return is_cost() ? value : -value; }
  [[nodiscard]] double value() const { return is_cost() ? worth_.cost : worth_.cost - worth_.revenue; }
  // Infinite for a fill that only overselling reaches.
  [[nodiscard]] double optimum() const {
    return is_cost() ? truth_.least_cost(worth_.fill) : -truth_.greatest_profit();
  }
  [[nodiscard]] double tolerance() const { return kWrittenMoney + kSumError * worth_.turnover; }

  RandomCase case_;
  Plan plan_;
  Allocation picks_;
  Worth worth_;
  BruteForce truth_;
};

void run_trials(Algorithm algorithm, double effort, Rules rules) {
  for (std::uint64_t seed = 0; seed < kCases; ++seed) {
    RandomCase drawn = random_case(seed, seed / 18 % 3 == 0 ? Rules::none : rules);
    drawn.model.algorithm = algorithm;
    SCOPED_TRACE(drawn.command() + " --gap 0 --prices --effort " + std::to_string(effort));
    try {
      const Trial trial(drawn, {.model = drawn.model, .threads = 1, .effort = effort, .gap = 0, .prices = true});
      trial.expect_valid();
      trial.expect_true_bounds();
      if (algorithm == Algorithm::automatic && effort > 0) trial.expect_proven_optimal();
    } catch (const std::exception& error) {
      ADD_FAILURE() << error.what();
    }
  }
}

TEST(AgainstBruteForce, AutoIsOptimalAndProvesIt) { run_trials(Algorithm::automatic, 1, Rules::all); }

// The exact solver does not run at effort 0, so these bounds are those that large batches get.
TEST(AgainstBruteForce, AutoWithoutSearchIsValidWithTrueBounds) { run_trials(Algorithm::automatic, 0, Rules::all); }

TEST(AgainstBruteForce, GreedyIsValidWithTrueBounds) { run_trials(Algorithm::greedy, 1, Rules::all); }

TEST(AgainstBruteForce, PaperIsValidWithTrueBounds) { run_trials(Algorithm::paper, 1, Rules::routes); }

}  // namespace
}  // namespace domsolve

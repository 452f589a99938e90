// The search's parts, on batches with every rule, against sums that are made afresh.
#include <gtest/gtest.h>

#include <numeric>

#include "domsolve/generate/generate.hpp"
#include "domsolve/solver/lp/configuration_lp.hpp"
#include "domsolve/solver/search/annealer.hpp"
#include "domsolve/solver/search/in_turn.hpp"
#include "domsolve/solver/search/repair.hpp"
#include "support/brute_force.hpp"

namespace domsolve {
namespace {

constexpr double kTolerance = 1e-7;

// Starts each test from the order-by-order plan, with prices.
class Search : public testing::TestWithParam<std::uint32_t> {
 protected:
  Search() {
    Phase phase(budget_, 1, {.most_work = 1e7});
    std::vector<OrderIndex> orders(batch_.orders.size());
    std::iota(orders.begin(), orders.end(), 0);
    EXPECT_EQ(plan_in_turn(problem_, state_, orders, lp_.prices(), {}, phase), orders.size());
    EXPECT_TRUE(lp_.start(phase, false));
    lp_.find_prices(phase, false);
  }

  void expect_valid_with_true_score() const {
    const Allocation plan = state_.allocation();
    ASSERT_TRUE(keeps_rules(batch_, model_, plan));
    const Worth worth = worth_of(batch_, plan);
    EXPECT_NEAR(static_cast<double>(state_.score().fill / kUnit), problem_.is_cost() ? worth.fill : 0, kTolerance);
    EXPECT_NEAR(state_.score().value, worth.cost - (problem_.is_cost() ? 0 : worth.revenue), kTolerance);
  }

  const Model model_{static_cast<Objective>(GetParam() % 2), static_cast<Split>(GetParam() / 2 % 3), GetParam() >= 8};
  const Batch batch_ =
      generate_batch({.orders = 100, .stores = 6, .cover = 0.9, .rules = GetParam() % 4 < 2, .seed = GetParam()});
  const Problem problem_{batch_, model_};
  RunBudget budget_ = RunBudget::unlimited();
  ConfigurationLp lp_{problem_, {}};
  State state_{problem_};
};

TEST_P(Search, EachChainKeepsTheRulesAndChangesTheScoreAsItForetold) {
  Phase phase(budget_, 1);
  const double scale = lp_.scales().line;
  const Candidates candidates(problem_, lp_.shortlists(), lp_.prices(), scale, phase);
  const SearchContext context{problem_, state_, lp_.shortlists(), lp_.prices(), candidates, scale};
  Chain chain(context);
  Random random(1);
  int applied = 0;
  for (int tries = 0; tries < 600; ++tries) {
    const LineIndex seed = random.below(size32(batch_.lines));
    const Chain::Aim aim{
        .tolerance = scale * random.uniform(), .most_loss = scale, .for_fill = state_.missing(seed) > 0};
    MoveList moves;
    if (!chain.run(seed, aim, random) || !moves.add(problem_, chain.trial())) continue;
    const Score before = state_.score();
    const Score delta = chain.trial().delta();
    ASSERT_TRUE(moves.fits(0, problem_, state_));
    moves.apply(0, problem_, state_);
    ++applied;
    EXPECT_GE(delta.fill, 0);
    EXPECT_EQ(state_.score().fill, before.fill + delta.fill);
    EXPECT_NEAR(state_.score().value, before.value + delta.value, kTolerance);
    expect_valid_with_true_score();
  }
  EXPECT_GT(applied, 10);
}

TEST_P(Search, ATrialRollsBackToItsMark) {
  Trial trial(problem_, state_, lp_.prices());
  const Pick pick = state_.allocation().at(0);
  const Share share = state_.shares(pick.line).front();
  trial.release(pick.line);
  const Score released = trial.delta();
  const Trial::Mark mark = trial.mark();
  for (LineIndex line = 0; line < batch_.lines.size(); ++line) trial.release(line);
  EXPECT_NEAR(trial.delta().value, -state_.score().value, kTolerance);
  trial.release(pick.line);
  trial.add(pick.line, share);
  trial.roll_back(mark);
  EXPECT_EQ(trial.delta().value, released.value);
  EXPECT_EQ(trial.room(share.stock), state_.room(share.stock) + share.quantity);
  for (LineIndex line = 0; line < batch_.lines.size(); ++line) EXPECT_EQ(trial.differs(line), line == pick.line);
}

TEST_P(Search, AnnealingEndsAtTheBestPlanThatItMet) {
  const Score start = state_.score();
  Score best_met = start;
  Phase phase(budget_, 1, {.most_work = 2e7});
  Annealer annealer(problem_, state_, lp_.shortlists(), lp_.prices(), lp_.ceilings(), lp_.scales().line, phase);
  const auto note = [&best_met](const Score& score) {
    best_met = score;
    return false;
  };
  annealer.anneal(phase, {problem_.is_cost() ? lp_.fill_bound() : 0, note}, {.hottest = 0.01, .coldest = 0.1});
  expect_valid_with_true_score();
  EXPECT_TRUE(problem_.is_better(state_.score(), start));
  EXPECT_FALSE(problem_.is_better(best_met, {state_.score().fill, state_.score().value - kTolerance}));
}

INSTANTIATE_TEST_SUITE_P(Models, Search, testing::Range(0U, 12U));

}  // namespace
}  // namespace domsolve

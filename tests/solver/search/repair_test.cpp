#include "domsolve/solver/search/repair.hpp"

#include <gtest/gtest.h>

#include "domsolve/solver/search/in_turn.hpp"
#include "domsolve/solver/search/merge.hpp"
#include "support/batches.hpp"

namespace domsolve {
namespace {

// Rows 0 and 1 are the caps of `a` and `b`, and 2 and 3 their mugs. Each holds one unit. The second order of each item
// has much more to lose by going to `b`.
class Repair : public testing::Test {
 protected:
  const Batch batch_ = batch_from(R"({
    "stores": [{"id": "a"}, {"id": "b"}],
    "inventory": [{"store": "a", "item": "cap", "quantity": 1}, {"store": "b", "item": "cap", "quantity": 1},
                  {"store": "a", "item": "mug", "quantity": 1}, {"store": "b", "item": "mug", "quantity": 1}],
    "orders": [
      {"id": "1", "lines": [{"item": "cap", "quantity": 1}], "lanes": [{"store": "a"}, {"store": "b", "package_cost": 1}]},
      {"id": "2", "lines": [{"item": "cap", "quantity": 1}], "lanes": [{"store": "a"}, {"store": "b", "package_cost": 9}]},
      {"id": "3", "lines": [{"item": "mug", "quantity": 1}], "lanes": [{"store": "a"}, {"store": "b", "package_cost": 1}]},
      {"id": "4", "lines": [{"item": "mug", "quantity": 1}], "lanes": [{"store": "a"}, {"store": "b", "package_cost": 9}]}]})");
  const Problem problem_{batch_, {}};
  State state_{problem_};
  RunBudget budget_ = RunBudget::unlimited();
};

Allocation from_rows(const std::vector<StockIndex>& rows) {
  Allocation picks;
  for (const StockIndex row : rows) picks.push_back({{row, row % 2, kUnit}, size32(picks)});
  return picks;
}

TEST_F(Repair, OrdersAreServedInTheTurnGiven) {
  Phase phase(budget_, 1);
  EXPECT_EQ(plan_in_turn(problem_, state_, std::vector<OrderIndex>{0, 1, 3, 2}, Prices(problem_), {}, phase), 4U);
  EXPECT_EQ(state_.allocation(), from_rows({0, 1, 3, 2}));
  EXPECT_EQ(state_.score().value, 10);
}

TEST_F(Repair, AnOversoldPlanLosesOnlyWhatDoesNotFit) {
  EXPECT_EQ(load_what_fits(problem_, state_, from_rows({0, 0, 3, 2}), budget_), std::vector<OrderIndex>{1});
  EXPECT_EQ(state_.allocation(), (Allocation{{{0, 0, kUnit}, 0}, {{3, 1, kUnit}, 2}, {{2, 0, kUnit}, 3}}));
  EXPECT_EQ(incomplete_orders(problem_, state_), std::vector<OrderIndex>{1});
}

TEST_F(Repair, MergingTakesWhatEachPlanHasRight) {
  const Allocation other = from_rows({1, 0, 2, 3});
  EXPECT_EQ(merge_plans(problem_, from_rows({0, 1, 3, 2}), other, {}).allocation, from_rows({1, 0, 3, 2}));
}

TEST_F(Repair, MergingLeavesTheStockOfAgreedOrdersAlone) {
  const Allocation oversold = from_rows({0, 0, 3, 2});
  const Allocation valid = from_rows({0, 1, 3, 2});
  EXPECT_EQ(merge_plans(problem_, valid, oversold, {}).allocation, valid);
}

}  // namespace
}  // namespace domsolve

#include "domsolve/solver/pricing/pricer.hpp"

#include <gtest/gtest.h>

#include <set>

#include "domsolve/solver/pricing/menu_maker.hpp"
#include "support/batches.hpp"
#include "support/brute_force.hpp"
#include "support/random_batch.hpp"

namespace domsolve {
namespace {

const char* const kTwoStores = R"({
  "stores": [{"id": "near", "package_cost": 4, "max_packages": 5, "max_units": 9}, {"id": "far", "package_cost": 7}],
  "rates": [{"unit_cost": 1}],
  "inventory": [{"store": "near", "item": "mug", "quantity": 2}, {"store": "far", "item": "mug", "quantity": 9}],
  "orders": [{"id": "1", "lines": [{"item": "mug", "quantity": 2, "price": 10}]},
             {"id": "2", "lines": [{"item": "mug", "quantity": 3, "price": 10}]}]})";

std::set<StockIndex> rows_on(const Menu& menu, LineIndex line) {
  std::set<StockIndex> rows;
  for (std::uint32_t option = menu.range_of(line).begin; option < menu.range_of(line).end; ++option) {
    rows.insert(menu.options[option].stock);
  }
  return rows;
}

TEST(Menu, OffersARowOnlyIfItHoldsAPieceOfTheLine) {
  const Batch batch = batch_from(kTwoStores);
  const Problem by_lines(batch, {.split = Split::lines});
  EXPECT_EQ(rows_on(MenuMaker(by_lines).make(1, MenuMaker::Request{}), 1), std::set<StockIndex>{1});
  const Problem by_units(batch, {.split = Split::units});
  EXPECT_EQ(rows_on(MenuMaker(by_units).make(1, MenuMaker::Request{}), 1), (std::set<StockIndex>{0, 1}));
}

TEST(Menu, HoldsEveryPickOfEveryValidPlan) {
  int picks = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const RandomCase drawn = random_case(seed, Rules::all);
    SCOPED_TRACE(drawn.command());
    const Problem problem(drawn.batch, drawn.model);
    MenuMaker maker(problem);
    for (OrderIndex order = 0; order < drawn.batch.orders.size(); ++order) {
      const Menu menu = maker.make(order, MenuMaker::Request{});
      for (const Allocation& plan : plans_of_order(drawn.batch, drawn.model, order)) {
        for (const Pick& pick : plan) EXPECT_TRUE(rows_on(menu, pick.line).contains(pick.stock));
        picks += static_cast<int>(plan.size());
      }
    }
  }
  EXPECT_GT(picks, 1000);
}

TEST(Menu, ListsOnlyTheDaysThatArrivalsAndCrowdingCallFor) {
  const Batch batch = batch_from(R"({
    "version": 2, "horizon_days": 60, "rates": [{}], "order_defaults": {"wait_penalty": 1},
    "stores": [{"id": "roomy", "closed_days": [7]}, {"id": "small", "max_packages": 1}],
    "inventory": [{"store": "roomy", "item": "mug", "quantity": 1}, {"store": "roomy", "item": "mug", "quantity": 1, "day": 7},
                  {"store": "small", "item": "mug", "quantity": 9}],
    "orders": [{"id": "1", "lines": [{"item": "mug", "quantity": 1}]}]})");
  const Problem problem(batch, {});
  MenuMaker maker(problem);
  const Menu menu = maker.make(0, MenuMaker::Request{[&](SourceIndex source) { return batch.day_of(source) < 2; }});
  std::vector<int> days;
  for (const Option& option : menu.options_of(0)) days.push_back(batch.day_of(menu.sources[option.origin].source));
  EXPECT_EQ(days, (std::vector{0, 8, 0, 1, 2}));
}

class PricerTest : public testing::Test {
 protected:
  // The first order's cost at the prices, and where it ships from.
  std::pair<double, Allocation> best() {
    const double cost = pricer_.price(0, maker_.make(0, MenuMaker::Request{}), prices_, {.max_nodes = 100}).cost;
    return {cost, {pricer_.picks().begin(), pricer_.picks().end()}};
  }

  const Batch batch_ = batch_from(kTwoStores);
  const Problem problem_{batch_, {.objective = Objective::profit}};
  const Allocation near_{{{0, 0, 2 * kUnit}, 0}};
  const Allocation far_{{{1, 1, 2 * kUnit}, 0}};
  Prices prices_{problem_};
  MenuMaker maker_{problem_};
  Pricer pricer_{problem_};
};

TEST_F(PricerTest, PaysThePriceOfEachUnitUntilAnotherStoreIsCheaper) {
  EXPECT_EQ(best(), std::pair(6.0, near_));
  prices_.slot[problem_.lines[0].slot(0)] = 1;
  EXPECT_EQ(best(), std::pair(8.0, near_));
  prices_.slot[problem_.lines[0].slot(0)] = 2;
  EXPECT_EQ(best(), std::pair(9.0, far_));
}

TEST_F(PricerTest, PaysForCapacityAndItsOwnPremiums) {
  prices_.package[0] = 0.5;
  prices_.unit[0] = 0.125;
  prices_.premiums[0] = {{1, 0, 100}, {0, 0, 1}, {0, 0, 0.5}};
  prices_.index_premiums(problem_, 0);
  EXPECT_EQ(best(), std::pair(8.25, near_));
}

TEST_F(PricerTest, ForgoesALineThatNoLongerPays) {
  prices_.item_worth[0] = -8;
  EXPECT_EQ(best(), std::pair(4.0, Allocation{}));
}

}  // namespace
}  // namespace domsolve

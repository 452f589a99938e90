#include "domsolve/solver/lp/configuration_lp.hpp"

#include <gtest/gtest.h>

#include <map>

#include "domsolve/generate/generate.hpp"
#include "domsolve/solver/lp/simplex.hpp"
#include "domsolve/solver/pipeline/figures.hpp"
#include "domsolve/solver/rounding/rounding.hpp"
#include "support/batches.hpp"
#include "support/brute_force.hpp"

namespace domsolve {
namespace {

constexpr Model kProfit{.objective = Objective::profit};

// The same LP with every column written out.
double profit_by_enumeration(const Batch& batch, const Model& model) {
  SparseVectors rows;
  SparseVectors columns;
  for (const StockRow& row : batch.stock) rows.close(-kInfinity, to_units(row.available));
  for (OrderIndex order = 0; order < batch.orders.size(); ++order) {
    const std::uint32_t own_row = rows.close(1, 1);
    for (const Allocation& plan : plans_of_order(batch, model, order)) {
      std::map<StockIndex, double> loads;
      for (const Pick& pick : plan) loads[pick.stock] += to_units(pick.quantity);
      for (const auto& [stock, load] : loads) columns.add(stock, load);
      columns.add(own_row, 1);
      const Worth worth = worth_of(batch, plan);
      columns.close(0, 1, worth.cost - worth.revenue);
    }
  }
  Simplex lp;
  lp.add_rows(rows);
  lp.add_columns(columns);
  EXPECT_EQ(lp.primal(), SimplexStatus::optimal);
  return -lp.objective();
}

class Solved {
 public:
  Solved(const Batch& batch, const Model& model, bool tightened, double master_share = 0.9)
      : problem(batch, model), lp(problem, {.tightened = tightened}) {
    Phase ascent(budget_, 0.3);
    EXPECT_TRUE(lp.start(ascent, true));
    lp.find_prices(ascent, true);
    Phase master(budget_, master_share);
    result = lp.solve_master(master);
    solution = lp.take_solution();
  }

  FractionalPlan settle() {
    Phase phase(budget_, 1);
    return lp.settle(phase, 0.6);
  }

  const Problem problem;
  ConfigurationLp lp;
  MasterResult result = MasterResult::failed;
  FractionalPlan solution;

 private:
  RunBudget budget_{2e9, std::nullopt, nullptr};
};

TEST(ConfigurationLp, EqualOrdersOnDeepRowsSettleWithoutOverselling) {
  std::string json = R"({"rates": [{}], "stores": [{"id": "A", "package_cost": 5}, {"id": "B", "package_cost": 6}],
    "inventory": [{"store": "A", "item": "x", "quantity": 9000}, {"store": "B", "item": "x", "quantity": 20000}],
    "orders": [)";
  for (int order = 0; order < 20'000; ++order) {
    json += (order > 0 ? R"(, {"id": )" : R"({"id": )") + std::to_string(order);
    json += R"(, "lines": [{"item": "x", "quantity": 1}]})";
  }
  const Batch batch = batch_from(json + "]}");
  Solved solved(batch, {}, true, 0);
  const Stage settled = figures_of(solved.problem, solved.settle());
  constexpr double kLeast = 9000 * 5 + 11'000 * 6;
  EXPECT_NEAR(solved.lp.bound(solved.lp.fill_bound()), kLeast, 1e-3 * kLeast);
  EXPECT_NEAR(settled.objective, kLeast, 5e-3 * kLeast);
  EXPECT_LE(settled.units_oversold, 400);
}

TEST(ConfigurationLp, ColumnGenerationReachesTheValueOfTheWholeLp) {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const Batch batch = generate_batch({.orders = 25, .stores = 3, .mean_lines = 1.5, .cover = 0.8, .seed = seed});
    const Model model{Objective::profit, static_cast<Split>(seed % 3), seed % 2 == 0};
    const Solved solved(batch, model, false);
    const Stage figures = figures_of(solved.problem, solved.solution);
    EXPECT_EQ(solved.result, MasterResult::optimal);
    EXPECT_NEAR(figures.objective, profit_by_enumeration(batch, model), 1e-3);
    EXPECT_EQ(figures.units_oversold, 0);
    EXPECT_LE(-solved.lp.bound(0), figures.objective + 1e-3);
  }
}

// The plain LP ships the line of 1 and half the line of 2, for 19. No plan earns more than 18.
TEST(ConfigurationLp, CutsCloseTheGapOfARowThatLinesDoNotFill) {
  const Batch batch = batch_from(R"({
    "stores": [{"id": "a"}], "rates": [{}], "inventory": [{"store": "a", "item": "mug", "quantity": 2}],
    "orders": [{"id": "1", "lines": [{"item": "mug", "quantity": 1, "price": 10}]},
               {"id": "2", "lines": [{"item": "mug", "quantity": 2, "price": 9}]}]})");
  const Solved plain(batch, kProfit, false);
  EXPECT_NEAR(figures_of(plain.problem, plain.solution).objective, 19, 1e-5);
  EXPECT_NEAR(-Solved(batch, kProfit, true).lp.bound(0), 18, 1e-3);
}

// A hundred orders of an item that costs 5 to ship, and one of an item that costs so much more.
Batch batch_with_one_dear_item(int more) {
  std::string json = R"({"rates": [{}], "stores": [{"id": "A", "package_cost": 5}], "inventory": [
    {"store": "A", "item": "cheap", "quantity": 100}, {"store": "A", "item": "dear", "quantity": 1, "unit_cost": )";
  json += std::to_string(more) + R"(}], "orders": [{"id": "dear", "lines": [{"item": "dear", "quantity": 1}]})";
  for (int order = 0; order < 100; ++order) {
    json += R"(, {"id": )" + std::to_string(order) + R"(, "lines": [{"item": "cheap", "quantity": 1}]})";
  }
  return batch_from(json + "]}");
}

TEST(ConfigurationLp, ThePriceOfFillCoversAnItemThatIsALittleDearer) {
  const Batch batch = batch_with_one_dear_item(5);
  const Solved solved(batch, {}, true, 0);
  EXPECT_GT(solved.lp.prices().fill, 10);
  for (const double worth : solved.lp.prices().item_worth) EXPECT_EQ(worth, solved.lp.prices().fill);
}

TEST(ConfigurationLp, AnItemThatIsFarDearerHasAWorthOfItsOwn) {
  const Batch batch = batch_with_one_dear_item(1000);
  const Solved solved(batch, {}, true, 0);
  EXPECT_LT(solved.lp.prices().fill, 20);
  EXPECT_GT(std::ranges::max(solved.lp.prices().item_worth), 1005);
}

TEST(ConfigurationLp, SettlingLeavesLittleOversoldAndKeepsThePrices) {
  const Batch batch = generate_batch({.orders = 300, .stores = 12, .cover = 1.05});
  Solved solved(batch, {}, true, 0);
  const std::vector<double> prices = solved.lp.prices().slot;
  const FractionalPlan settled = solved.settle();
  EXPECT_EQ(settled.columns.size(), batch.orders.size());
  const Stage drawn = figures_of(solved.problem, draw_columns(solved.solution, 1, 1), true);
  EXPECT_LT(figures_of(solved.problem, settled).units_oversold, drawn.units_oversold / 2);
  EXPECT_EQ(solved.lp.prices().slot, prices);
}

}  // namespace
}  // namespace domsolve

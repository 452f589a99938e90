#include "domsolve/solver/rounding/rounding.hpp"

#include <gtest/gtest.h>

#include "domsolve/model/errors.hpp"
#include "domsolve/util/parallel.hpp"
#include "domsolve/util/random.hpp"
#include "support/batches.hpp"
#include "support/brute_force.hpp"
#include "support/random_batch.hpp"

namespace domsolve {
namespace {

using Mix = std::vector<std::pair<double, Allocation>>;

void add_order(FractionalPlan& plan, const Mix& mix) {
  plan.orders.push_back({size32(plan.columns), size32(plan.columns) + size32(mix)});
  for (const auto& [share, picks] : mix) {
    plan.columns.push_back({share, {size32(plan.picks), size32(plan.picks) + size32(picks)}});
    plan.picks.insert(plan.picks.end(), picks.begin(), picks.end());
  }
}

// Stores A and B, at 1 and 2 a package, hold these stocks of x (rows 0 and 1) and plenty of y (rows 2 and 3).
Batch two_stores(int stock, int orders, const std::string& lines, const std::string& order_keys = "") {
  std::string json = R"({"rates": [{}], "stores": [{"id": "A", "package_cost": 1}, {"id": "B", "package_cost": 2}],
    "inventory": [{"store": "A", "item": "x", "quantity": )" +
                     std::to_string(stock) + R"(},
      {"store": "B", "item": "x", "quantity": )" +
                     std::to_string(stock) + R"(},
      {"store": "A", "item": "y", "quantity": 1e6}, {"store": "B", "item": "y", "quantity": 1e6}], "orders": [)";
  for (int order = 0; order < orders; ++order) {
    json.append(order > 0 ? "," : "").append("{\"id\": ").append(std::to_string(order)).append(order_keys);
    json.append(", \"lines\": [").append(lines).append("]}");
  }
  return batch_from(json + "]}");
}

const std::string kOneX = R"({"item": "x", "quantity": 1, "price": 10})";
const std::string kXAndY = kOneX + R"(, {"item": "y", "quantity": 1, "price": 10})";

FractionalPlan half_and_half(int orders) {
  FractionalPlan plan;
  for (LineIndex line = 0; line < static_cast<LineIndex>(orders); ++line) {
    add_order(plan, {{0.5, {{{0, 0, kUnit}, line}}}, {0.5, {{{1, 1, kUnit}, line}}}});
  }
  return plan;
}

TEST(Rounding, KeepsEveryRuleButStockOnAnyMixOfColumns) {
  for (std::uint64_t seed = 0; seed < 900; ++seed) {
    RandomCase drawn = random_case(seed, Rules::all);
    for (Store& store : drawn.batch.stores) store.max_packages = store.max_units = kUnlimited;
    Random random(seed);
    FractionalPlan plan;
    for (OrderIndex order = 0; order < drawn.batch.orders.size(); ++order) {
      const std::vector<Allocation> plans = plans_of_order(drawn.batch, drawn.model, order);
      const double first = random.uniform();
      Mix mix;
      for (const double share : {first, (1 - first) / 3, (1 - first) * 2 / 3})
        mix.emplace_back(share, plans[random.below(size32(plans))]);
      add_order(plan, mix);
    }
    const Rounded rounded = round_by_paper(drawn.batch, drawn.model, 0.1, plan);
    const bool oversold = rounded.report.worst_load_ratio > 1;
    EXPECT_TRUE(keeps_rules(drawn.batch, drawn.model, rounded.allocation, true)) << drawn.command();
    EXPECT_EQ(keeps_rules(drawn.batch, drawn.model, rounded.allocation), !oversold) << drawn.command();
    EXPECT_FALSE(oversold && drawn.model.objective == Objective::profit) << drawn.command();
  }
}

TEST(Rounding, DrawsColumnsByTheirShares) {
  FractionalPlan plan;
  for (LineIndex line = 0; line < 10'000; ++line)
    add_order(plan, {{0.25, {{{0, 0, kUnit}, line}}}, {0.75, {{{1, 1, kUnit}, line}}}});
  const Allocation drawn = draw_columns(plan, 0.8, 1);
  EXPECT_NEAR(std::ranges::count(drawn, 0U, &Pick::stock), 2000, 160);
  EXPECT_NEAR(std::ranges::count(drawn, 1U, &Pick::stock), 6000, 200);
  EXPECT_NE(draw_columns(plan, 0.8, 2), drawn);
}

TEST(Rounding, IsTheSameOnAnyNumberOfThreads) {
  const Batch batch = two_stores(5000, 10'000, kOneX);
  const FractionalPlan plan = half_and_half(10'000);
  for (const Split split : {Split::none, Split::lines, Split::units}) {
    Allocation on_one;
    Allocation on_four;
    with_threads(1, [&] { on_one = round_by_paper(batch, {.split = split}, 0.1, plan).allocation; });
    with_threads(4, [&] { on_four = round_by_paper(batch, {.split = split}, 0.1, plan).allocation; });
    EXPECT_EQ(on_one.size(), 10'000U);
    EXPECT_EQ(on_one, on_four);
  }
}

TEST(PartialResampling, RedrawsUntilStockAndCostHold) {
  const Batch batch = two_stores(10, 20, kOneX);
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    const auto [allocation, report] =
        round_by_paper(batch, {.split = Split::none, .seed = seed}, 0.1, half_and_half(20));
    EXPECT_LE(worth_of(batch, allocation).cost, 30);
    EXPECT_LE(report.worst_load_ratio, report.allowance_factor);
    EXPECT_LE(report.allowance_factor, 1.25);
    EXPECT_TRUE(report.assumption_holds);
  }
}

TEST(PartialResampling, RaisesItsAllowanceWhereNoPlanFits) {
  const Batch batch = two_stores(3, 3, R"({"item": "x", "quantity": 2})");
  FractionalPlan plan = half_and_half(3);
  for (Pick& pick : plan.picks) pick.quantity = 2 * kUnit;
  const PaperReport report = round_by_paper(batch, {.split = Split::none}, 0.1, plan).report;
  EXPECT_DOUBLE_EQ(report.worst_load_ratio, 4.0 / 3);
  EXPECT_GE(report.allowance_factor, 4.0 / 3);
  EXPECT_LT(report.allowance_factor, 1.5);
}

TEST(Algorithm21, DrawsOneThresholdForEachStoreAndOrder) {
  const Batch batch = two_stores(1, 1, kXAndY);
  FractionalPlan plan;
  add_order(plan, {{0.5, {{{0, 0, kUnit}, 0}, {{3, 1, kUnit}, 1}}}, {0.5, {{{1, 1, kUnit}, 0}, {{2, 0, kUnit}, 1}}}});
  int from_dear_store = 0;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const Allocation allocation = round_by_paper(batch, {.seed = seed}, 0.1, plan).allocation;
    ASSERT_EQ(allocation.size(), 2U);
    EXPECT_EQ(allocation[0].stock + 2, allocation[1].stock);
    from_dear_store += allocation[0].stock == 1 ? 1 : 0;
  }
  // B ships only if its threshold is met and A's is not; the matching gives what is left over to A.
  EXPECT_NEAR(from_dear_store, 250, 50);
}

TEST(Algorithm22, KeepsTheWholeUnitsOfEachStore) {
  const Batch batch = two_stores(10, 1, R"({"item": "x", "quantity": 10})");
  FractionalPlan plan;
  add_order(plan, {{0.35, {{{0, 0, 10 * kUnit}, 0}}}, {0.65, {{{1, 1, 10 * kUnit}, 0}}}});
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    const Allocation allocation = round_by_paper(batch, {.split = Split::units, .seed = seed}, 0.1, plan).allocation;
    ASSERT_EQ(allocation.size(), 2U);
    EXPECT_TRUE(allocation[0].quantity == 3 * kUnit || allocation[0].quantity == 4 * kUnit);
    EXPECT_EQ(allocation[0].quantity + allocation[1].quantity, 10 * kUnit);
  }
}

TEST(ProfitRoundings, DropTheLinesOrTheOrdersOfAStoreOverStock) {
  const Batch batch = two_stores(1, 3, kXAndY);
  FractionalPlan plan;
  add_order(plan, {{1, {{{0, 0, kUnit}, 0}, {{3, 1, kUnit}, 1}}}});
  add_order(plan, {{1, {{{0, 0, kUnit}, 2}, {{2, 0, kUnit}, 3}}}});
  add_order(plan, {{1, {{{1, 1, kUnit}, 4}, {{3, 1, kUnit}, 5}}}});
  const Rounded lines = round_by_paper(batch, {.objective = Objective::profit}, 1e-9, plan);
  EXPECT_EQ(lines.allocation, (Allocation{{{3, 1, kUnit}, 1}, {{1, 1, kUnit}, 4}, {{3, 1, kUnit}, 5}}));
  EXPECT_EQ(lines.report.rounding, "Algorithm 3.2");
  const Rounded whole = round_by_paper(batch, {.objective = Objective::profit, .whole_orders = true}, 1e-9, plan);
  EXPECT_EQ(whole.allocation, (Allocation{{{1, 1, kUnit}, 4}, {{3, 1, kUnit}, 5}}));
  EXPECT_EQ(whole.report.rounding, "Remark 1");
}

TEST(ProfitRoundings, SayWhetherStockIsDeep) {
  const auto is_deep = [](int stock, bool whole_orders) {
    FractionalPlan plan;
    add_order(plan, {{1, {}}});
    const Model model{.objective = Objective::profit, .whole_orders = whole_orders};
    return round_by_paper(two_stores(stock, 1, kXAndY), model, 0.5, plan).report.assumption_holds;
  };
  // 3 ln(2 / 0.5) / 0.125 = 33.3, and with δ = 2 for Remark 1, 49.9.
  EXPECT_FALSE(is_deep(33, false));
  EXPECT_TRUE(is_deep(34, false));
  EXPECT_FALSE(is_deep(49, true));
  EXPECT_TRUE(is_deep(50, true));
}

TEST(CostRoundings, AssumeThatEverythingShips) {
  FractionalPlan plan;
  add_order(plan, {{0.5, {{{0, 0, kUnit}, 0}}}, {0.5, {}}});
  EXPECT_FALSE(round_by_paper(two_stores(1, 1, kOneX), {}, 0.1, plan).report.assumption_holds);
}

std::string refusal_of(const Batch& batch, const Model& model = {}) {
  try {
    require_paper_rules(batch, model);
  } catch (const InputError& error) {
    const std::string message = error.what();
    return message.substr(0, message.find(':'));
  }
  return "";
}

TEST(PaperRules, RefusesByKeyAndPlace) {
  EXPECT_EQ(refusal_of(two_stores(1, 1, kOneX, R"(, "split": "none")")), "orders[0].split");
  EXPECT_EQ(refusal_of(two_stores(1, 1, kOneX, R"(, "whole": true)")), "orders[0].whole");
  EXPECT_EQ(refusal_of(two_stores(1, 1, kOneX, R"(, "max_packages": 2)")), "orders[0].max_packages");
  EXPECT_EQ(refusal_of(two_stores(1, 1, kOneX, R"(, "priority": 2)")), "orders[0].priority");
  Batch batch = two_stores(1, 1, kOneX);
  batch.stores[1].max_units = kUnit;
  EXPECT_EQ(refusal_of(batch), "stores[1].max_units");
  batch.stores[0].max_packages = 1;
  EXPECT_EQ(refusal_of(batch), "stores[0].max_packages");
}

TEST(PaperRules, AcceptsEligibilityAndWhatTheFlagsAlreadyAsk) {
  const Batch batch =
      two_stores(1, 1, kOneX, R"(, "split": "none", "whole": true, "max_packages": 1, "excluded_stores": ["A"])");
  EXPECT_EQ(refusal_of(batch, {.split = Split::none}), "");
}

}  // namespace
}  // namespace domsolve

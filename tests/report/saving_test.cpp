#include "domsolve/report/saving.hpp"

#include <gtest/gtest.h>

#include "domsolve/report/split_advice.hpp"
#include "report/plans.hpp"

namespace domsolve {
namespace {

Plan costing(double cost, double penalty, double fill, std::vector<Stage> stages, const Model& model = {}) {
  return {
      .model = model,
      .metrics = {.cost = cost, .profit = 500 - cost, .fill = fill, .stages = std::move(stages), .penalty = penalty}};
}

std::string lead_of(const Plan& plan) {
  const std::optional<Saving> saving = saving_of(plan);
  return saving ? saving_words(*saving) : "nothing";
}

TEST(Saving, IsAgainstTodaysRoutingWhereThereIsOne) {
  EXPECT_EQ(lead_of(costing(90, 0, 10, {{"greedy", 100, 10}})),
            "saves 10.00 (10%) against routing order by order, which costs 100.00");
  EXPECT_EQ(lead_of(costing(90, 0, 10, {{"assigned", 120, 10}, {"greedy", 100, 10}})),
            "saves 30.00 (25%) against today's routing, which costs 120.00");
  EXPECT_EQ(lead_of(costing(100, 0, 10, {{"greedy", 100.0000004, 10}})), "costs the same as routing order by order");
}

TEST(Saving, NeverCountsAPenaltyAsMoney) {
  EXPECT_EQ(lead_of(costing(105, 2, 10, {{"greedy", 150, 10, 0, 50}})),
            "costs 5.00 (5%) more than routing order by order, which costs 100.00; penalties are 48.00 lower");
  EXPECT_EQ(lead_of(costing(60, 7, 9, {{"assigned", 395, 10, 0, 5}}, {.objective = Objective::profit})),
            "earns 40.00 (10%) more than today's routing, which earns 400.00, with 1 (10%) less fill; penalties are "
            "2.00 higher");
}

TEST(Saving, LeadsWithFillWhereThatDiffers) {
  EXPECT_EQ(lead_of(costing(110, 0, 12, {{"assigned", 100, 10}})),
            "ships 2 (20%) more fill than today's routing, and costs 10.00 more");
}

TEST(Saving, IsNotClaimedWithoutAFairComparison) {
  EXPECT_EQ(lead_of(costing(90, 0, 10, {})), "nothing");
  EXPECT_EQ(lead_of(costing(90, 0, 10, {{"greedy", 90, 10}}, {.algorithm = Algorithm::greedy})), "nothing");
  EXPECT_EQ(lead_of(costing(90, 0, 10, {{"assigned", 90, 10}}, {.algorithm = Algorithm::assigned})), "nothing");
  Plan oversold = costing(90, 0, 10, {{"greedy", 100, 10}});
  oversold.metrics.units_oversold = 1;
  EXPECT_EQ(lead_of(oversold), "nothing");
}

// A has an x and a z, and B a y and a z. The order wants an x, a y and `zs` of z.
std::string advice_for(const std::string& order_keys, int zs, const Model& model, const Sent& sent = {}) {
  const Batch batch = batch_from(R"({"stores": [{"id": "A"}, {"id": "B"}], "rates": [{}],
    "inventory": [{"store": "A", "item": "x", "quantity": 1}, {"store": "B", "item": "y", "quantity": 1},
                  {"store": "A", "item": "z", "quantity": 1}, {"store": "B", "item": "z", "quantity": 1}],
    "orders": [{"id": "o", )" + order_keys +
                                 R"("lines": [{"item": "x", "quantity": 1}, {"item": "y", "quantity": 1},
                                                          {"item": "z", "quantity": )" +
                                 std::to_string(zs) + "}]}]}");
  std::string text;
  for (const SplitAdvice& advice : advise_splits(batch, plan_of(batch, sent, model)))
    text += advice_words(batch, advice) + ". ";
  return text;
}

TEST(SplitAdvice, NamesTheFlagOrTheKeyThatIsInTheWay) {
  const Model unsplit{.split = Split::none};
  EXPECT_EQ(advice_for("", 2, {}, {{0, "A"}, {1, "B"}}), "1 line could ship with --split units. ");
  EXPECT_EQ(advice_for("", 2, unsplit),
            "2 lines could ship with --split lines. 1 line could ship with --split units. ");
  EXPECT_EQ(advice_for(R"("whole": true, )", 2, unsplit), "1 line could ship with --split units. ");
  EXPECT_EQ(advice_for(R"("split": "none", )", 1, {}),
            R"(3 lines could ship with "split": "lines" on orders such as "o". )");
  EXPECT_EQ(advice_for(R"("split": "lines", )", 2, {}, {{0, "A"}, {1, "B"}}),
            R"(1 line could ship with --split units and "split": "units" on order "o". )");
  EXPECT_EQ(advice_for(R"("max_packages": 1, )", 1, {}, {{0, "A"}, {2, "A"}}),
            R"(1 line could ship with a higher max_packages on order "o". )");
  EXPECT_EQ(advice_for("", 1, {}, {{0, "A"}, {1, "B"}, {2, "A"}}), "");
}

}  // namespace
}  // namespace domsolve

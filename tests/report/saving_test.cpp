#include "domsolve/report/saving.hpp"

#include <gtest/gtest.h>

#include "domsolve/report/shortfall.hpp"
#include "domsolve/report/split_advice.hpp"
#include "domsolve/report/words.hpp"
#include "report/plans.hpp"

namespace domsolve {
namespace {

Plan costing(double cost, double penalty, double fill, std::vector<Stage> stages, const Model& model = {}) {
  return {
      .model = model,
      .metrics = {.cost = cost, .profit = 500 - cost, .fill = fill, .stages = std::move(stages), .penalty = penalty}};
}

Batch with_priorities(const std::vector<double>& priorities) {
  Batch batch;
  for (const double priority : priorities) batch.orders.push_back({.priority = priority});
  return batch;
}

std::string lead_of(const Plan& plan, const std::vector<double>& priorities = {}) {
  const std::optional<Saving> saving = saving_of(with_priorities(priorities), plan);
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
            "earns 40.00 (10%) more than today's routing, which earns 400.00, but ships 1 fewer unit; penalties are "
            "2.00 higher");
}

TEST(Saving, SpeaksOfUnitsAndNeverOfFill) {
  const std::string dearer = "costs 10.00 (10%) more than today's routing, which costs 100.00, ";
  const auto shipping = [](double units, std::optional<double> base_units) {
    Plan plan = costing(110, 0, 100, {{"assigned", 100, 10, 0, 0, base_units}});
    plan.metrics.units_shipped = units;
    return plan;
  };
  EXPECT_EQ(lead_of(shipping(12, 10), {1, 50}), dearer + "but ships 2 more units");
  EXPECT_EQ(lead_of(shipping(10, 10), {1, 50}), dearer + "and ships as many units, for orders of higher priority");
  EXPECT_EQ(lead_of(shipping(9, 10), {1, 50}), dearer + "and ships 1 fewer unit, for orders of higher priority");
  // The stages of an older plan give no units.
  EXPECT_EQ(lead_of(shipping(20, std::nullopt), {5, 5}), dearer + "but ships 18 more units");
  EXPECT_EQ(lead_of(shipping(20, std::nullopt), {1, 50}), dearer + "but ships more, by priority");
}

TEST(Shortfall, SaysWhatTheBoundLeavesOpenInUnits) {
  const Metrics metrics{.fill = 990, .fill_bound = 1000};
  EXPECT_EQ(room_to_ship_words(with_priorities({5, 5}), metrics), "at most 2 more units could ship");
  EXPECT_EQ(room_to_ship_words(with_priorities({1, 5}), metrics),
            "it ships within 1% of the most that could, by priority");
  EXPECT_EQ(room_to_ship_words(with_priorities({1}), {.fill = 7, .fill_bound = 7}), "");
}

TEST(Words, RoundAPlansFigureOnceAndHalfACentUp) {
  EXPECT_EQ(money_words(1.005), "1.01");
  EXPECT_EQ(money_words(-0.125), "-0.13");
  EXPECT_EQ(money_words(7.1449), "7.14");
  EXPECT_EQ(money_words(0.0004), "0.0004");
  EXPECT_EQ(money_words(3), "3.00");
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

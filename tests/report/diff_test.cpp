#include "domsolve/report/diff/diff.hpp"

#include <gmock/gmock.h>

#include <sstream>

namespace domsolve {
namespace {

using Change = PlanDiff::Change;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pair;

StoredPlan with_figures(Objective objective, double fill, double cost, double profit) {
  return {.model = {.objective = objective}, .metrics = {.cost = cost, .profit = profit, .fill = fill}};
}

void ship(StoredPlan& plan, const std::string& order, const std::string& store, Quantity units, double cost) {
  plan.shipments.push_back({order, store, cost, {size32(plan.shipped_lines), size32(plan.shipped_lines) + 1}});
  plan.shipped_lines.push_back({"1", "x", units * kUnit});
}

TEST(Diff, OnlyFillAndTheObjectiveCanRegress) {
  const auto worse = [](Objective objective, double fill, double cost, double profit) {
    return diff_plans(with_figures(objective, 1000, 100, -100), with_figures(objective, fill, cost, profit), 0.001)
        .regressed();
  };
  EXPECT_FALSE(worse(Objective::cost, 999, 100.1, -500));
  EXPECT_TRUE(worse(Objective::cost, 998, 50, 0));
  EXPECT_TRUE(worse(Objective::cost, 1000, 100.11, 0));
  EXPECT_FALSE(worse(Objective::cost, 1001, 200, 0));
  EXPECT_TRUE(worse(Objective::profit, 1100, 100, -100.11));
  EXPECT_FALSE(worse(Objective::profit, 1000, 500, -100.1));
  EXPECT_TRUE(worse(Objective::profit, 1000, 100, -100.11));
  EXPECT_TRUE(worse(Objective::profit, 998, 100, 0));
}

TEST(Diff, ShippingMoreExcusesOnlyACostInProportionWhereAsked) {
  const auto diff = [](double fill, double cost, bool proportional, double old_fill = 100) {
    return diff_plans(with_figures(Objective::cost, old_fill, 50, 0), with_figures(Objective::cost, fill, cost, 0),
                      0.001, proportional);
  };
  EXPECT_FALSE(diff(101, 10'000, false).regressed());
  EXPECT_THAT(diff(101, 10'000, false).disproportion, testing::Optional(HasSubstr("from 50.00 to 10000.00")));
  EXPECT_TRUE(diff(101, 10'000, true).regressed());
  EXPECT_TRUE(diff(110, 55.06, true).regressed());
  EXPECT_FALSE(diff(110, 55.05, true).regressed());
  EXPECT_FALSE(diff(110, 55.05, false).disproportion);
  EXPECT_FALSE(diff(5, 900, true, 0).regressed());
  EXPECT_TRUE(diff(100, 51, true).regressed());
}

TEST(Diff, SpeaksOfUnitsAndOrders) {
  const auto text = [](double fill) {
    const StoredPlan before{.metrics = {.units_shipped = 10, .fill = 10}};
    StoredPlan after{.metrics = {.units_shipped = 8, .fill = fill}};
    after.unfulfilled = {{"a", "1"}, {"a", "2"}};
    std::ostringstream out;
    write_diff_text(out, diff_plans(before, after, 0), 5);
    return out.str();
  };
  EXPECT_THAT(text(8), testing::AllOf(HasSubstr("Regression: units shipped worse"), testing::Not(HasSubstr("fill")),
                                      testing::ContainsRegex("orders short +0 +1 ")));
  EXPECT_THAT(text(9), testing::AllOf(HasSubstr("Regression: units by priority worse"), HasSubstr("units shipped")));
}

TEST(Diff, KnowsCartons) {
  const auto plan = [](const std::string& carton) {
    StoredPlan result{.version = 3, .parcels = {{.service = "post", .cost = 4, .carton = carton}}};
    ship(result, "o", "A", 1, 4);
    result.shipments[0].parcels = {0, 1};
    return result;
  };
  EXPECT_TRUE(diff_plans(plan("S"), plan("S"), 0).orders.empty());
  const PlanDiff diff = diff_plans(plan("S"), plan("M"), 0);
  EXPECT_EQ(diff.orders.at(0).change, Change::repacked);
  std::ostringstream text;
  write_diff_text(text, diff, 5);
  EXPECT_THAT(text.str(), HasSubstr("By carton:\n  M: 0 parcels for 0.00 -> 1 parcel for 4.00"));
  EXPECT_THAT(text.str(), HasSubstr("by post in carton S for 4.00 -> 1 unit from A in 1 parcel by post in carton M"));
}

TEST(Diff, AnyLossFromZeroIsARegression) {
  const StoredPlan free = with_figures(Objective::cost, 0, 0, 0);
  EXPECT_FALSE(diff_plans(free, free, 0).regressed());
  EXPECT_TRUE(diff_plans(free, with_figures(Objective::cost, 0, 0.01, 0), 0.5).regressed());
}

TEST(Diff, FindsTheOrdersThatChangedInWhateverOrderTheyAreListed) {
  StoredPlan before;
  ship(before, "same", "A", 1, 5);
  ship(before, "same", "B", 1, 5);
  ship(before, "moved", "A", 1, 5);
  ship(before, "lost", "A", 1, 1);
  ship(before, "gone", "A", 1, 3);
  ship(before, "dearer", "A", 1, 3);
  before.unfulfilled = {{"won"}, {"never"}};
  StoredPlan after;
  ship(after, "same", "B", 1, 5);
  ship(after, "moved", "C", 1, 15);
  ship(after, "same", "A", 1, 5);
  ship(after, "won", "A", 2, 4);
  ship(after, "new\n", "A", 1, 2);
  ship(after, "dearer", "A", 1, 3.5);
  after.unfulfilled = {{"never"}, {"lost"}};

  const PlanDiff diff = diff_plans(before, after, 0);
  std::vector<std::pair<std::string, Change>> changes;
  for (const PlanDiff::ChangedOrder& order : diff.orders) changes.emplace_back(order.id, order.change);
  EXPECT_THAT(changes, ElementsAre(Pair("lost", Change::ships_less), Pair("moved", Change::moved),
                                   Pair("won", Change::ships_more), Pair("gone", Change::removed),
                                   Pair("new\n", Change::added), Pair("dearer", Change::repriced)));
  std::ostringstream text;
  write_diff_text(text, diff, 5);
  EXPECT_THAT(text.str(), HasSubstr("6 of 8 orders changed"));
  EXPECT_THAT(text.str(), HasSubstr("moved: 1 unit from A for 5.00 -> 1 unit from C for 15.00"));
  EXPECT_THAT(text.str(), HasSubstr("new\\n: not in the plan"));
}

TEST(Diff, JudgesTheObjectiveAndNotTheMoney) {
  const auto plan = [](double cost, double penalty) {
    return StoredPlan{.version = 2, .metrics = {.cost = cost, .fill = 1, .penalty = penalty}};
  };
  EXPECT_FALSE(diff_plans(plan(100, 50), plan(120, 0), 0).regressed());
  std::ostringstream text;
  write_diff_text(text, diff_plans(plan(100, 0), plan(90, 20), 0), 5);
  EXPECT_THAT(text.str(), HasSubstr("Regression: objective worse"));
}

TEST(Diff, KnowsDaysParcelsAndServices) {
  const auto plan = [](std::int64_t day, const std::vector<std::string>& services) {
    StoredPlan result{.version = 2};
    ship(result, "o", "A", 2, 8);
    result.shipments[0].day = day;
    result.shipments[0].parcels = {0, size32(services)};
    for (const std::string& service : services) result.parcels.push_back({.service = service, .cost = 4});
    return result;
  };
  const StoredPlan before = plan(0, {"post", "air"});
  EXPECT_TRUE(diff_plans(before, plan(0, {"air", "post"}), 0).orders.empty());
  EXPECT_EQ(diff_plans(before, plan(0, {"post", "post"}), 0).orders.at(0).change, Change::repacked);
  const PlanDiff diff = diff_plans(before, plan(2, {"post", "post"}), 0);
  EXPECT_EQ(diff.orders.at(0).change, Change::rescheduled);
  std::ostringstream text;
  write_diff_text(text, diff, 5);
  EXPECT_THAT(text.str(), HasSubstr("air: 1 parcel for 4.00 -> 0 parcels for 0.00"));
  EXPECT_THAT(text.str(),
              HasSubstr("by air and post for 8.00 -> 2 units from A on day 2 in 2 parcels by post for 8.00"));
}

TEST(Diff, NotesPlansOfDifferentModels) {
  EXPECT_THAT(diff_plans(with_figures(Objective::cost, 1, 1, 1), with_figures(Objective::profit, 1, 1, 1), 0).notes,
              ElementsAre(HasSubstr("--objective profit")));
}

}  // namespace
}  // namespace domsolve

#include "domsolve/check/check.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <sstream>

#include "check/shop.hpp"
#include "domsolve/check/resolve.hpp"
#include "domsolve/check/tally.hpp"
#include "domsolve/formats/plan_reader.hpp"
#include "domsolve/formats/plan_writer.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

Batch two_lines(const std::string& order_keys = "", const std::string& keys_of_a = "") {
  return shop({{"A", "x", 4}, {"B", "x", 4}, {"A", "y", 1, R"(, "unit_cost": 2)"}, {"B", "y", 1}},
              order("o", {line("x", 2, R"(, "price": 10)"), line("y", 1)}, order_keys), keys_of_a);
}

TEST(Check, AcceptsTheFiguresOfAValidPlan) {
  const Batch batch = two_lines(R"(, "priority": 3)");
  Plan plan = plan_of(batch, {{0, 'B', 1}, {0, 'A', 1}, {1, 'A', 1}}, {.split = Split::units});
  plan.shipments[0].cost = 7;
  plan.metrics = {.cost = 14,
                  .revenue = 20,
                  .profit = 6,
                  .packages = 2,
                  .units_ordered = 3,
                  .units_shipped = 3,
                  .fill = 9,
                  .store_loads = {{0, 1, 2}, {1, 1, 1}, {2, 0, 0}}};
  EXPECT_EQ(check_plan(batch, plan), Faults{});
}

TEST(Check, FindsEachBrokenRule) {
  const std::vector<Sent> from_a{{0, 'A', 2}, {1, 'A', 1}};
  const std::vector<Sent> from_both{{0, 'A', 2}, {1, 'B', 1}};
  EXPECT_TRUE(mentions(faults_of(two_lines("", R"(, "enabled": false)"), from_a),
                       R"(order "o" from store "A": the store is not enabled)"));
  EXPECT_TRUE(mentions(faults_of(two_lines(R"(, "excluded_stores": ["A"])"), from_a), "excluded_stores"));
  EXPECT_TRUE(mentions(faults_of(two_lines(R"(, "max_km": 5)"), from_a), "order's max_km"));
  EXPECT_TRUE(mentions(faults_of(two_lines(R"(, "max_days": 1)", R"(, "handling_days": 2)"), from_a), "no rate"));
  EXPECT_TRUE(mentions(faults_of(two_lines("", R"(, "max_units": 2)"), from_a), "max_units is 2"));
  EXPECT_TRUE(mentions(faults_of(two_lines("", R"(, "max_packages": 0)"), from_a), "max_packages is 0"));
  EXPECT_TRUE(mentions(faults_of(two_lines(R"(, "max_packages": 1)"), from_both), "2 packages"));
  EXPECT_TRUE(mentions(faults_of(two_lines(R"(, "split": "none")"), from_both), "2 packages"));
  EXPECT_TRUE(mentions(faults_of(two_lines(R"(, "whole": true)"), {{0, 'A', 2}}), "whole or not at all"));
  EXPECT_TRUE(mentions(faults_of(two_lines(), {{0, 'A', 1}}), "may not be split"));
  EXPECT_TRUE(mentions(faults_of(two_lines(), {{0, 'A', 1}, {0, 'B', 1}}), "several parts"));
  EXPECT_TRUE(mentions(faults_of(two_lines(), {{0, 'A', 3}}), "more than was ordered"));
  EXPECT_TRUE(mentions(faults_of(two_lines(), {{0, 'A', 0.5}}, {.split = Split::units}), "cuts a whole unit"));
  const Batch rejected = shop({{"A", "x", 1}}, order("o", {line("x", 1, R"(, "excluded_stores": ["A"])")}));
  EXPECT_TRUE(mentions(faults_of(rejected, {{0, 'A', 1}}), "the line's allowed_stores"));
}

TEST(Check, OnlyThePapersCostAlgorithmsMayOversellAndTheyMustSaySo) {
  const Batch batch = shop({{"A", "x", 3, R"(, "safety_stock": 1)"}}, order("o", {line("x", 3)}));
  EXPECT_TRUE(mentions(faults_of(batch, {{0, 'A', 3}}), R"(store "A", item "x": ships 3, but has 2)"));
  EXPECT_TRUE(mentions(faults_of(batch, {{0, 'A', 3}}, {.objective = Objective::profit, .algorithm = Algorithm::paper}),
                       "ships 3, but has 2"));
  Plan plan = plan_of(batch, {{0, 'A', 3}}, {.algorithm = Algorithm::paper});
  plan.metrics.units_oversold = 1;
  EXPECT_EQ(check_plan(batch, plan), Faults{});
  plan.metrics.units_oversold = 0;
  EXPECT_TRUE(mentions(check_plan(batch, plan), "metrics.units_oversold is 0, but should be 1"));
}

TEST(Check, SumsPast64Bits) {
  const Batch batch = two_lines();
  Plan plan = plan_of(batch, {{0, 'A', 2}}, {.split = Split::units});
  plan.shipped_lines.assign(8, {0, kUnlimited});  // 2^64 in all, which would wrap to nothing
  plan.shipments[0].lines = {0, 8};
  EXPECT_TRUE(mentions(check_plan(batch, plan), "but has 4 in stock"));
}

TEST(Check, KeepsSmallTermsBesideHugeOnes) {
  CompensatedSum sum;
  CompensatedSum rest;
  sum += 1e18;
  for (int term = 0; term < 1000; ++term) sum += 0.25;
  rest += -1e18;
  rest += 0.5;
  sum += rest;
  EXPECT_EQ(sum.value(), 250.5);
}

TEST(Check, AHugeRevenueExcusesNoErrorInCost) {
  const Batch batch = shop({{"A", "x", 1e6}}, order("o", {line("x", 1e6, R"(, "price": 1e12)")}));
  Plan plan = plan_of(batch, {{0, 'A', 1e6}});
  EXPECT_EQ(check_plan(batch, plan), Faults{});
  plan.metrics.cost += 0.01;
  EXPECT_TRUE(mentions(check_plan(batch, plan), "metrics.cost is 5.01, but should be 5"));
}

TEST(Check, ListsTheSameFaultsInTheSameOrderOnAnyThreads) {
  std::string orders = order("0", {line("x", 1)});
  std::vector<Sent> sent{{0, 'A', 1}};
  for (std::uint32_t index = 1; index < 1500; ++index) {
    orders += "," + order(std::to_string(index), {line("x", 1)}, index % 512 == 0 ? R"(, "max_packages": 0)" : "");
    if (index % 3 != 0) sent.push_back({index, 'A', 1});
  }
  const Batch batch = shop({{"A", "x", 1000}}, orders, R"(, "max_packages": 999)");
  for (const int threads : {1, 4}) {
    with_threads(threads, [&] {
      const Plan plan = plan_of(batch, sent);
      EXPECT_EQ(check_plan(batch, plan), (Faults{R"(order "512": 1 packages, but it may have 0)",
                                                 R"(order "1024": 1 packages, but it may have 0)",
                                                 R"(store "A", item "x": ships 1001, but has 1000 in stock)",
                                                 R"(store "A": sends 1001 packages, but its max_packages is 999)",
                                                 "metrics.units_oversold is 0, but should be 1"}));
    });
  }
}

TEST(Check, RefusesAPlanThatPointsOutsideItsBatch) {
  const Batch batch = two_lines();
  Plan plan = plan_of(batch, {{0, 'A', 2}});
  plan.shipped_lines[0].line = 7;
  EXPECT_TRUE(mentions(check_plan(batch, plan), "outside its batch"));
}

// A valid plan, written and read back, that ships x from A and leaves y.
Faults faults_after(const std::function<void(StoredPlan&)>& edit) {
  const Batch batch = two_lines();
  Plan plan = plan_of(batch, {{0, 'A', 2}});
  plan.metrics.bound = 4;
  plan.metrics.gap = 0.2;
  std::stringstream file;
  write_plan(file, batch, plan);
  StoredPlan stored = read_plan(file);
  edit(stored);
  return resolve_and_check(batch, stored).faults;
}

TEST(Check, AcceptsAPlanWithoutTheOptionalParts) {
  EXPECT_EQ(faults_after([](StoredPlan&) {}), Faults{});
  EXPECT_EQ(faults_after([](StoredPlan& plan) {
              plan.store_loads.clear();
              plan.unfulfilled[0].reason.reset();
              plan.metrics.bound.reset();
            }),
            Faults{});
}

TEST(Check, FindsEachMisstatement) {
  const std::vector<std::pair<std::string, void (*)(StoredPlan&)>> edits{
      {"cost is 5.01, but should be 5", [](StoredPlan& p) { p.shipments[0].cost += 0.01; }},
      {"metrics.cost", [](StoredPlan& p) { p.metrics.cost = std::nan(""); }},
      {"metrics.revenue", [](StoredPlan& p) { p.metrics.revenue += 1; }},
      {"metrics.profit", [](StoredPlan& p) { p.metrics.profit += 1; }},
      {"metrics.packages", [](StoredPlan& p) { p.metrics.packages = 2; }},
      {"metrics.units_ordered", [](StoredPlan& p) { p.metrics.units_ordered = 2; }},
      {"metrics.units_shipped", [](StoredPlan& p) { p.metrics.units_shipped = 3; }},
      {"metrics.fill is", [](StoredPlan& p) { p.metrics.fill = 3; }},
      {"beats metrics.bound", [](StoredPlan& p) { p.metrics.bound = 6; }},
      {"beats metrics.fill_bound", [](StoredPlan& p) { p.metrics.fill_bound = 1; }},
      {"metrics.gap", [](StoredPlan& p) { p.metrics.gap = 0; }},
      {"status is complete", [](StoredPlan& p) { p.complete = true; }},
      {"nor listed as unfulfilled", [](StoredPlan& p) { p.unfulfilled.clear(); }},
      {"more than once", [](StoredPlan& p) { p.unfulfilled.push_back(StoredUnfulfilled(p.unfulfilled[0])); }},
      {"2 listed as unfulfilled", [](StoredPlan& p) { p.unfulfilled[0].quantity = 2 * kUnit; }},
      {"a second shipment", [](StoredPlan& p) { p.shipments.push_back(StoredShipment(p.shipments[0])); }},
      {"is empty", [](StoredPlan& p) { p.shipments[0].lines = {}; }},
      {"not above 0", [](StoredPlan& p) { p.shipped_lines[0].quantity = -kUnit; }},
      {R"(no order "ghost")", [](StoredPlan& p) { p.shipments[0].order = "ghost"; }},
      {R"(no store "Z")", [](StoredPlan& p) { p.shipments[0].store = "Z"; }},
      {R"(no line "9")", [](StoredPlan& p) { p.shipped_lines[0].line = "9"; }},
      {R"(item is "y")", [](StoredPlan& p) { p.shipped_lines[0].item = "y"; }},
      {R"(store "C" has no stock of item "x")", [](StoredPlan& p) { p.shipments[0].store = "C"; }},
      {R"(method is "air")", [](StoredPlan& p) { p.shipments[0].method = "air"; }},
      {"days is 2", [](StoredPlan& p) { p.shipments[0].days = 2; }},
      {"its load", [](StoredPlan& p) { p.store_loads[0].packages = 4; }},
      {"its capacity", [](StoredPlan& p) { p.store_loads[0].max_packages = 4; }},
      {"price below 0",
       [](StoredPlan& p) {
         p.prices = StoredPrices{.stock = {{"A", "x", -1}}};
       }},
  };
  for (const auto& [fault, edit] : edits) EXPECT_TRUE(mentions(faults_after(edit), fault));
}

}  // namespace
}  // namespace domsolve

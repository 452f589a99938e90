#include <gtest/gtest.h>

#include <functional>
#include <sstream>

#include "check/shop.hpp"
#include "domsolve/check/check.hpp"
#include "domsolve/check/resolve.hpp"
#include "domsolve/formats/plan_reader.hpp"

namespace domsolve {
namespace {

Batch over_days(const std::string& keys_of_a = "", const std::string& order_keys = "") {
  return shop({{"A", "x", 2}, {"A", "x", 2, R"(, "day": 2)"}, {"B", "x", 4, R"(, "day": 1)"}},
              order("o", {line("x", 2)}, order_keys) + "," + order("p", {line("x", 2)}), keys_of_a, kDays);
}

TEST(CheckDays, StockCountsByTheDayThatItArrives) {
  EXPECT_EQ(faults_of(over_days(), {{0, 'A', 2, 0}, {1, 'A', 2, 2}}), Faults{});
  EXPECT_EQ(faults_of(over_days(), {{0, 'A', 2, 3}, {1, 'A', 2, 2}}), Faults{});
  EXPECT_EQ(faults_of(over_days(), {{0, 'A', 2, 0}, {1, 'A', 2, 1}}),
            (Faults{R"(store "A", item "x": ships 4 by day 1, but has 2 in stock)",
                    "metrics.units_oversold is 0, but should be 2"}));
  EXPECT_TRUE(mentions(faults_of(over_days(), {{0, 'B', 2, 0}}), R"(store "B" has no stock of item "x" by day 0)"));
}

TEST(CheckDays, AUnitThatSeveralDaysLackIsOversoldOnce) {
  const Batch batch = shop({{"A", "x", 1}, {"A", "x", 1, R"(, "day": 2)"}}, order("o", {line("x", 5)}), "", kDays);
  const Model units{.split = Split::units};
  EXPECT_TRUE(mentions(faults_of(batch, {{0, 'A', 4, 0}}, units), "units_oversold is 0, but should be 3"));
  EXPECT_TRUE(mentions(faults_of(batch, {{0, 'A', 2, 0}, {0, 'A', 3, 2}}, units), "ships 5 by day 3, but has 2"));
}

TEST(CheckDays, CapacitiesHoldForEachDay) {
  for (const char* key : {R"(, "max_packages": 1)", R"(, "max_units": 3)"}) {
    EXPECT_EQ(faults_of(over_days(key), {{0, 'A', 2, 2}, {1, 'A', 2, 3}}), Faults{});
    EXPECT_TRUE(mentions(faults_of(over_days(key), {{0, 'A', 2, 3}, {1, 'A', 2, 3}}), R"(store "A" on day 3: sends)"));
  }
}

TEST(CheckDays, EachDayIsAPackageAndCountsTowardsThePromise) {
  const std::vector<Sent> twice{{0, 'A', 1, 0}, {0, 'A', 1, 1}};
  EXPECT_EQ(faults_of(over_days(), twice, {.split = Split::units}), Faults{});
  EXPECT_TRUE(mentions(faults_of(over_days(), twice), "several parts"));
  EXPECT_TRUE(
      mentions(faults_of(over_days("", R"(, "max_packages": 1)"), twice, {.split = Split::units}), "2 packages"));
  EXPECT_TRUE(mentions(faults_of(over_days(R"(, "closed_days": [1])"), {{0, 'A', 2, 1}}), "sends nothing on that day"));
  EXPECT_TRUE(mentions(faults_of(over_days("", R"(, "max_days": 2)"), {{0, 'A', 2, 1}}), "no rate"));
}

TEST(CheckRules, ForbiddenStoresAndItems) {
  const auto ruled = [](const std::string& conditions) {
    return shop({{"A", "x", 1}, {"A", "y", 1}}, order("o", {line("x", 1), line("y", 1)}, R"(, "tags": ["gift"])"), "",
                R"("version": 2, "rates": [{}], "items": [{"id": "x", "tags": ["cold"]}],
                   "rules": [{"name": "no", "forbid": true, )" +
                    conditions + "}]");
  };
  EXPECT_EQ(faults_of(ruled(R"("order_tags": ["gift"])"), {{1, 'A', 1}}),
            Faults{R"(order "o" from store "A": a rule forbids the store)"});
  EXPECT_EQ(faults_of(ruled(R"("item_tags": ["cold"])"), {{0, 'A', 1}, {1, 'A', 1}}),
            Faults{R"(order "o", line "1" from store "A": a rule forbids the store)"});
}

// Parcels of 1.5 kg by air (20), and of 3.5 kg that are billed as 4 for their volume (6 * 1.5 + 1).
// Penalties: 4 units wait a day (1), ground is 2 days late (6), the rule (2 + 4 * 0.5), and 5 units are moved (50).
constexpr const char* kPlan = R"({"version": 2, "status": "partial", "model": {"objective": "cost", "split": "lines"},
  "metrics": {"cost": 35, "revenue": 0, "profit": -35, "packages": 1, "parcels": 2, "penalty": 61, "objective": 96,
              "units_ordered": 8, "units_shipped": 4, "units_oversold": 0, "fill": 4, "bound": 72, "gap": 0.25},
  "shipments": [{"order": "o", "store": "A", "day": 1, "cost": 35,
    "lines": [{"line": "1", "item": "x", "quantity": 3}, {"line": "2", "item": "y", "quantity": 1}],
    "parcels": [
      {"service": "air", "zone": "all", "kg": 1.5, "days": 2, "cost": 20, "lines": [{"line": "1", "quantity": 1}]},
      {"service": "ground", "zone": "near", "kg": 4, "days": 5, "cost": 10,
       "lines": [{"line": "1", "quantity": 2}, {"line": "2", "quantity": 1}]}]}],
  "unfulfilled": [{"order": "o", "line": "3", "item": "anvil", "quantity": 4}]})";

CheckedPlan checked_after(const std::function<void(StoredPlan&)>& edit,
                          const std::string& order_keys = R"(, "late_penalty": 3)") {
  const Batch batch = shop(
      {{"A", "x", 3}, {"A", "y", 1}, {"A", "anvil", 4}},
      order("o",
            {line("x", 3, R"(, "assigned_store": "A")"), line("y", 1, R"(, "assigned_store": "B")"),
             line("anvil", 4, R"(, "assigned_store": "A")")},
            R"(, "wait_penalty": 0.25, "move_penalty": 10, "max_days": 3)" + order_keys),
      "", kServices + R"(, "rules": [{"name": "rank", "stores": ["A"], "package_penalty": 2, "unit_penalty": 0.5}])");
  std::istringstream file(kPlan);
  StoredPlan stored = read_plan(file);
  stored.metrics.assignments = AssignmentReport{.lines = 3, .lines_moved = 2};
  stored.invalid_assignments = {{"o", "3", "A", AssignmentReport::Cause::not_allowed}};
  edit(stored);
  return resolve_and_check(batch, stored);
}

TEST(CheckParcels, AcceptsAPlanThatWasPricedByHand) {
  const auto [plan, faults] = checked_after([](StoredPlan&) {});
  EXPECT_EQ(faults, Faults{});
  EXPECT_EQ(plan.version, 2);
  EXPECT_EQ(plan.unfulfilled.at(0).reason, Reason::too_heavy);
  EXPECT_EQ(plan.metrics.assignments.value_or(AssignmentReport{}).invalid.at(0).line, 2U);
}

TEST(CheckParcels, FillsInAWeightAndDaysThatThePlanLeavesOut) {
  const auto [plan, faults] = checked_after([](StoredPlan& p) { p.parcels[1].kg = p.parcels[1].days = std::nullopt; });
  EXPECT_EQ(faults, Faults{});
  EXPECT_DOUBLE_EQ(plan.parcels.at(1).kg, 4);
  EXPECT_EQ(plan.parcels.at(1).days, 5);
}

TEST(CheckParcels, TheOrderDecidesWhichServicesMayCarry) {
  const auto as_written = [](StoredPlan&) {};
  EXPECT_TRUE(mentions(checked_after(as_written, "").faults, R"(parcel 2: service "ground" does not go there)"));
  EXPECT_TRUE(
      mentions(checked_after(as_written, R"(, "method": "air")").faults, R"(parcel 2: service "ground" does not)"));
  EXPECT_TRUE(mentions(checked_after(as_written, R"(, "method": "ground")").faults, "no service goes there"));
  EXPECT_TRUE(mentions(checked_after(as_written, R"(, "lanes": [{"store": "A"}])").faults, "goes by no service"));
}

TEST(CheckParcels, FindsEachMisstatement) {
  const std::vector<std::pair<std::string, void (*)(StoredPlan&)>> edits{
      {"parcel 2: cost is 9, but should be 10", [](StoredPlan& p) { p.parcels[1].cost = 9; }},
      {"parcel 2: kg is 3.5, but should be 4", [](StoredPlan& p) { p.parcels[1].kg = 3.5; }},
      {"parcel 2: days is 4, but should be 5", [](StoredPlan& p) { p.parcels[1].days = 4; }},
      {R"(zone is "far", but should be "near")", [](StoredPlan& p) { p.parcels[1].zone = "far"; }},
      {R"(no service "ground" with a zone "moon")", [](StoredPlan& p) { p.parcels[1].zone = "moon"; }},
      {R"(no service "owl")", [](StoredPlan& p) { p.parcels[1].service = "owl"; }},
      {R"(no line "9")", [](StoredPlan& p) { p.parcel_lines[0].line = "9"; }},
      {R"(parcel 1: too heavy for service "air")", [](StoredPlan& p) { p.parcel_lines[0].quantity = 2 * kUnit; }},
      {"parcel 1: the parcel is empty", [](StoredPlan& p) { p.parcels[0].lines = {}; }},
      {"cuts a whole unit", [](StoredPlan& p) { p.parcel_lines[0].quantity = p.parcel_lines[1].quantity = 1500; }},
      {"is not above 0", [](StoredPlan& p) { p.parcel_lines[0].quantity = 0; }},
      {R"(hold 1 less of line "1")", [](StoredPlan& p) { p.parcel_lines[1].quantity = kUnit; }},
      {R"(hold 1 more of line "3")", [](StoredPlan& p) { p.parcel_lines[2].line = "3"; }},
      {R"(hold 3 less of line "1")", [](StoredPlan& p) { p.shipments[0].parcels = {}; }},
      {"on day 1: cost is 5, but should be 35", [](StoredPlan& p) { p.shipments[0].cost = 5; }},
      {"has day 4, but the batch's horizon_days is 3", [](StoredPlan& p) { p.shipments[0].day = 4; }},
      {"has day -1", [](StoredPlan& p) { p.shipments[0].day = -1; }},
      {"metrics.parcels is 1, but should be 2", [](StoredPlan& p) { p.metrics.parcels = 1; }},
      {"metrics.penalty is 60, but should be 61", [](StoredPlan& p) { p.metrics.penalty = 60; }},
      {"metrics.objective is 35, but should be 96", [](StoredPlan& p) { p.objective = 35; }},
      {"value, 96, beats metrics.bound", [](StoredPlan& p) { p.metrics.bound = 97; }},
      {"assignments.lines is 2",
       [](StoredPlan& p) {
         p.metrics.assignments = {2, 2};
       }},
      {"assignments.lines_moved is 1",
       [](StoredPlan& p) {
         p.metrics.assignments = {3, 1};
       }},
      {"its assigned_store in metrics", [](StoredPlan& p) { p.invalid_assignments[0].store = "B"; }},
      {"assignment more than once",
       [](StoredPlan& p) {
         p.invalid_assignments.push_back({"o", "3", "A"});
       }},
      {R"(store "A" on day 2 has a price below 0)",
       [](StoredPlan& p) {
         p.prices = StoredPrices{.capacity = {{"A", 2, {0, -1}}}};
       }},
      {R"(store "A" has day 9)",
       [](StoredPlan& p) {
         p.prices = StoredPrices{.capacity = {{"A", 9}}};
       }},
  };
  for (const auto& [fault, edit] : edits) EXPECT_TRUE(mentions(checked_after(edit).faults, fault));
}

}  // namespace
}  // namespace domsolve

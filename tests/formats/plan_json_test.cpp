#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "domsolve/check/resolve.hpp"
#include "domsolve/formats/plan_csv.hpp"
#include "domsolve/formats/plan_reader.hpp"
#include "domsolve/formats/plan_writer.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/solver/pipeline/assemble.hpp"
#include "domsolve/util/parallel.hpp"
#include "formats/batch_text.hpp"

namespace domsolve {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;
using testing::StartsWith;

Batch small_batch() {
  return batch_with(
      {.stores = R"({"id": "A", "lat": 0, "lon": 0, "handling_days": 1, "max_packages": 9, "max_units": 2.5})",
       .rates = R"({"method": "air", "days": 2})",
       .order = R"("id": "o\n\"", "lat": 0, "lon": 1)",
       .lines = R"({"item": "x", "quantity": 1.5}, {"id": "b", "item": "y", "quantity": 2})"});
}

// Not a valid plan, but one with a different value in every field.
Plan full_plan() {
  Plan plan;
  plan.model = {Objective::profit, Split::units, true, Algorithm::paper, 18'446'744'073'709'551'615U};
  plan.metrics = {1.23456789, -0.0, 3, 4, 5, 6, 7, 8, 9, 10, 1.5e-7, StopReason::time_limit};
  plan.metrics.stages = {{"rounding", 11, 12, 13, 0, 14}};
  plan.metrics.store_loads = {{0, 1, 1.5}};
  plan.metrics.paper = {"Remark 1", 14, true, 15, true, "enough stock", 16};
  plan.shipments = {{0, 0, 17, {0, 1}}};
  plan.shipped_lines = {{0, 1500}};
  plan.unfulfilled = {{1, 2000, Reason::unknown_item}};
  plan.warnings = {"a \"warning\""};
  plan.prices = {{{0, 1.0 / 3, {{2000, 1e-9}}, {{0, 22}}}}, {{0, 0, {18, 19}}}, {}, {{1, 20}}, 21};
  return plan;
}

std::string written(const Plan& plan) {
  std::ostringstream output;
  write_plan(output, small_batch(), plan);
  return output.str();
}

StoredPlan plan_from(const std::string& json) {
  std::istringstream input(json);
  return read_plan(input);
}

TEST(PlanWriter, PutsEachShipmentOnALine) {
  const std::string json = written(full_plan());
  EXPECT_THAT(json, HasSubstr("\n"
                              R"(    {"order": "o\n\"", "store": "A", "cost": 17, "method": "air", "days": 3, )"
                              R"("km": 111.195, "lines": [{"line": "1", "item": "x", "quantity": 1.5}]})"
                              "\n"));
  EXPECT_THAT(json, HasSubstr("\"cost\": 1.234568,\n    \"revenue\": 0,\n"));
}

TEST(PlanJson, EveryFieldReadsBack) {
  const StoredPlan plan = plan_from(written(full_plan()));
  using testing::Optional;
  EXPECT_FALSE(plan.complete);
  EXPECT_THAT(plan.model, FieldsAre(Objective::profit, Split::units, true, Algorithm::paper, UINT64_MAX));
  const Metrics& read = plan.metrics;
  EXPECT_THAT(std::tie(read.cost, read.revenue, read.profit, read.packages, read.units_ordered, read.units_shipped,
                       read.units_oversold, read.fill, read.fill_bound, read.bound, read.gap, read.stopped_by),
              FieldsAre(1.234568, 0, 3, 4, 5, 6, 7, 8, 9, 10, 1.5e-7, StopReason::time_limit));
  EXPECT_THAT(plan.metrics.stages, ElementsAre(FieldsAre("rounding", 11, 12, 13, 0, 14)));
  EXPECT_THAT(plan.metrics.paper, Optional(FieldsAre("Remark 1", 14, true, 15, true, "enough stock", 16)));
  EXPECT_THAT(plan.store_loads, ElementsAre(FieldsAre("A", 1, 1.5, 9, 2.5)));
  EXPECT_THAT(plan.shipments,
              ElementsAre(FieldsAre("o\n\"", "A", 17, FieldsAre(0, 1), "air", 3, 111.195, 0, FieldsAre(0, 0))));
  EXPECT_THAT(plan.shipped_lines, ElementsAre(FieldsAre("1", "x", 1500)));
  EXPECT_THAT(plan.unfulfilled, ElementsAre(FieldsAre("o\n\"", "b", "y", 2000, Reason::unknown_item)));
  EXPECT_THAT(plan.warnings, ElementsAre("a \"warning\""));
  const StoredPrices prices = plan.prices.value_or(StoredPrices());
  EXPECT_THAT(prices.stock, ElementsAre(FieldsAre("A", "x", 1.0 / 3, ElementsAre(FieldsAre(2000, 1e-9)),
                                                  ElementsAre(FieldsAre("o\n\"", "1", 22)), 0)));
  EXPECT_THAT(prices.capacity, ElementsAre(FieldsAre("A", 0, ElementsAre(18, 19))));
  EXPECT_THAT(prices.shortage, ElementsAre(FieldsAre("y", 20)));
  EXPECT_EQ(prices.fill_price, 21);
}

TEST(PlanWriter, AVersion1PlanHasNoKeyOfVersion2) {
  const std::string json = written(full_plan());
  for (const char* key : {"\"day\"", "\"parcels\"", "\"penalty\"", "\n    \"objective\""}) {
    EXPECT_THAT(json, testing::Not(HasSubstr(key)));
  }
}

Batch carrier_batch() {
  return batch_with({.stores = R"({"id": "A", "package_cost": 1, "unit_cost": 0.5}, {"id": "B"})",
                     .rates = "",
                     .inventory = R"({"store": "A", "item": "x", "quantity": 9, "day": 2})",
                     .lines = R"({"item": "x", "quantity": 3, "assigned_store": "B"}, {"item": "x", "quantity": 1},
                                 {"item": "y", "quantity": 1})",
                     .more = R"(, "version": 2, "horizon_days": 2, "services": [
                       {"id": "g", "method": "slow", "zones": [{"zone": "=4"}], "prices": []},
                       {"id": "air", "zones": [{"zone": "5"}], "prices": []}])"});
}

Plan carrier_plan() {
  Plan plan{.version = 2, .metrics = {.cost = 18, .parcels = 2, .penalty = 4}};
  plan.metrics.stages = {{"assigned", 1, 2, 0, 3}};
  plan.metrics.assignments = {5, 6, {{0, AssignmentReport::Cause::over_capacity}}};
  plan.shipments = {{0, 0, 18, {0, 2}, 2, {0, 2}}};
  plan.shipped_lines = {{0, 3000}, {1, 1000}};
  plan.parcels = {{0, 0, 1.5, 4, 7, {0, 2}}, {1, 0, 2.5, 3, 8, {2, 3}}};
  plan.parcel_lines = {{0, 1000}, {1, 1000}, {0, 2000}};
  plan.unfulfilled = {{2, 1000, Reason::too_heavy}};
  plan.prices = PriceList{.stock = {{0, 9}}, .capacity = {{1, 1, {10, 11}}}};
  return plan;
}

TEST(PlanJson, EveryFieldOfVersion2ReadsBack) {
  std::ostringstream output;
  write_plan(output, carrier_batch(), carrier_plan());
  const StoredPlan plan = plan_from(output.str());
  EXPECT_THAT(std::tie(plan.version, plan.metrics.parcels, plan.metrics.penalty, plan.objective),
              FieldsAre(2, 2, 4, 22));
  EXPECT_EQ(plan.metrics.stages.at(0).penalty, 3);
  EXPECT_THAT(plan.metrics.assignments, testing::Optional(FieldsAre(5, 6, testing::IsEmpty())));
  EXPECT_THAT(plan.invalid_assignments, ElementsAre(FieldsAre("o", "1", "B", AssignmentReport::Cause::over_capacity)));
  EXPECT_THAT(std::tie(plan.shipments.at(0).day, plan.shipments.at(0).parcels), FieldsAre(2, FieldsAre(0, 2)));
  EXPECT_THAT(plan.parcels, ElementsAre(FieldsAre("g", "=4", 1.5, 4, 7, FieldsAre(0, 2), std::nullopt),
                                        FieldsAre("air", "5", 2.5, 3, 8, FieldsAre(2, 3), std::nullopt)));
  EXPECT_THAT(plan.parcel_lines.at(2), FieldsAre("1", "", 2000));
  EXPECT_EQ(plan.unfulfilled.at(0).reason, Reason::too_heavy);
  const StoredPrices prices = plan.prices.value_or(StoredPrices());
  EXPECT_EQ(prices.stock.at(0).day, 2);
  EXPECT_THAT(prices.capacity, ElementsAre(FieldsAre("B", 1, ElementsAre(10, 11))));
}

TEST(PlanJson, EveryFieldOfVersion3ReadsBack) {
  Batch batch = carrier_batch();
  Plan written = carrier_plan();
  batch.version = written.version = 3;
  batch.cartons = {{.id = "small"}, {.id = "large"}};
  written.parcels[1].carton = 1;
  written.unfulfilled[0].reason = Reason::service_cap;
  written.prices = PriceList{.caps = {{.service = 1, .price = 0.1}, {.cap = 2, .store = 1, .day = 2, .price = 3}}};
  std::ostringstream output;
  write_plan(output, batch, written);
  const StoredPlan plan = plan_from(output.str());
  EXPECT_EQ(plan.version, 3);
  EXPECT_EQ(plan.parcels.at(0).carton, std::nullopt);
  EXPECT_EQ(plan.parcels.at(1).carton, "large");
  EXPECT_EQ(plan.unfulfilled.at(0).reason, Reason::service_cap);
  EXPECT_THAT(plan.prices.value_or(StoredPrices()).caps,
              ElementsAre(FieldsAre("air", 1, std::nullopt, 0, 0.1), FieldsAre("g", 3, "B", 2, 3)));
}

TEST(PlanCsv, HasARowForEachLineOfEachParcelAndItsCostsAddUp) {
  std::ostringstream output;
  write_plan_csv(output, carrier_batch(), carrier_plan());
  EXPECT_EQ(output.str(),
            "\ufefforder,line,item,quantity,status,store,method,days,km,package_cost,line_cost,reason,"
            "day,parcel,service,zone,kg,parcel_cost\r\n"
            "o,1,x,1,shipped,A,slow,4,,16,0.5,,2,1,g,'=4,1.5,7\r\n"
            "o,2,x,1,shipped,A,slow,4,,0,0.5,,2,1,g,'=4,1.5,0\r\n"
            "o,1,x,2,shipped,A,air,3,,0,1,,2,2,air,5,2.5,8\r\n"
            "o,3,y,1,unfulfilled,,,,,,,too_heavy,,,,,,\r\n");
}

TEST(PlanJson, LineSurchargesFindTheirLinesAgain) {
  const auto faults_with = [](const PriceList::LineSurcharge& surcharge, std::size_t kept) {
    const Batch batch = small_batch();
    Plan plan = assemble_plan(batch, {}, {});
    plan.prices = PriceList{.stock = {{.line_surcharges = {surcharge}}}};
    const CheckedPlan checked = resolve_and_check(batch, plan_from(written(plan)));
    EXPECT_EQ(checked.plan.prices.value_or(PriceList()).stock.at(0).line_surcharges.size(), kept);
    return checked.faults;
  };
  EXPECT_THAT(faults_with({0, 2}, 1), ElementsAre());
  EXPECT_THAT(faults_with({0, -2}, 1), ElementsAre(HasSubstr("below 0")));
  EXPECT_THAT(faults_with({1, 2}, 0), ElementsAre(HasSubstr(R"(item is "x", but should be "y")")));
}

TEST(PlanWriter, TheGapFollowsTheWrittenBound) {
  const auto gap_of = [](double cost, double bound) {
    const Plan plan{.metrics = {.cost = cost, .bound = bound, .gap = relative_gap(cost, bound)}};
    return plan_from(written(plan)).metrics.gap.value_or(-1);
  };
  EXPECT_EQ(gap_of(46.84722002, 46.84722002), 0);
  EXPECT_EQ(gap_of(0, -1e-12), 0);
  EXPECT_NEAR(gap_of(0.0002, 0.0001004), 0.5, 1e-9);
}

TEST(PlanWriter, LongListsAreTheSameOnAnyThreads) {
  Plan plan = full_plan();
  for (int count = 1; count < 70'000; ++count) plan.shipments.push_back({0, 0, 17.0 + count, {0, 1}});
  std::string alone;
  std::string together;
  with_threads(1, [&] { alone = written(plan); });
  with_threads(4, [&] { together = written(plan); });
  EXPECT_TRUE(alone == together);
  const StoredPlan read = plan_from(together);
  ASSERT_EQ(read.shipments.size(), 70'000);
  EXPECT_TRUE(std::ranges::is_sorted(read.shipments, {}, &StoredShipment::cost));
}

// No more than another solver has to write.
constexpr const char* kBarePlan = R"({"status": "partial", "model": {"objective": "cost", "split": "lines"},
  "shipments": [{"lines": [{"line": 1, "item": 7, "quantity": 2.0}], "order": 5, "store": "A", "cost": 1}],
  "unfulfilled": [{"order": 5, "line": 2, "item": "y", "quantity": 1}],
  "metrics": {"cost": 1, "revenue": 0, "profit": -1, "packages": 1, "units_ordered": 3, "units_shipped": 2,
              "units_oversold": 0, "fill": 2, "bound": null}})";

std::string bare_plan_with(const std::string& from, const std::string& to) {
  std::string json = kBarePlan;
  return json.replace(json.find(from), from.size(), to);
}

TEST(PlanReader, TakesBarePlansAndPassesOverUnknownKeys) {
  const StoredPlan plan = plan_from(bare_plan_with(R"("order")", R"("carrier": {"cost": [9]}, "order")"));
  EXPECT_EQ(plan.shipments[0].cost, 1);
  EXPECT_THAT(plan.shipped_lines, ElementsAre(FieldsAre("1", "7", 2000)));
  EXPECT_FALSE(plan.unfulfilled[0].reason);
  EXPECT_FALSE(plan.metrics.bound);
  EXPECT_FALSE(plan.prices);
}

TEST(PlanReader, RefusalsNameThePlace) {
  const auto refuses = [](const std::string& json, const std::string& message) {
    EXPECT_THAT([&] { plan_from(json); }, testing::ThrowsMessage<InputError>(StartsWith(message)));
  };
  refuses(bare_plan_with("{", R"({"version": 4, )"), "version: 4 is newer");
  refuses(bare_plan_with("2.0", "\"two\""), "shipments[0].lines[0].quantity: expected a number");
  refuses(bare_plan_with("2.0", "1e19"), "shipments[0].lines[0].quantity: 1e19 is above the limit");
  refuses(bare_plan_with(R"("store": "A", )", ""), R"(shipments[0]: the key "store" is missing)");
  refuses(bare_plan_with(R"("cost": 1)", R"("cost": 1, "cost": 2)"), "shipments[0].cost: the key appears twice");
  refuses(bare_plan_with("\"lines\"}", "\"thirds\"}"), "model.split: expected one of");
  refuses(bare_plan_with("[{\"order\"", "[null, {\"order\""), "unfulfilled[0]: expected an object");
  refuses(BatchText().json(), R"(the key "shipments" is missing; is this a plan?)");
}

}  // namespace
}  // namespace domsolve

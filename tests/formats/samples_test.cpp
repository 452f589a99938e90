// The files of testdata/ and schemas/, against the command and an independent validator.
#include <gtest/gtest.h>

#include <fstream>
#include <set>

#include "domsolve/formats/batch_reader.hpp"
#include "domsolve/formats/plan_reader.hpp"
#include "support/process.hpp"

namespace domsolve {
namespace {

// `valid SCHEMA FILE...` uses Debian's python3-jsonschema, which another python3 on the PATH may lack.
constexpr const char* kPrelude = R"sh(set -e -o pipefail
valid() {
  /usr/bin/python3 -c 'import json, sys, jsonschema
schema, *documents = (json.load(open(name, "rb")) for name in sys.argv[1:])
for document in documents: jsonschema.validate(document, schema)' "$@"
}
)sh";

Outcome run(const std::string& script) { return Sandbox().run(kPrelude + script); }

void expect_success(const std::string& script) {
  const Outcome outcome = run(script);
  EXPECT_EQ(outcome.exit_code, 0) << script << '\n' << outcome.out << outcome.err;
}

// Each has one best plan. How the solver reached it may change, so stages and bounds are not compared.
void expect_plan(const std::string& batch, const std::string& flags, const std::string& plan) {
  expect_success("domsolve solve --strict --allow-shortage \"$TESTDATA/" + batch + "\" " + flags +
                 " -o plan.json; expected=$TESTDATA/plans/" + plan + R"sh(
    stable='{status, model, shipments, unfulfilled, totals: .metrics | {cost, revenue, fill, store_loads}}'
    diff <(jq "$stable" "$expected") <(jq "$stable" plan.json))sh");
}

TEST(Samples, Sample) { expect_plan("sample.json", "", "sample.json"); }
TEST(Samples, Shortage) { expect_plan("shortage.json", "", "shortage.json"); }
TEST(Samples, ShortageCutIntoUnits) { expect_plan("shortage.json", "--split units", "shortage-units.json"); }
TEST(Samples, ShortageForProfit) { expect_plan("shortage.json", "--objective profit", "shortage-profit.json"); }
TEST(Samples, Retailer) { expect_plan("retailer.json", "", "retailer.json"); }

TEST(Schemas, TheCommandPrintsTheFiles) {
  expect_success(R"sh(for name in batch plan; do
    domsolve schema $name | cmp - "$TESTDATA/../schemas/$name.schema.json"; done)sh");
}

TEST(Schemas, EveryKeyIsDescribed) {
  expect_success(R"sh(for name in batch plan; do
    domsolve schema $name | jq -e '[.. | .properties? // empty | .[] | has("description")] | length > 40 and all'
  done)sh");
}

TEST(Schemas, BatchesAreValid) {
  expect_success(R"sh(domsolve schema batch >schema.json
    domsolve generate --orders 20 --stores 4 >generated.json
    domsolve generate --orders 20 --stores 4 --soft-limits --kits --caps --cartons --working-days >generated_3.json
    valid schema.json generated*.json "$TESTDATA"/*.json "$TESTDATA"/v*/batch.json)sh");
}

TEST(Schemas, ABadBatchIsNot) {
  for (const std::string change : {".stores[0].lat = 91", ".orders[0].lines[0].quantity = \"two\""}) {
    const Outcome outcome = run("domsolve schema batch >schema.json; jq '" + change +
                                "' \"$TESTDATA/sample.json\" >bad.json; valid schema.json bad.json");
    EXPECT_NE(outcome.err.find("ValidationError"), std::string::npos) << change << outcome.err;
  }
}

// The published schema lets later releases add keys. Here it is closed, so that no key of today goes undescribed.
TEST(Schemas, PlansAreValid) {
  expect_success(R"sh(domsolve schema plan |
      jq 'walk(if type == "object" and has("properties") then .additionalProperties = false else . end)' >schema.json
    solve() { domsolve solve --allow-shortage "$TESTDATA/$1.json" "${@:2}" -o "plan$((++count)).json"; }
    solve retailer --prices
    solve retailer --algorithm greedy
    solve shortage --prices
    solve shortage --objective profit --split units --prices
    solve v2/batch --prices
    solve v2/batch --algorithm assigned
    solve v3/batch --prices
    solve sample --algorithm paper
    solve sample --algorithm paper --objective profit --split none
    valid schema.json plan*.json "$TESTDATA"/plans/*.json "$TESTDATA"/v*/plan.json)sh");
}

// The files of testdata/v1 are never edited: every release has to open them as they are.
TEST(Version1, TheBatchOpensWhole) {
  std::ifstream file(DOMSOLVE_SOURCE_DIR "/testdata/v1/batch.json");
  const Batch batch = read_batch(file);
  ASSERT_EQ(batch.warnings.size(), 1);
  EXPECT_TRUE(batch.warnings[0].starts_with("order with no place"));
  EXPECT_EQ(batch.stores.size(), 5);
  EXPECT_EQ(batch.rates.size(), 4);
  EXPECT_EQ(batch.stock.size(), 12);
  EXPECT_EQ(batch.orders.size(), 9);
  EXPECT_EQ(batch.lines.size(), 15);
}

TEST(Version1, ThePlanOpensWhole) {
  std::ifstream file(DOMSOLVE_SOURCE_DIR "/testdata/v1/plan.json");
  const StoredPlan plan = read_plan(file);
  EXPECT_EQ(plan.shipments.size(), 10);
  EXPECT_EQ(plan.shipped_lines.size(), 14);
  EXPECT_EQ(plan.store_loads.size(), 5);
  EXPECT_EQ(plan.metrics.fill, 30);
  EXPECT_EQ(plan.unfulfilled.at(0).reason, Reason::unknown_item);
  EXPECT_EQ(plan.metrics.bound, 79.576779);
  EXPECT_EQ(plan.metrics.stages.size(), 5);
  EXPECT_EQ(plan.prices.value_or(StoredPrices()).stock.size(), 2);
  EXPECT_EQ(plan.prices.value_or(StoredPrices()).capacity.size(), 2);
}

TEST(Version1, EverySubcommandTakesThem) {
  expect_success(R"sh(batch=$TESTDATA/v1/batch.json plan=$TESTDATA/v1/plan.json
    domsolve check "$batch" "$plan"
    domsolve explain "$batch" "$plan" --order W-2001
    domsolve report "$batch" "$plan" -o page.html
    domsolve solve --strict --allow-shortage "$batch" -o today.json
    domsolve diff "$plan" today.json)sh");
}

// The files of testdata/v2 are never edited either.
TEST(Version2, TheBatchOpensWhole) {
  std::ifstream file(DOMSOLVE_SOURCE_DIR "/testdata/v2/batch.json");
  const Batch batch = read_batch(file);
  EXPECT_EQ(batch.warnings, std::vector<std::string>());
  EXPECT_EQ(batch.horizon_days, 3);
  EXPECT_EQ(batch.stores.size(), 4);
  EXPECT_EQ(batch.services.size(), 3);
  EXPECT_EQ(batch.services.at(0).zones.size(), 4);
  EXPECT_EQ(batch.rules.size(), 3);
  EXPECT_EQ(batch.stock.size(), 11);
  EXPECT_EQ(batch.late_stock.size(), 1);
  EXPECT_EQ(batch.orders.size(), 7);
  EXPECT_EQ(batch.lines.size(), 10);
}

TEST(Version2, ThePlanOpensWhole) {
  std::ifstream file(DOMSOLVE_SOURCE_DIR "/testdata/v2/plan.json");
  const StoredPlan plan = read_plan(file);
  EXPECT_EQ(plan.version, 2);
  EXPECT_EQ(plan.shipments.size(), 7);
  EXPECT_EQ(plan.shipments.at(4).day, 3);
  EXPECT_EQ(plan.parcels.size(), 8);
  EXPECT_EQ(plan.parcel_lines.size(), 9);
  EXPECT_EQ(plan.metrics.penalty, 10);
  EXPECT_EQ(plan.objective, 145.02);
  EXPECT_EQ(plan.invalid_assignments.size(), 1);
  EXPECT_EQ(plan.unfulfilled.at(1).reason, Reason::arrives_late);
  EXPECT_EQ(plan.prices.value_or(StoredPrices()).stock.at(1).day, 2);
  EXPECT_EQ(plan.prices.value_or(StoredPrices()).capacity.size(), 1);
}

TEST(Version2, EverySubcommandTakesThem) {
  expect_success(R"sh(batch=$TESTDATA/v2/batch.json plan=$TESTDATA/v2/plan.json
    domsolve check --strict "$batch" "$plan" | grep 'the prices confirm the gap'
    domsolve explain "$batch" "$plan" --order W-3
    domsolve report "$batch" "$plan" -o page.html
    domsolve solve --strict --allow-shortage "$batch" --start "$plan" -o today.json
    domsolve diff "$plan" today.json)sh");
}

// Nor are those of testdata/v3. What its batch holds is in batch_version_3_test.cpp.
TEST(Version3, ThePlanOpensWhole) {
  std::ifstream file(DOMSOLVE_SOURCE_DIR "/testdata/v3/plan.json");
  const StoredPlan plan = read_plan(file);
  EXPECT_EQ(plan.version, 3);
  std::set<std::string> cartons;
  for (const StoredParcel& parcel : plan.parcels) cartons.insert(parcel.carton.value_or("none"));
  EXPECT_EQ(cartons, (std::set<std::string>{"box", "flat box", "mailer", "none"}));
  EXPECT_EQ(plan.unfulfilled.at(0).reason, Reason::too_heavy);
  EXPECT_EQ(plan.unfulfilled.at(1).reason, Reason::service_cap);
  EXPECT_FALSE(plan.prices.value_or(StoredPrices()).caps.empty());
}

TEST(Version3, EverySubcommandTakesThem) {
  expect_success(R"sh(batch=$TESTDATA/v3/batch.json plan=$TESTDATA/v3/plan.json
    domsolve check --strict "$batch" "$plan" | grep 'the prices'
    domsolve explain "$batch" "$plan" --order W-2
    domsolve report "$batch" "$plan" -o page.html
    domsolve solve --strict --allow-shortage "$batch" --start "$plan" -o today.json
    domsolve diff "$plan" today.json)sh");
}

}  // namespace
}  // namespace domsolve

// solve() checks its own plan, so each plan that these tests get back is valid.
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "domsolve/formats/plan_reader.hpp"
#include "domsolve/formats/plan_writer.hpp"
#include "domsolve/solver/solve.hpp"
#include "support/batches.hpp"

namespace domsolve {
namespace {

using Json = nlohmann::json;

// Each store has plenty of twelve items of 1 kg. The van takes so many parcels of 10 kg, from all stores together.
Json with_van(int stores, int parcels) {
  Json batch = Json::parse(R"({"version": 3, "services": [{"id": "van", "zones": [{"zone": "1"}],
    "prices": [{"zone": "1", "max_kg": 10, "cost": 5}]}]})");
  batch["services"][0]["caps"] = {{{"parcels", parcels}}};
  for (int item = 0; item < 12; ++item) batch["items"].push_back({{"id", item}, {"weight_kg", 1}});
  for (int store = 0; store < stores; ++store) {
    batch["stores"].push_back({{"id", store}});
    for (int item = 0; item < 12; ++item)
      batch["inventory"].push_back({{"store", store}, {"item", item}, {"quantity", 500}});
  }
  return batch;
}

Json& add_van_order(Json& batch, int lines, int quantity) {
  Json order{{"id", batch["orders"].size()}};
  for (int item = 0; item < lines; ++item) order["lines"].push_back({{"item", item}, {"quantity", quantity}});
  return batch["orders"].emplace_back(order);
}

Json& add_lorry(Json& batch) {
  return batch["services"].emplace_back(
      Json::parse(R"({"id": "lorry", "zones": [{"zone": "1"}], "prices": [{"zone": "1", "max_kg": 99, "cost": 50}]})"));
}

TEST(Caps, ALongOrderShipsWhatTheCapHasRoomFor) {
  Json batch = with_van(1, 1);
  add_van_order(batch, 12, 1);
  EXPECT_EQ(solve(batch_from(batch.dump()), {.effort = 0}).metrics.fill, 10);
}

TEST(Caps, SoDoesALineOfManyUnits) {
  Json batch = with_van(1, 19);
  add_van_order(batch, 1, 200);
  EXPECT_EQ(solve(batch_from(batch.dump()), {.model = {.split = Split::units}, .effort = 0}).metrics.fill, 190);
}

TEST(Caps, ALongOrderPassesOverAllStoresOfAFullCap) {
  Json batch = with_van(7, 1);
  add_lorry(batch)["allowed_stores"] = {6};
  batch["stores"][6]["package_cost"] = 9;
  add_van_order(batch, 1, 1);
  add_van_order(batch, 12, 1);
  EXPECT_TRUE(solve(batch_from(batch.dump()), {.model = {.algorithm = Algorithm::greedy}}).complete());
}

TEST(Caps, AStartKeepsTheCappedParcelsWhereTheyWere) {
  Json text = with_van(1, 1);
  add_lorry(text);
  add_van_order(text, 1, 1);
  add_van_order(text, 1, 1)["method"] = "van";
  const Batch batch = batch_from(text.dump());
  std::stringstream json;
  write_plan(json, batch, solve(batch, {}));
  const Start start = match_start(batch, read_plan(json));
  EXPECT_EQ(solve(batch, {.effort = 0, .start = &start}).metrics.stages.front().fill, 2);
}

}  // namespace
}  // namespace domsolve

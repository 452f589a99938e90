// The ways of routing that a replay compares with.
#include <gmock/gmock.h>

#include "domsolve/solver/solve.hpp"
#include "nights/seasons.hpp"

namespace domsolve::nights {
namespace {

Plan routed(const json& batch, const Model& model) {
  return solve(batch_from(batch.dump()), {.model = model, .threads = 1, .effort = 0});
}

TEST(Nearest, TakesTheFewestPackagesAndThenTheNearestStoreWhateverTheCost) {
  const json batch = json::parse(R"({"rates": [{"package_cost": 1}],
    "stores": [{"id": "near", "lat": 40, "lon": 0, "package_cost": 2}, {"id": "middle", "lat": 45, "lon": 0, "package_cost": 50},
               {"id": "far", "lat": 50, "lon": 0}],
    "inventory": [{"store": "near", "item": "x", "quantity": 9}, {"store": "middle", "item": "x", "quantity": 9},
                  {"store": "middle", "item": "y", "quantity": 1}, {"store": "far", "item": "x", "quantity": 9},
                  {"store": "far", "item": "y", "quantity": 9}],
    "orders": [{"id": "alone", "lat": 40, "lon": 0, "lines": [{"item": "x", "quantity": 1}]},
               {"id": "both", "lat": 40, "lon": 0, "lines": [{"item": "x", "quantity": 1}, {"item": "y", "quantity": 1}]},
               {"id": "next", "lat": 40, "lon": 0, "lines": [{"item": "x", "quantity": 1}, {"item": "y", "quantity": 1}]},
               {"id": "nowhere", "lines": [{"item": "x", "quantity": 1}]}]})");
  for (const Objective objective : {Objective::cost, Objective::profit}) {
    const Plan plan = routed(batch, {.objective = objective, .algorithm = Algorithm::nearest});
    std::vector<std::uint32_t> stores;
    for (const Shipment& shipment : plan.shipments) stores.push_back(shipment.store);
    EXPECT_THAT(stores, testing::ElementsAre(0, 1, 2, 2));
    EXPECT_EQ(plan.metrics.cost, 3 + 51 + 1 + 1);
  }
}

TEST(Assigned, KeepsTheServiceThatWasUsedIfItTakesThePackage) {
  json batch = json::parse(
      R"({"version": 3, "stores": [{"id": "A"}], "items": [{"id": "x", "weight_kg": 1}, {"id": "y", "weight_kg": 5}],
    "services": [{"id": "ground", "zones": [{"zone": "1"}], "prices": [{"zone": "1", "max_kg": 30, "cost": 5}]},
                 {"id": "air", "zones": [{"zone": "1"}], "prices": [{"zone": "1", "max_kg": 2, "cost": 20}]}],
    "inventory": [{"store": "A", "item": "x", "quantity": 9}, {"store": "A", "item": "y", "quantity": 9}], "orders": []})");
  for (const char* item : {"x", "x", "y"}) {
    const json line{{"item", item}, {"quantity", 1}, {"assigned_store", "A"}};
    add_orders(batch, {{"assigned_service", "air"}, {"lines", json::array({line})}}, 0, 0, 1);
  }
  EXPECT_EQ(routed(batch, {.algorithm = Algorithm::assigned}).metrics.cost, 20 + 20 + 5);
  const Plan best = routed(batch, {});
  EXPECT_EQ(best.metrics.cost, 15);
  EXPECT_EQ(best.metrics.stages.front().objective, 45);
  batch["services"][1]["caps"] = json::parse(R"([{"parcels": 1}])");
  EXPECT_EQ(routed(batch, {.algorithm = Algorithm::assigned}).metrics.cost, 20 + 5 + 5);
}

}  // namespace
}  // namespace domsolve::nights

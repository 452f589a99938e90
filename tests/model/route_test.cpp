#include "domsolve/model/route.hpp"

#include <gtest/gtest.h>

namespace domsolve {
namespace {

Batch coast_to_coast() {
  Batch batch;
  batch.stores.push_back({.id = "NYC", .place = Place(40.71, -74.01), .package_cost = 1, .handling_days = 1});
  batch.orders.push_back({.id = "o", .place = Place(34.05, -118.24)});
  batch.methods = {"ground", "air"};
  batch.rates.push_back({.package_cost = 4, .max_km = 500, .method = 0, .days = 2});
  batch.rates.push_back({.package_cost = 8, .method = 0, .days = 5});
  batch.rates.push_back({.package_cost = 20, .kg_cost = 2, .method = 1, .days = 1});
  batch.items.push_back({.id = "mug", .weight_kg = 1.5});
  return batch;
}

TEST(Route, TakesTheFirstRateThatFits) {
  const Batch batch = coast_to_coast();
  const Route route = find_route(batch, batch.orders[0], 0);
  ASSERT_TRUE(route);
  EXPECT_NEAR(*route.km, 3935.1, 0.5);
  EXPECT_EQ(route.package.cost, 9);
  EXPECT_EQ(delivery_days(batch, route), 6);
}

TEST(Route, ADeadlineCountsHandlingDays) {
  Batch batch = coast_to_coast();
  batch.orders[0].max_days = 2;
  const Route route = find_route(batch, batch.orders[0], 0);
  EXPECT_EQ(route.package.cost, 21);
  EXPECT_EQ(unit_charge(batch, route, {}, {.unit_cost = -1}).cost, 2);
  batch.orders[0].max_days = 1;
  EXPECT_EQ(find_route(batch, batch.orders[0], 0).refusal, Refusal::no_rate);
}

TEST(Route, NoDistanceLimitIsMetWithoutCoordinates) {
  Batch batch = coast_to_coast();
  batch.orders[0].place.reset();
  batch.orders[0].max_km = 1e6;
  EXPECT_EQ(find_route(batch, batch.orders[0], 0).refusal, Refusal::order_max_km);
}

}  // namespace
}  // namespace domsolve

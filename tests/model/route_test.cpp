#include "domsolve/model/route.hpp"

#include <gtest/gtest.h>

#include <set>

#include "domsolve/model/errors.hpp"
#include "domsolve/model/route_index.hpp"
#include "domsolve/util/random.hpp"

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

Batch two_services() {
  Batch batch;
  batch.stores.resize(2);
  batch.orders.emplace_back();
  batch.methods = {"ground", "air", "standard"};
  for (std::uint32_t name = 0; name < 2; ++name)
    batch.services.push_back({.name = name, .zones = {{}}, .zone_prices = {{}}});
  return batch;
}

std::vector<Carriage> carriages_from(Batch& batch, StoreIndex store = 0) {
  index_routes(batch);
  std::vector<Carriage> carriages;
  find_route(batch, batch.orders[0], store, 0, &carriages);
  return carriages;
}

TEST(Route, AServiceAnswersToEachOfItsMethods) {
  Batch batch = two_services();
  batch.orders[0].method = 2;
  EXPECT_TRUE(carriages_from(batch).empty());
  batch.services[1].methods = {2};
  EXPECT_EQ(carriages_from(batch).at(0).service, 1);
}

TEST(Route, AZoneRowMayBeForHomesOrForOtherAddresses) {
  Batch batch = two_services();
  batch.services[0].zones = {{.residential = true}, {}};
  batch.services[1].zones = {{.residential = false}};
  EXPECT_EQ(carriages_from(batch).size(), 2);
  EXPECT_EQ(carriages_from(batch)[0].zone, 1);
  batch.orders[0].residential = true;
  EXPECT_EQ(carriages_from(batch).size(), 1);
  EXPECT_EQ(carriages_from(batch)[0].zone, 0);
}

TEST(Route, ARuleWithServicesForbidsOnlyTheirParcels) {
  Batch batch = two_services();
  batch.tag_sets = {{0}, {1}};
  batch.items = {{.tags = 0}, {.tags = 1}};
  batch.filters = {{.excluded = {0}}};
  batch.rules = {{.item_tags = 0, .forbid = true, .services = std::vector<std::uint32_t>{1}},
                 {.filter = 0, .forbid = true, .services = std::vector<std::uint32_t>{0}}};
  const std::vector<Carriage> both = carriages_from(batch);
  ASSERT_EQ(both.size(), 2);
  EXPECT_FALSE(is_barred(batch, both[0], batch.items[0]));
  EXPECT_TRUE(is_barred(batch, both[1], batch.items[0]));
  EXPECT_FALSE(is_barred(batch, both[1], batch.items[1]));
  EXPECT_EQ(line_refusal(batch, find_route(batch, batch.orders[0], 0), {}), Refusal::none);
  EXPECT_EQ(carriages_from(batch, 1).at(0).service, 1);
}

TEST(Route, TheListsOfTagsThatAServiceBarsAreLimited) {
  Batch batch = two_services();
  const auto add_rule = [&batch] {
    batch.rules.push_back(
        {.item_tags = size32(batch.tag_sets), .forbid = true, .services = std::vector<std::uint32_t>{0}});
    batch.tag_sets.push_back({size32(batch.tag_sets)});
  };
  while (batch.rules.size() < kMostBarredTags) add_rule();
  const Carriage carriage = carriages_from(batch).at(0);
  EXPECT_TRUE(is_barred(batch, carriage, {.tags = kMostBarredTags - 1}));
  add_rule();
  EXPECT_THROW(index_routes(batch), InputError);
}

// Day by day.
double walk_working_days(const std::set<std::uint32_t>& closed, const std::set<std::uint32_t>& idle, std::uint32_t day,
                         double handling, double transit) {
  while (handling > 0) handling -= closed.contains(++day) ? 0 : 1;
  while (closed.contains(day) || idle.contains(day)) ++day;
  while (transit > 0) transit -= idle.contains(++day) ? 0 : 1;
  return day;
}

TEST(Route, WorkingDaysSkipClosedAndIdleOnesAndWaitingNeverArrivesSooner) {
  Random random(1);
  for (int trial = 0; trial < 100; ++trial) {
    Batch batch = two_services();
    std::set<std::uint32_t> closed;
    std::set<std::uint32_t> idle;
    for (std::uint32_t day = 0; day < 80; ++day) {
      if (random.chance(0.3)) idle.insert(day);
      if (!random.chance(0.3)) continue;
      closed.insert(day);
      if (day < 64) batch.stores[0].closed_days |= std::uint64_t{1} << day;
      if (day >= 64) batch.stores[0].later_closed_days.push_back(day);
    }
    const double handling = batch.stores[0].handling_days = 0.5 * random.below(12);
    const double transit = batch.services[0].zones[0].days = 0.5 * random.below(12);
    batch.services[0].idle_days.emplace(idle.begin(), idle.end());
    double last = 0;
    for (Day day = 0; day <= kLongestHorizon; ++day) {
      const double arrival = delivery_days(batch, {.day = day}, {});
      ASSERT_EQ(arrival, walk_working_days(closed, idle, day, handling, transit));
      ASSERT_GE(arrival, last);
      last = arrival;
    }
  }
}

}  // namespace
}  // namespace domsolve

#include "domsolve/model/limits.hpp"

#include <gtest/gtest.h>

#include <map>

#include "support/batches.hpp"

namespace domsolve {
namespace {

const Batch& limited_batch() {
  static const Batch batch = batch_from(R"({"version": 3, "horizon_days": 1,
    "stores": [{"id": "a", "max_units": 9, "overtime": [{"packages": 2, "penalty": 4}]}, {"id": "b"}],
    "items": [{"id": "leg", "weight_kg": 1}, {"id": "desk", "parts": [{"item": "leg", "quantity": 4}]}],
    "inventory": [{"store": "a", "item": "leg", "quantity": 5}, {"store": "a", "item": "leg", "quantity": 3, "day": 1,
                   "keep": [{"units": 5, "penalty": 0.5}, {"units": 2, "penalty": 3}]}],
    "services": [{"id": "post", "zones": [{"zone": "1"}], "prices": [{"zone": "1", "max_kg": 9, "cost": 1}],
                  "caps": [{"parcels": 7}, {"parcels": 1, "each_store": true, "penalty": 2}]}],
    "orders": [{"id": "1", "lines": [{"item": "desk", "quantity": 1}]}]})");
  return batch;
}

StockIndex row_of(std::string_view id, Day day) {
  const auto& items = limited_batch().items;
  return limited_batch().find_stock(
      0, static_cast<std::uint32_t>(std::ranges::find(items, id, &Item::id) - items.begin()), day);
}

TEST(Limits, StepsOfKeepAddUp) {
  const Limits limits(limited_batch());
  const Limit limit = limits[Limits::of_stock(row_of("leg", 1))];
  EXPECT_EQ(limit.penalty(3 * kUnit), 0);
  EXPECT_EQ(limit.penalty(6 * kUnit), 1.5);
  EXPECT_EQ(limit.penalty(8 * kUnit), 8.5);
  EXPECT_EQ(limit.added_penalty(7 * kUnit, -2 * kUnit), -4);
  EXPECT_FALSE(limits.is_soft(Limits::of_stock(row_of("leg", 0))));
}

TEST(Limits, ARowEarnsTheMostOverAllItsLoads) {
  const Limits limits(limited_batch());
  const Limit limit = limits[Limits::of_stock(row_of("leg", 1))];
  for (const double price : {0.0, 0.25, 0.5, 2.0, 3.5, 9.0}) {
    const auto earned = [&](Quantity load) { return price * to_units(load) - limit.penalty(load); };
    double most = 0;
    for (Quantity load = 0; load <= limit.most; load += kUnit) most = std::max(most, earned(load));
    EXPECT_EQ(limit.most_earned(price), most) << price;
    EXPECT_EQ(earned(limit.load_at(price)), most) << price;
    EXPECT_EQ(earned(limit.least_load_at(price)), most) << price;
  }
}

TEST(Limits, APackageUsesItsStockItsPartsItsStoreAndItsCarrier) {
  const Limits limits(limited_batch());
  const SourceIndex today = limited_batch().source(0, 0);
  const Pick desk{{row_of("desk", 0), today, kUnit}, 0};
  const CappedParcels parcels{today, 0, 2};
  std::map<std::uint32_t, std::int64_t> used;
  limits.for_each_use({&desk, 1}, {&parcels, 1},
                      [&used](LimitIndex limit, std::int64_t amount) { used[limit] += amount; });
  EXPECT_EQ(used, (decltype(used){{row_of("desk", 0), kUnit},
                                  {row_of("desk", 1), kUnit},
                                  {row_of("leg", 0), 4 * kUnit},
                                  {row_of("leg", 1), 4 * kUnit},
                                  {limits.of_source(today, Counts::packages).begin, 1},
                                  {limits.of_source(today, Counts::units).begin, kUnit},
                                  {limits.find_cap(0, 0, kNone, 0), 2},
                                  {limits.find_cap(0, 1, 0, 0), 2}}));
}

TEST(Limits, ACapIsForOneDayAndForAllItsStoresOrEach) {
  const Limits limits(limited_batch());
  const LimitIndex shared = limits.find_cap(0, 0, kNone, 1);
  EXPECT_EQ(limits.most(shared), 7);
  ASSERT_EQ(limits.source_count(shared), 2U);
  EXPECT_EQ(limits.source_of(shared, 1), limited_batch().source(1, 1));
  const LimitIndex own = limits.find_cap(0, 1, 1, 0);
  EXPECT_EQ(limits.source_count(own), 1U);
  EXPECT_EQ(limits[own].penalty(4), 6);
  EXPECT_EQ(limits[own].highest_price(), 2);
}

}  // namespace
}  // namespace domsolve

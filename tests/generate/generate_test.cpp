#include "domsolve/generate/generate.hpp"

#include <gmock/gmock.h>

#include "domsolve/check/check.hpp"
#include "domsolve/formats/batch_writer.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/solver/pipeline/assemble.hpp"
#include "support/batches.hpp"

namespace domsolve {
namespace {

std::string json_of(const Batch& batch) {
  std::ostringstream out;
  write_batch(out, batch);
  return out.str();
}

double cover_of(const Batch& batch) {
  double stock = 0;
  double demand = 0;
  for (const StockRow& row : batch.stock) stock += to_units(row.available);
  for (const Line& line : batch.lines) demand += to_units(line.quantity);
  return stock / demand;
}

TEST(Generate, ThePlantedPlanShipsEverythingAndKeepsEveryRule) {
  std::uint64_t seed = 0;
  for (const std::uint32_t stores : {1, 2, 3, 25}) {
    for (const Split plant : {Split::none, Split::lines, Split::units}) {
      for (const Trade trade : {Trade::retail, Trade::wholesale}) {
        for (const bool rules : {false, true}) {
          SCOPED_TRACE(++seed);
          Allocation planted;
          const Batch batch = generate_batch({.orders = 150,
                                              .stores = stores,
                                              .cover = 1,
                                              .plant = plant,
                                              .rules = rules,
                                              .trade = trade,
                                              .seed = seed},
                                             &planted);
          const Plan plan = assemble_plan(batch, {.split = plant}, planted);
          EXPECT_THAT(check_plan(batch, plan), testing::IsEmpty());
          EXPECT_TRUE(plan.complete());
          EXPECT_EQ(cover_of(batch), 1);
        }
      }
    }
  }
}

TEST(Generate, ABatchReadsBackAsItselfWithoutWarnings) {
  const std::string json = json_of(generate_batch({.orders = 300, .cover = 0.7, .rules = true}));
  const Batch read = batch_from(json);
  EXPECT_THAT(read.warnings, testing::IsEmpty());
  EXPECT_EQ(json_of(read), json);
}

// A benchmark's figures hold only while its batch stays the same, on every platform.
TEST(Generate, ASeedAlwaysGivesTheSameBatch) {
  const Batch batch = generate_batch({});
  EXPECT_EQ(batch.lines.size(), 2526);
  EXPECT_EQ(batch.stock.size(), 962);
  EXPECT_EQ(batch.orders.back().place->lat(), 33.7755);
  EXPECT_EQ(batch.lines.back().price, 12.53);
  EXPECT_NE(json_of(generate_batch({.seed = 2})), json_of(batch));
}

TEST(Generate, FollowsItsSettings) {
  const Batch batch = generate_batch({.orders = 5000, .stores = 7, .items = 300, .mean_lines = 4, .cover = 0.8});
  EXPECT_EQ(batch.orders.size(), 5000);
  EXPECT_EQ(batch.stores.size(), 7);
  EXPECT_EQ(batch.items.size(), 300);
  EXPECT_NEAR(batch.lines.size() / 5000.0, 4, 0.15);
  EXPECT_NEAR(cover_of(batch), 0.8, 0.02);
  EXPECT_NEAR(cover_of(generate_batch({.orders = 20'000})), 2.2, 0.3);
  EXPECT_EQ(generate_batch({.orders = 50, .mean_lines = 1}).lines.size(), 50);
  EXPECT_THAT(generate_batch({.orders = 0}).orders, testing::IsEmpty());
}

TEST(Generate, WholesaleHasLongOrdersAndLargeQuantities) {
  const Batch batch = generate_batch({.orders = 500, .trade = Trade::wholesale});
  EXPECT_GT(std::ranges::max(batch.orders, {}, [](const Order& order) { return order.lines.size(); }).lines.size(),
            150);
  EXPECT_GT(std::ranges::max(batch.lines, {}, &Line::quantity).quantity, 200 * kUnit);
}

TEST(Generate, StockStaysSparseInALargeChain) {
  const Batch batch = generate_batch({.orders = 10'000, .stores = 2000, .items = 200'000});
  EXPECT_LT(batch.stock.size(), 10 * batch.items.size());
}

TEST(Generate, RefusesSettingsOutOfRange) {
  EXPECT_THROW(generate_batch({.stores = 0}), InputError);
  EXPECT_THROW(generate_batch({.items = 0}), InputError);
  EXPECT_THROW(generate_batch({.mean_lines = 0.5}), InputError);
  EXPECT_THROW(generate_batch({.cover = -1}), InputError);
  EXPECT_THROW(generate_batch({.orders = 90'000'000}), InputError);
}

}  // namespace
}  // namespace domsolve

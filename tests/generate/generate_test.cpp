#include "domsolve/generate/generate.hpp"

#include <gmock/gmock.h>

#include <set>

#include "domsolve/check/check.hpp"
#include "domsolve/formats/batch_writer.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/model/route.hpp"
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

GenerateSettings with_everything(Tariff tariff, std::uint32_t orders = 300) {
  return {.orders = orders,
          .rules = true,
          .replace = 0.1,
          .tariff = tariff,
          .horizon_days = 4,
          .soft_rules = true,
          .assigned = true,
          .move_penalty = 0.5};
}

std::multiset<std::string> rows_of(const std::string& json) {
  std::multiset<std::string> rows;
  std::istringstream lines(json);
  for (std::string row; std::getline(lines, row);) rows.insert(row.substr(0, row.find_last_not_of(',') + 1));
  return rows;
}

std::uint64_t fingerprint(const std::string& text) {
  std::uint64_t hash = 0;
  for (const char letter : text) hash = hash * 1'000'003 + static_cast<unsigned char>(letter);
  return hash;
}

TEST(Generate, KeepsItsBytes) {
  EXPECT_EQ(fingerprint(json_of(generate_batch({.plant = Split::units, .rules = true}))), 6210592763025404011U);
  const Batch batch = generate_batch(with_everything(Tariff::postcodes));
  EXPECT_EQ(batch.services[0].zones.size(), 3230);
  EXPECT_EQ(batch.address(batch.orders.back().address).postcode, "85248");
  EXPECT_EQ(batch.items.back().volume_l, 1.04);
}

TEST(Generate, ThePlantedPlanOutlastsEveryOption) {
  std::uint64_t seed = 0;
  for (const std::uint32_t stores : {1, 3, 25}) {
    for (const Split plant : {Split::none, Split::lines, Split::units}) {
      for (const Tariff tariff : {Tariff::none, Tariff::distance, Tariff::postcodes}) {
        SCOPED_TRACE(++seed);
        GenerateSettings settings = with_everything(tariff, 60);
        settings.stores = stores;
        settings.cover = 1;
        settings.plant = plant;
        settings.rules = seed % 2 == 0;
        settings.horizon_days = static_cast<Day>(seed % 4 * 2);
        settings.seed = seed;
        Allocation planted;
        const Batch batch = generate_batch(settings, &planted);
        const Plan plan = assemble_plan(batch, {.split = plant}, planted);
        EXPECT_THAT(check_plan(batch, plan), testing::IsEmpty());
        EXPECT_TRUE(plan.complete());
      }
    }
  }
}

TEST(Generate, AVersion2BatchReadsBackAsItselfWithoutWarnings) {
  for (const Tariff tariff : {Tariff::none, Tariff::distance, Tariff::postcodes}) {
    const Batch batch = generate_batch(with_everything(tariff));
    const std::string json = json_of(batch);
    const Batch read = batch_from(json);
    EXPECT_EQ(read.version, 2);
    EXPECT_THAT(read.warnings, testing::IsEmpty());
    // Reading numbers the zones in the order of the chart, which moves their prices about.
    EXPECT_TRUE(rows_of(json_of(read)) == rows_of(json));
    EXPECT_TRUE(std::ranges::equal(read.stock, batch.stock, [](const StockRow& a, const StockRow& b) {
      return std::tie(a.available, a.held_back, a.day, a.later) == std::tie(b.available, b.held_back, b.day, b.later);
    }));
  }
}

GenerateSettings with_version_3(std::uint64_t seed) {
  GenerateSettings settings = with_everything(Tariff::none, 120);
  settings.soft_limits = settings.kits = settings.caps = settings.cartons = settings.working_days = true;
  settings.seed = seed;
  return settings;
}

TEST(Generate, AVersion3BatchReadsBackAsItselfWithoutWarnings) {
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const Batch batch = generate_batch(with_version_3(seed));
    const std::string json = json_of(batch);
    const Batch read = batch_from(json);
    EXPECT_EQ(read.version, 3);
    EXPECT_THAT(read.warnings, testing::IsEmpty());
    EXPECT_EQ(json_of(read), json);
    EXPECT_TRUE(std::ranges::equal(read.stock, batch.stock, [](const StockRow& a, const StockRow& b) {
      return std::tie(a.available, a.held_back, a.unit_cost, a.day, a.later, a.keep) ==
             std::tie(b.available, b.held_back, b.unit_cost, b.day, b.later, b.keep);
    }));
  }
}

TEST(Generate, EachFlagOfVersion3AddsItsKeyAndLeavesTheOrders) {
  const std::string plain = json_of(generate_batch({.orders = 50}));
  const auto last_lines = [](const std::string& json) { return json.substr(json.rfind("\"lines\"")); };
  for (const auto& [flag, key] : {std::pair(&GenerateSettings::soft_limits, "\"overtime\""),
                                  {&GenerateSettings::kits, "\"parts\""},
                                  {&GenerateSettings::caps, "\"caps\""},
                                  {&GenerateSettings::cartons, "\"size_rules\""},
                                  {&GenerateSettings::working_days, "\"idle_days\""}}) {
    GenerateSettings settings{.orders = 50};
    settings.*flag = true;
    const std::string json = json_of(generate_batch(settings));
    EXPECT_THAT(json, testing::AllOf(testing::HasSubstr("\"version\": 3"), testing::HasSubstr(key)));
    EXPECT_EQ(last_lines(json), last_lines(plain));
  }
}

TEST(Generate, ThePlantedPlanOutlastsVersion3) {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    SCOPED_TRACE(seed);
    GenerateSettings settings = with_version_3(seed);
    settings.cover = 1;
    settings.stores = seed % 3 == 0 ? 1 : 12;
    settings.caps = false;  // which parcels get a hard cap's places is for the solver to say
    Allocation planted;
    const Batch batch = generate_batch(settings, &planted);
    const Plan plan = assemble_plan(batch, {}, planted);
    EXPECT_THAT(check_plan(batch, plan), testing::IsEmpty());
    EXPECT_TRUE(plan.complete());
  }
}

TEST(Generate, ThePostcodeChartFollowsDistance) {
  const Batch by_km = generate_batch({.orders = 100, .tariff = Tariff::distance});
  const Batch by_chart = generate_batch({.orders = 100, .tariff = Tariff::postcodes});
  const auto zone = [](const Batch& batch, OrderIndex order, StoreIndex store) {
    std::vector<Carriage> carriages;
    find_route(batch, batch.orders[order], store, 0, &carriages);
    EXPECT_EQ(carriages.size(), 3);
    return batch.services[0].zones[carriages.at(0).zone].zone;
  };
  for (OrderIndex order = 0; order < by_km.orders.size(); ++order) {
    const StoreIndex store = order % size32(by_km.stores);
    EXPECT_NEAR(zone(by_chart, order, store), zone(by_km, order, store), 1);
  }
}

TEST(Generate, AssignedStoresHaveTheStock) {
  const Batch batch = generate_batch({.assigned = true});
  std::vector<Quantity> drawn(batch.stock.size());
  std::size_t assigned = 0;
  for (const Line& line : batch.lines) {
    if (line.assigned_store == kNone) continue;
    ++assigned;
    const StockIndex stock = batch.find_stock(line.assigned_store, line.item);
    EXPECT_LE(drawn.at(stock) += line.quantity, batch.stock[stock].available);
  }
  EXPECT_GT(assigned, batch.lines.size() * 95 / 100);
}

TEST(Generate, ReplacesJustThatShareOfOrders) {
  const Batch before = generate_batch({});
  const Batch after = generate_batch({.replace = 0.02});
  std::size_t kept = 0;
  for (OrderIndex order = 0; order < before.orders.size(); ++order) {
    if (before.orders[order].id != after.orders[order].id) continue;
    ++kept;
    EXPECT_TRUE(std::ranges::equal(slice(before.lines, before.orders[order].lines),
                                   slice(after.lines, after.orders[order].lines), {}, &Line::item, &Line::item));
  }
  EXPECT_EQ(kept, 980);
  EXPECT_EQ(after.version, 1);
  EXPECT_NEAR(cover_of(after), cover_of(before), 0.02);
}

TEST(Generate, RefusesSettingsOutOfRange) {
  EXPECT_THROW(generate_batch({.replace = 1.5}), InputError);
  EXPECT_THROW(generate_batch({.horizon_days = 61}), InputError);
  EXPECT_THROW(generate_batch({.move_penalty = -1}), InputError);
  EXPECT_THROW(generate_batch({.stores = 0}), InputError);
  EXPECT_THROW(generate_batch({.items = 0}), InputError);
  EXPECT_THROW(generate_batch({.mean_lines = 0.5}), InputError);
  EXPECT_THROW(generate_batch({.cover = -1}), InputError);
  EXPECT_THROW(generate_batch({.orders = 90'000'000}), InputError);
}

}  // namespace
}  // namespace domsolve

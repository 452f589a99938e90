#include "domsolve/packing/packer.hpp"

#include <gtest/gtest.h>

#include "packing/packages.hpp"

namespace domsolve::packing_tests {
namespace {

double floor_of(const Package& package) { return Packer(package.batch).floor(package.carriages, package.contents); }

double value_of(const LineFloors& floors, std::span<const Content> contents) {
  double least = kInfinity;
  for (std::size_t piece = 0; piece < floors.fixed.size(); ++piece) {
    double sum = floors.fixed[piece];
    for (std::size_t index = 0; index < contents.size(); ++index) {
      const double per_unit = floors.per_unit[piece * contents.size() + index];
      EXPECT_GE(std::min(per_unit, floors.fixed[piece]), 0);
      if (contents[index].quantity > 0) sum += per_unit * to_units(contents[index].quantity);
    }
    least = std::min(least, sum);
  }
  return least;
}

// That the linear floors of the whole package are under `total` for this part of it.
void expect_floors_under(Packer& packer, const Package& package, std::span<const Content> part, double total) {
  for (const double share : {0.0, 0.3, 1.0, 50.0}) {
    EXPECT_LE(value_of(packer.line_floors(package.carriages, package.contents, share), part), total);
  }
}

// Returns the total, having checked all that holds of any package.
double checked_total(const Package& package) {
  Packer packer(package.batch);
  const double total = packer.total(package.carriages, package.contents);
  const double floor = packer.floor(package.carriages, package.contents);
  EXPECT_LE(floor, total);
  expect_floors_under(packer, package, package.contents, total);
  const Packing* packing = packer.pack(package.carriages, package.contents);
  EXPECT_EQ(packing != nullptr, std::ranges::all_of(package.contents, [&](const Content& content) {
              return can_carry(package.batch, package.carriages, package.batch.lines[content.line]);
            }));
  EXPECT_EQ(packing != nullptr, floor < kInfinity);
  if (packing != nullptr) expect_valid(package, package.contents, *packing, total);
  return total;
}

TEST(Packing, SmallContentsGetTheBestPacking) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    const Package package = seed % 7 == 0 ? random_package(seed, 1, 60) : random_package(seed, 4 + seed % 5 / 4, 2);
    expect_same(checked_total(package), EveryPacking(package).best(package.contents));
    EXPECT_EQ(floor_of(package), Packer(package.batch).total(package.carriages, package.contents));
  }
}

// The order's own table is the reference here, and the test above holds it against brute force.
TEST(Packing, TheBestPackingOfLargerContentsLiesBetweenFloorAndTotal) {
  double totals = 0;
  double floors = 0;
  int count = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    Package package = seed % 3 == 0 ? random_package(seed, 2, 40) : random_package(seed, 7, 4);
    if (!packs_exactly(package.batch, package.batch.orders[0])) continue;
    const double best = floor_of(package);
    const double total = checked_total(package.lengthen());
    const double floor = floor_of(package);
    EXPECT_LE(floor, best * (1 + 1e-12));
    EXPECT_GE(total, best * (1 - 1e-12));
    if (floor == total) continue;
    totals += total / best;
    floors += floor / best;
    ++count;
  }
  EXPECT_GT(count, 20);
  EXPECT_LT(totals / count, 1.05);
  EXPECT_GT(floors / count, 0.85);
}

TEST(Packing, LinearFloorsAreUnderEveryPartOfTheContents) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    const Package package = random_package(seed, 3, 5);
    Packer packer(package.batch);
    for (const std::vector<Content>& part : entries_of(random_portions(package, seed))) {
      if (std::ranges::max(part, {}, &Content::quantity).quantity == 0) continue;
      expect_floors_under(packer, package, part, packer.total(package.carriages, part));
    }
  }
}

TEST(Packing, LargeContentsAreValidAndNearTheirFloor) {
  double ratios = 0;
  int count = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const Package package = random_package(seed, seed % 3 == 0 ? 40 : 4, seed % 3 == 1 ? 1'000'000 : 20);
    if (const double total = checked_total(package); total < kInfinity) {
      ratios += floor_of(package) / total;
      ++count;
    }
  }
  EXPECT_GT(ratios / count, 0.9);
}

TEST(Packing, ATableHoldsTheTotalAndFloorOfEachChoice) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Package package = seed % 7 == 0 ? random_package(seed, 3, 200) : random_package(seed, 5, 3);
    if (seed % 5 == 0) package.lengthen();
    const std::vector<Portion> portions = random_portions(package, seed);
    const auto entries = entries_of(portions);
    Packer packer(package.batch);
    std::vector<double> totals(entries.size());
    std::vector<double> floors(entries.size());
    packer.tabulate(package.carriages, portions, totals, floors);
    const std::int64_t first_work = packer.take_work();
    packer.tabulate(std::span(package.carriages).first(1), portions, totals, floors);
    packer.take_work();
    const bool equal = packer.tabulate(package.carriages, portions, totals, floors);
    EXPECT_EQ(equal, totals == floors);
    EXPECT_EQ(packer.take_work(), first_work) << "work must not depend on what a thread did before";
    for (std::size_t entry = 0; entry < entries.size(); ++entry) {
      EXPECT_EQ(totals[entry], packer.total(package.carriages, entries[entry]));
      EXPECT_EQ(floors[entry], packer.floor(package.carriages, entries[entry]));
    }
  }
}

TEST(Packing, AMillionUnitsAreAFewKindsOfParcel) {
  Package package;
  package.add_service({{1, 5}, {10, 12}, {30, 20}});
  package.add_line(1'000'000 * kUnit, 0.7);
  // 42 fit the largest band, which leaves 22 for one more.
  EXPECT_EQ(checked_total(package.route()), 23'810 * 20);
  EXPECT_EQ(floor_of(package), 23'810 * 20);
  EXPECT_LE(Packer(package.batch).pack(package.carriages, package.contents)->parcels.size(), 2);
}

// More than 64, so that they take several words of bits.
TEST(Packing, TheBestOfManyCartonsIsFound) {
  for (std::uint64_t seed = 1; seed < 12; seed += 2) {
    SCOPED_TRACE(seed);
    Package package = random_package(seed, 3, 2);
    Random random(seed);
    while (package.batch.cartons.size() < 150) {
      package.add_carton({20.0 + random.below(20), 12.0 + random.below(8), 4.0 + random.below(8)},
                         0.01 * random.below(90));
    }
    expect_same(checked_total(package.route()), EveryPacking(package).best(package.contents));
  }
}

TEST(Packing, AFractionIsCutAtAnyThousandth) {
  Package package;
  package.add_service({{1, 3}, {10, 8}});
  package.add_line(2600, 8);
  EXPECT_EQ(checked_total(package.route()), 8 + 8 + 3);
  EXPECT_EQ(floor_of(package), 19);
}

TEST(Packing, WholeUnitsOfAFractionalLineHaveASize) {
  Package package;
  package.add_service({{2, 5}});
  package.add_carton({20, 20, 20});
  package.add_line(2500, 2, 1).size_cm = {100, 5, 2};
  // Two parcels have room for exactly one unit each, which is too long for the carton.
  EXPECT_EQ(checked_total(package.route()), 15);
  EXPECT_LE(floor_of(package), 15);
}

TEST(Packing, NoPriceDependsOnTheOrderOfASum) {
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Package package;
    Service& service = package.add_service({{2, 5}});
    // The edge is that of a band, a size rule or a carton.
    if (seed % 3 == 0) service.zone_prices[0].bands = {{1, 5}, {2, 6}};
    if (seed % 3 == 1) service.size_rules = {{.kg = 1, .fee = 1}};
    if (seed % 3 == 2) package.add_carton({9, 9, 9}).max_kg = 1;
    std::uint32_t left = 1'000'001;
    double sum = 0;
    for (std::uint32_t lines = 1 + random.below(9); lines > 0; --lines) {
      const std::uint32_t mg = lines == 1 ? left : random.below(left / 2);
      sum += package.add_line(kUnit, mg / 1e6).weight_kg;
      left -= mg;
    }
    EXPECT_LE(checked_total(package.route()), 10);
    if (sum <= 1 + 1e-6) {
      EXPECT_EQ(floor_of(package), 5);
    }
  }
}

TEST(Packing, OfTwoServicesAtOnePriceTheFasterIsUsed) {
  Package package;
  package.add_service({{5, 7}}).zones[0].days = 3;
  package.add_service({{5, 7}});
  package.add_line(kUnit, 1);
  package.route();
  EXPECT_EQ(Packer(package.batch).pack(package.carriages, package.contents)->parcels[0].carriage, 1);
}

TEST(Packing, RowsOfOneZoneHaveTheSamePrices) {
  Package package;
  package.add_service({{5, 7}}).zones = {{.days = 1}, {.days = 2}, {.parcel_cost = 1}, {.fee = 1}};
  package.add_service({{5, 7}}).caps = {{}};
  const Carriage first;
  const auto same_as_first = [&](Carriage other) { return same_prices(package.batch, {&first, 1}, {&other, 1}); };
  EXPECT_TRUE(same_as_first({.zone = 1}));
  for (const Carriage other :
       {Carriage{.service = 1}, {.zone = 2}, {.zone = 3}, {.late_penalty = 2}, {.shelf = 1}, {.barred = 1}}) {
    EXPECT_FALSE(same_as_first(other));
  }
}

}  // namespace
}  // namespace domsolve::packing_tests

#include "domsolve/packing/packer.hpp"

#include <gtest/gtest.h>

#include <map>

#include "domsolve/util/random.hpp"

namespace domsolve {
namespace {

// One package, and the services that may carry it.
struct Package {
  Batch batch;
  std::vector<Carriage> carriages;
  std::vector<Content> contents;

  void add_service(std::vector<Band> bands, double kg_per_l = 0, double late_penalty = 0) {
    carriages.push_back({size32(batch.services), 0, late_penalty});
    batch.services.push_back({.kg_per_l = kg_per_l, .zones = {{}}, .zone_prices = {{"z", std::move(bands)}}});
  }
  void add_line(Quantity quantity, double kg, double litres = 0) {
    contents.push_back({size32(batch.lines), quantity});
    batch.lines.push_back({.item = size32(batch.items), .quantity = quantity});
    batch.items.push_back({.weight_kg = kg, .volume_l = litres});
  }
  [[nodiscard]] std::pair<double, double> weigh(std::span<const Content> some) const {
    std::pair<double, double> sums;
    for (const Content& content : some) {
      const Item& item = batch.items[batch.lines[content.line].item];
      sums.first += item.weight_kg * to_units(content.quantity);
      sums.second += item.volume_l * to_units(content.quantity);
    }
    return sums;
  }
};

Package random_package(Random& random, std::uint32_t most_lines, std::uint32_t most_steps) {
  Package package;
  for (std::uint32_t count = 1 + random.below(3); count > 0; --count) {
    std::vector<Band> bands;
    Band band{0, static_cast<double>(random.below(8))};
    for (std::uint32_t rows = random.below(9); rows > 0; --rows) {
      bands.push_back(band);
      band = bands.back() = {band.max_kg + 0.5 * (1 + random.below(8)), band.cost + 0.01 * (1 + random.below(500))};
    }
    package.add_service(bands, random.chance(0.5) ? 0.1 * (1 + random.below(3)) : 0, random.chance(0.2) ? 1.5 : 0);
    package.batch.services.back().surcharge = random.chance(0.5) ? 0.16 : 0;
    package.batch.services.back().parcel_cost = random.below(2);
    package.batch.services.back().zones[0].parcel_cost = random.below(2);
  }
  for (std::uint32_t count = 1 + random.below(most_lines); count > 0; --count) {
    const Quantity step = random.chance(0.15) ? 1 : kUnit;
    const double scale = random.chance(0.1) ? 0 : (random.chance(0.5) ? 1 : 0.1) / to_units(step);
    package.add_line(step * (1 + random.below(most_steps)), scale * 0.1 * random.below(60), scale * random.below(30));
  }
  return package;
}

// Tries every first parcel.
class EveryPacking {
 public:
  explicit EveryPacking(const Package& package) : package_(package) {}

  double best(const std::vector<Content>& contents) {
    std::vector<Quantity> key;
    key.reserve(contents.size());
    for (const Content& content : contents) key.push_back(content.quantity);
    if (std::ranges::max(key) == 0) return 0;
    if (known_.contains(key)) return known_[key];
    std::vector<Content> parcel = contents;
    std::vector<Content> rest = contents;
    for (Content& content : parcel) content.quantity = 0;
    double least = kInfinity;
    while (move_one_more(rest, parcel)) {
      if (const double total = one_parcel(parcel); total < least) least = std::min(least, total + best(rest));
    }
    return known_[key] = least;
  }

 private:
  bool move_one_more(std::vector<Content>& rest, std::vector<Content>& parcel) const {
    for (std::size_t index = 0; index < rest.size(); ++index) {
      const bool any_left = rest[index].quantity > 0;
      const Quantity moved = any_left ? package_.batch.lines[rest[index].line].step() : -parcel[index].quantity;
      parcel[index].quantity += moved;
      rest[index].quantity -= moved;
      if (any_left) return true;
    }
    return false;
  }

  [[nodiscard]] double one_parcel(const std::vector<Content>& parcel) const {
    const auto [kg, litres] = package_.weigh(parcel);
    double least = kInfinity;
    for (const Carriage& carriage : package_.carriages) {
      const Service& service = package_.batch.services[carriage.service];
      for (const Band& band : service.zone_prices[0].bands) {
        if (std::max(kg, litres * service.kg_per_l) > band.max_kg + 1e-6) continue;
        least = std::min(least, band.cost * (1 + service.surcharge) + service.parcel_cost +
                                    service.zones[0].parcel_cost + carriage.late_penalty);
      }
    }
    return least;
  }

  const Package& package_;
  std::map<std::vector<Quantity>, double> known_;
};

void expect_same(double a, double b) {
  EXPECT_TRUE(a == b || std::abs(a - b) <= 1e-12 * std::min(a, b)) << a << " " << b;
}

// Returns the total, having checked all that holds of any package.
double checked_total(const Package& package) {
  Packer packer(package.batch);
  const double total = packer.total(package.carriages, package.contents);
  const double floor = packer.floor(package.carriages, package.contents);
  EXPECT_LE(floor, total);
  const auto [all_kg, all_litres] = package.weigh(package.contents);
  for (const double scale : {0.0, 0.3, 1.0, 50.0}) {
    const LinearFloor line = packer.linear_floor(package.carriages, scale * all_kg, scale * all_litres);
    EXPECT_GE(std::min({line.fixed, line.per_kg, line.per_litre}), 0);
    EXPECT_LE(line.fixed + line.per_kg * all_kg + line.per_litre * all_litres, total);
  }
  const Packing* packing = packer.pack(package.carriages, package.contents);
  EXPECT_EQ(packing != nullptr, std::ranges::all_of(package.batch.lines, [&](const Line& line) {
              return can_carry(package.batch, package.carriages, line);
            }));
  EXPECT_EQ(packing != nullptr, floor < kInfinity);
  if (packing == nullptr) return total;

  std::map<LineIndex, Quantity> packed;
  double billed = 0;
  for (const Packing::Parcel& parcel : packing->parcels) {
    std::vector<Content> held(packing->contents.begin() + parcel.contents.begin,
                              packing->contents.begin() + parcel.contents.end);
    EXPECT_TRUE(!held.empty() && parcel.copies > 0 && std::ranges::is_sorted(held, {}, &Content::line));
    for (const Content& content : held) {
      EXPECT_TRUE(content.quantity > 0 && content.quantity % package.batch.lines[content.line].step() == 0);
      packed[content.line] += parcel.copies * content.quantity;
    }
    for (int direction = 0; direction < 2; ++direction, std::ranges::reverse(held)) {
      const auto [kg, litres] = package.weigh(held);
      const auto bill = bill_parcel(package.batch, package.carriages[parcel.carriage], kg, litres);
      EXPECT_TRUE(bill && bill->band == parcel.bill.band && bill->charge.total() == parcel.bill.charge.total());
    }
    billed += static_cast<double>(parcel.copies) * parcel.bill.charge.total();
  }
  for (const Content& content : package.contents) EXPECT_EQ(packed[content.line], content.quantity);
  expect_same(billed, total);
  expect_same(packing->charge.total(), total);
  return total;
}

double floor_of(const Package& package) { return Packer(package.batch).floor(package.carriages, package.contents); }

TEST(Packing, SmallContentsGetTheBestPacking) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Package package = seed % 3 == 0 ? random_package(random, 1, 150) : random_package(random, 4, 4);
    expect_same(checked_total(package), EveryPacking(package).best(package.contents));
    EXPECT_EQ(floor_of(package), Packer(package.batch).total(package.carriages, package.contents));
  }
}

TEST(Packing, TheBestPackingOfLargerContentsLiesBetweenFloorAndTotal) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Package package = random_package(random, 1, 1);
    for (const Quantity units : {8, 8, 10}) package.add_line(units * kUnit, 0.1 * random.below(40), random.below(20));
    const double best = EveryPacking(package).best(package.contents);
    EXPECT_LE(floor_of(package), best * (1 + 1e-12));
    EXPECT_LE(checked_total(package), 1.2 * best);
  }
}

TEST(Packing, LargeContentsAreValidAndNearTheirFloor) {
  double ratios = 0;
  int count = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Package package = random_package(random, seed % 2 == 0 ? 4 : 60, seed % 4 == 0 ? 1'000'000 : 20);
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
    Random random(seed);
    const Package package = random_package(random, 3, seed % 10 == 0 ? 40 : 4);
    std::vector<Portion> portions;
    std::size_t entries = 1;
    for (const Line& line : package.batch.lines) {
      const auto steps = static_cast<std::uint32_t>(line.quantity / line.step());
      portions.push_back(steps < 5 && random.chance(0.5) ? Portion{size32(portions), line.step(), steps}
                                                         : Portion{size32(portions), line.quantity, 1});
      entries *= portions.back().steps + 1;
    }
    Packer packer(package.batch);
    std::vector<double> totals(entries);
    std::vector<double> floors(entries);
    packer.tabulate(package.carriages, portions, totals, floors);
    const std::int64_t first_work = packer.take_work();
    packer.tabulate(std::span(package.carriages).first(1), portions, totals, floors);
    packer.take_work();
    const bool equal = packer.tabulate(package.carriages, portions, totals, floors);
    EXPECT_EQ(equal, totals == floors);
    EXPECT_EQ(packer.take_work(), first_work) << "work must not depend on what a thread did before";
    for (std::size_t entry = 0; entry < entries; ++entry) {
      std::vector<Content> contents;
      std::size_t counts = entry;
      for (const Portion& portion : portions) {
        const auto count = static_cast<Quantity>(counts % (portion.steps + 1));
        if (count > 0) contents.push_back({portion.line, count * portion.step});
        counts /= portion.steps + 1;
      }
      expect_same(totals[entry], packer.total(package.carriages, contents));
      expect_same(floors[entry], packer.floor(package.carriages, contents));
    }
  }
}

TEST(Packing, AMillionUnitsAreAFewKindsOfParcel) {
  Package package;
  package.add_service({{1, 5}, {10, 12}, {30, 20}});
  package.add_line(1'000'000 * kUnit, 0.7);
  // 42 fit the largest band, which leaves 22 for one more.
  EXPECT_EQ(checked_total(package), 23'810 * 20);
  EXPECT_EQ(floor_of(package), 23'810 * 20);
  EXPECT_LE(Packer(package.batch).pack(package.carriages, package.contents)->parcels.size(), 2);
}

TEST(Packing, AFractionIsCutAtAnyThousandth) {
  Package package;
  package.add_service({{1, 3}, {10, 8}});
  package.add_line(2600, 8);
  EXPECT_EQ(checked_total(package), 8 + 8 + 3);
  EXPECT_EQ(floor_of(package), 19);
}

TEST(Packing, NoPriceDependsOnTheOrderOfASum) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Package package;
    package.add_service({{1, 5}, {2, 6}});
    std::uint32_t left = 1'000'001;
    for (std::uint32_t lines = 1 + random.below(20); lines > 0; --lines) {
      const std::uint32_t mg = lines == 1 ? left : random.below(left / 2);
      package.add_line(kUnit, mg / 1e6);
      left -= mg;
    }
    EXPECT_LE(checked_total(package), 10);
    if (package.weigh(package.contents).first <= 1 + 1e-6) {
      EXPECT_EQ(floor_of(package), 5);
    }
  }
}

TEST(Packing, OfTwoServicesAtOnePriceTheFasterIsUsed) {
  Package package;
  package.add_service({{5, 7}});
  package.add_service({{5, 7}});
  package.batch.services[0].zones[0].days = 3;
  package.add_line(kUnit, 1);
  EXPECT_EQ(Packer(package.batch).pack(package.carriages, package.contents)->parcels[0].carriage, 1);
}

TEST(Packing, RowsOfOneZoneHaveTheSamePrices) {
  Package package;
  package.add_service({{5, 7}});
  package.batch.services[0].zones = {{.days = 1}, {.days = 2}, {.parcel_cost = 1}};
  const auto same_as_first = [&](Carriage other) { return same_prices(package.batch, package.carriages, {&other, 1}); };
  EXPECT_TRUE(same_as_first({0, 1, 0}));
  EXPECT_FALSE(same_as_first({0, 1, 2}));
  EXPECT_FALSE(same_as_first({0, 2, 0}));
}

}  // namespace
}  // namespace domsolve

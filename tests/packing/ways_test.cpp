#include <gtest/gtest.h>

#include "packing/packages.hpp"

namespace domsolve::packing_tests {
namespace {

using Counts = EveryPacking::Counts;
using List = std::vector<std::pair<double, Counts>>;

Package with_caps(Package package, std::uint64_t seed) {
  Random random(seed + 1);
  for (Service& service : package.batch.services) service.caps.resize(random.chance(0.7) ? 1 : 0);
  return package;
}

List list_of(const Package& package, const Ways& ways, std::size_t entry = 0) {
  List list;
  for (const Way& way : slice(ways.ways, {ways.starts[entry], ways.starts[entry + 1]})) {
    Counts& counts = list.emplace_back(way.total, package.batch.services.size()).second;
    EXPECT_TRUE(std::ranges::is_sorted(slice(ways.uses, way.uses), {}, &ServiceParcels::service));
    for (const auto [service, parcels] : slice(ways.uses, way.uses)) counts[service] = parcels;
  }
  return list;
}

bool has_one_within(const List& list, double total, const Counts& counts) {
  return std::ranges::any_of(list, [&](const auto& way) {
    return way.first <= total * (1 + 1e-12) && std::ranges::equal(way.second, counts, std::less_equal{});
  });
}

// Returns the list, having checked all that holds of any.
List checked_ways(const Package& package, bool* complete = nullptr) {
  Packer packer(package.batch);
  const Ways ways = packer.ways(package.carriages, package.contents);
  List list = list_of(package, ways);
  if (complete != nullptr) *complete = ways.complete;
  EXPECT_LE(list.size(), kMostWays);
  EXPECT_LE(list.empty() ? kInfinity : list[0].first, packer.total(package.carriages, package.contents) * (1 + 1e-12));
  EXPECT_EQ(packer.pack(package.carriages, package.contents, size32(list)), nullptr);
  for (std::uint32_t way = 0; way < list.size(); ++way) {
    EXPECT_GE(list[way].first, list[way > 0 ? way - 1 : 0].first);
    EXPECT_FALSE(has_one_within(List(list.begin(), list.begin() + way), kInfinity, list[way].second));
    const Packing& packing = *packer.pack(package.carriages, package.contents, way);
    expect_valid(package, package.contents, packing, list[way].first);
    Counts counts(package.batch.services.size());
    for (const Packing::Parcel& parcel : packing.parcels) {
      const std::uint32_t service = package.carriages[parcel.carriage].service;
      if (!package.batch.services[service].caps.empty()) counts[service] += parcel.copies;
    }
    EXPECT_EQ(counts, list[way].second);
  }
  // For each capped service alone, and last for none.
  for (std::size_t alone = 0; alone <= package.batch.services.size(); ++alone) {
    std::vector<Carriage> some = package.carriages;
    std::erase_if(
        some, [&](const Carriage& c) { return c.service != alone && !package.batch.services[c.service].caps.empty(); });
    Counts most(package.batch.services.size());
    if (alone < most.size()) most[alone] = kUnlimited;
    EXPECT_EQ(has_one_within(list, kInfinity, most), packer.total(some, package.contents) < kInfinity);
  }
  return list;
}

TEST(Ways, SmallContentsGetTheWholeParetoSet) {
  int longer = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const Package package = with_caps(random_package(seed, 3, 2), seed);
    bool complete = false;
    const List list = checked_ways(package, &complete);
    EXPECT_TRUE(complete);
    EveryPacking every(package);
    for (const auto& [counts, total] : every.totals(package.contents)) EXPECT_TRUE(has_one_within(list, total, counts));
    longer += list.size() > 2 ? 1 : 0;
  }
  EXPECT_GT(longer, 10);
}

TEST(Ways, LargeContentsGetOneForEachService) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    checked_ways(with_caps(random_package(seed, seed % 3 == 0 ? 12 : 4, seed % 3 == 1 ? 10'000 : 4), seed));
  }
}

TEST(Ways, ATableHoldsTheListOfEachChoice) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Package package = with_caps(random_package(seed, 4, seed % 3 == 0 ? 7 : 2), seed);
    if (seed % 5 == 0) package.lengthen();
    const std::vector<Portion> portions = random_portions(package, seed);
    const auto entries = entries_of(portions);
    Packer packer(package.batch);
    const Ways table = packer.tabulate_ways(package.carriages, portions);
    ASSERT_EQ(table.starts.size(), entries.size() + 1);
    for (std::size_t entry = 0; entry < entries.size(); ++entry) {
      const Ways& ways = packer.ways(package.carriages, entries[entry]);
      EXPECT_EQ(list_of(package, table, entry), list_of(package, ways));
      EXPECT_TRUE(ways.complete || !table.complete);
    }
  }
}

TEST(Ways, ALongListIsCutAndKeepsItsEnds) {
  Package package;
  package.add_service({{1, 4}}).caps = {{}};
  package.add_service({{1, 5}}).caps = {{}};
  package.add_service({{1, 9}});
  package.add_line(12 * kUnit, 1);
  bool complete = true;
  const List list = checked_ways(package.route(), &complete);
  EXPECT_FALSE(complete);
  EXPECT_EQ(list.size(), kMostWays);
  EXPECT_EQ(list.front(), std::pair(48.0, Counts{12, 0, 0}));
  EXPECT_TRUE(has_one_within(list, 60, {0, 12, 0}));
  EXPECT_EQ(list.back(), std::pair(108.0, Counts{0, 0, 0}));
}

TEST(Ways, ManyParcelsCanUsePartOfACap) {
  Package package;
  package.add_service({{1, 4}}).caps = {{}};
  package.add_service({{1, 9}});
  package.add_line(1000 * kUnit, 1);
  EXPECT_TRUE(has_one_within(checked_ways(package.route()), 50 * 4 + 950 * 9, {100, 0}));
}

}  // namespace
}  // namespace domsolve::packing_tests

#include "domsolve/model/route_index.hpp"

#include <gtest/gtest.h>

#include "domsolve/model/errors.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve {
namespace {

Batch batch_with_chart(std::vector<ZoneRow> rows) {
  Batch batch;
  batch.methods = {"ground"};
  batch.services.push_back({.zones = std::move(rows)});
  return batch;
}

std::uint32_t add_address(Batch& batch, const Address& address) {
  batch.addresses.push_back(address);
  return size32(batch.addresses) - 1;
}

// With one address for both store and order, a range must hold on both sides or on neither.
bool covers(const PostcodeRange& range, const Address& address) {
  std::vector<bool> holds;
  for (const ZoneRow& row : {ZoneRow{.from = range}, ZoneRow{.to = range}}) {
    Batch batch = batch_with_chart({row});
    batch.stores.push_back({.address = add_address(batch, address)});
    index_routes(batch);
    holds.push_back(first_zone(batch, 0, 0, {.address = 0}, std::nullopt) == 0);
  }
  EXPECT_EQ(holds[0], holds[1]);
  return holds[0];
}

bool begins(const std::string& prefix, const Address& address) { return covers({prefix, prefix}, address); }

std::string digits(std::uint32_t number, std::size_t count) {
  return std::to_string(1'000'000'000 + number).substr(10 - count);
}

TEST(ZoneChart, ComparesPostcodesAsTheirCountryMeansThem) {
  EXPECT_TRUE(begins("021", {"02139-1234"}));
  EXPECT_TRUE(begins("021", {"2139", "United States"}));
  EXPECT_FALSE(begins("021", {"2139", "AU"}));
  EXPECT_FALSE(covers({"010", "027"}, {"02"}));
  EXPECT_TRUE(begins("E1", {"e14ab"}));
  EXPECT_FALSE(begins("E1", {"E14 5AB"}));
  EXPECT_FALSE(begins("E14", {"E1 4AB"}));
  EXPECT_TRUE(begins("E1 4", {"E1 4AB"}));
  EXPECT_FALSE(begins("E1 4", {"E14 5AB"}));
  EXPECT_TRUE(begins("n", {"N1 4ST", "GB"}));
  EXPECT_FALSE(begins("N", {"NE1 4ST", "GB"}));
  EXPECT_TRUE(begins("SW1", {"SW1A 1AA"}));
  EXPECT_FALSE(begins("SW1", {"SW11 1AA"}));
  EXPECT_TRUE(covers({"PA20", "PA49"}, {"PA34 4AB"}));
  EXPECT_FALSE(covers({"PA20", "PA49"}, {"PA3 4AB"}));
  EXPECT_FALSE(covers({"E1", "E9"}, {"E14 5AB"}));
  EXPECT_TRUE(covers({"E2", "E18"}, {"E9 5AB"}));
  EXPECT_TRUE(begins("E1", {"E1A 0B1"}));
  EXPECT_TRUE(begins("K1A 0", {"k1a0b1", "Canada"}));
  EXPECT_TRUE(begins("1012 A", {"1012ab", "NL"}));
}

TEST(ZoneChart, APostcodeWithoutACountryIsReadAsTheOthersAre) {
  for (const auto& [others, zone] : {std::pair{Address{"94103"}, 0U},
                                     {Address{"3000", "AU"}, kNone},
                                     {Address{"3000"}, kNone},
                                     {Address{"", "US"}, 0U}}) {
    Batch batch = batch_with_chart({{.to = {"021", "021"}}});
    batch.addresses = {{"2139"}, others, {others.postcode, others.country, "X"}};
    batch.stores.emplace_back();
    index_routes(batch);
    EXPECT_EQ(first_zone(batch, 0, 0, {.address = 0}, std::nullopt), zone) << others.postcode;
  }
}

TEST(ZoneChart, CountriesAndRegionsMatchByCodeOrName) {
  Batch batch = batch_with_chart({{.country = "usa", .region = "New York"}, {.country = "US"}});
  batch.addresses = {{"", "US", "ny"}, {"", "United States", "NJ"}, {"02139-1234", "", "NY"}};
  batch.stores.emplace_back();
  index_routes(batch);
  EXPECT_EQ(first_zone(batch, 0, 0, {.address = 0}, 1), 0);
  EXPECT_EQ(first_zone(batch, 0, 0, {.address = 1}, 1), 1);
  EXPECT_EQ(first_zone(batch, 0, 0, {.address = 2}, 1), kNone);
}

std::uint32_t scan_chart(const Batch& batch, StoreIndex store, const Address& to, std::optional<double> km) {
  const auto in_range = [](const PostcodeRange& range, const std::string& postcode) {
    const std::string start = postcode.substr(0, range.first.size());
    return start.size() == range.first.size() && range.first <= start && start <= range.last;
  };
  const std::vector<ZoneRow>& rows = batch.services[0].zones;
  const auto found = std::ranges::find_if(rows, [&](const ZoneRow& row) {
    return km.value_or(kInfinity) <= row.max_km && batch.admits(row.filter, store) && in_range(row.to, to.postcode) &&
           in_range(row.from, batch.address(batch.stores[store].address).postcode) &&
           (row.country.empty() || row.country == to.country) && (row.region.empty() || row.region == to.region);
  });
  return found == rows.end() ? kNone : static_cast<std::uint32_t>(found - rows.begin());
}

TEST(ZoneChart, GivesTheRowThatAScanWould) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const auto postcode = [&](std::uint32_t length) {
      std::string text;
      while (text.size() < length) text += static_cast<char>('0' + random.below(3));
      return text;
    };
    const auto range = [&](double chance) {
      const std::uint32_t length = random.chance(chance) ? 1 + random.below(3) : 0;
      const std::string one = postcode(length);
      const std::string other = random.chance(0.5) ? one : postcode(length);
      return PostcodeRange{std::min(one, other), std::max(one, other)};
    };
    const auto one_of = [&](double chance, const char* a, const char* b) {
      return !random.chance(chance) ? "" : random.chance(0.5) ? a : b;
    };
    Batch batch = batch_with_chart({});
    batch.filters = {{.allowed = {{0, 2}}}, {.allowed = {{2, 3, 4}}}, {.excluded = {1}}};
    for (std::uint32_t rows = random.below(40); rows > 0; --rows) {
      batch.services[0].zones.push_back({.filter = random.chance(0.3) ? random.below(3) : kNone,
                                         .max_km = random.chance(0.4) ? random.below(5) : kInfinity,
                                         .from = range(0.5),
                                         .to = range(0.8),
                                         .country = one_of(0.2, "AT", "BE"),
                                         .region = one_of(0.2, "A", "B")});
    }
    while (batch.addresses.size() < 20) {
      add_address(batch, {postcode(random.below(5)), one_of(0.7, "AT", "BE"), one_of(0.7, "A", "B")});
    }
    for (std::uint32_t store = 0; store < 6; ++store) batch.stores.push_back({.address = store - 1});
    index_routes(batch);
    for (StoreIndex store = 0; store < 6; ++store) {
      for (std::uint32_t address = kNone; address != 20; ++address) {
        const auto km = random.chance(0.2) ? std::nullopt : std::optional<double>(random.below(6));
        ASSERT_EQ(first_zone(batch, 0, store, {.address = address}, km),
                  scan_chart(batch, store, batch.address(address), km))
            << "seed " << seed;
      }
    }
  }
}

TEST(ZoneChart, ThousandsOfStoresMayEachHaveTheirOwnRows) {
  constexpr std::uint32_t kStores = 2000;
  Batch batch = batch_with_chart({});
  for (std::uint32_t store = 0; store < kStores; ++store) {
    const std::string postcode = digits(40 * store, 5);
    batch.stores.push_back({.address = add_address(batch, {postcode})});
    batch.services[0].zones.push_back({.from = {postcode, postcode}, .to = {postcode, digits(40 * store + 50, 5)}});
  }
  index_routes(batch);
  for (std::uint32_t store = 1; store + 2 < kStores; ++store) {
    EXPECT_EQ(first_zone(batch, 0, store, {.address = store - 1}, 1), kNone);
    EXPECT_EQ(first_zone(batch, 0, store, {.address = store + 1}, 1), store);
    EXPECT_EQ(first_zone(batch, 0, store, {.address = store + 2}, 1), kNone);
  }
}

TEST(ZoneChart, RowsThatOverlapBeyondReasonAreRefused) {
  Batch batch = batch_with_chart({});
  batch.stores.push_back({.address = add_address(batch, {"50000"})});
  for (std::uint32_t row = 0; row < 6000; ++row) {
    batch.services[0].zones.push_back({.max_km = 5, .to = {digits(row, 5), digits(99'999 - row, 5)}});
  }
  EXPECT_THROW(index_routes(batch), InputError);
}

TEST(Rates, TheIndexGivesTheRateThatAScanWould) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Random random(seed);
    Batch scanned;
    for (std::uint32_t rows = 9 + random.below(100); rows > 0; --rows) {
      scanned.rates.push_back({.unit_cost_per_km = random.chance(0.5) ? 0.1 : 0,
                               .max_km = random.chance(0.1) ? kInfinity : random.below(50),
                               .method = random.below(4) - 1,
                               .days = random.chance(0.1) ? std::nullopt : std::optional(0.5 * random.below(20))});
    }
    Batch indexed = scanned;
    index_routes(indexed);
    for (int query = 0; query < 200; ++query) {
      const std::uint32_t method = random.below(5) - 1;
      const auto km = random.chance(0.2) ? std::nullopt : std::optional<double>(random.below(55));
      const double days = random.chance(0.2) ? kInfinity : 0.5 * random.below(24) - 1;
      ASSERT_EQ(first_rate(indexed, method, km, days), first_rate(scanned, method, km, days)) << "seed " << seed;
    }
  }
}

}  // namespace
}  // namespace domsolve

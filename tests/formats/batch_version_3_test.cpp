// Soft limits, kits, cartons and contracts: what the reader makes of them, and that the writer gives them back.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "domsolve/builder/kit_stock.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/random.hpp"
#include "formats/batch_text.hpp"
#include "support/process.hpp"

namespace domsolve {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Optional;
using testing::StartsWith;

Batch version_3(BatchText text) {
  text.more += R"(, "version": 3)";
  return batch_with(text);
}

std::string refusal_in_3(const BatchText& text) {
  try {
    version_3(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

// A batch with one service that has these further keys.
BatchText with_contract(const std::string& keys, const std::string& more = "") {
  return {.rates = "",
          .items = R"({"id": "x", "weight_kg": 1, "volume_l": 0})",
          .more = R"(, "services": [{"id": "road")" + (keys.empty() ? "" : ", " + keys) +
                  R"(, "zones": [{"zone": 1}], "prices": [{"zone": 1, "max_kg": 9, "cost": 1}]}])" + more};
}

std::string stock_text(const std::string& item, double quantity, int day = 0, const std::string& more = "") {
  return R"({"store": "A", "item": ")" + item + R"(", "quantity": )" + std::to_string(quantity) + R"(, "day": )" +
         std::to_string(day) + more + '}';
}

std::string repeated_entry(const std::string& entry, int count) {
  std::string list = entry;
  for (int index = 1; index < count; ++index) (list += ',') += entry;
  return list;
}

// Each row of the item as (day, available, later).
std::vector<std::array<Quantity, 3>> days_of(const Batch& batch, ItemIndex item) {
  std::vector<std::array<Quantity, 3>> rows;
  for (const StockRow& row : slice(batch.stock, batch.items[item].stock))
    rows.push_back({row.day, row.available, row.later});
  return rows;
}

// "kit" sorts before its parts.
constexpr const char* kKitOfXAndY =
    R"({"id": "kit", "parts": [{"item": "y", "quantity": 2}, {"item": "x", "quantity": 1}]})";

TEST(Version3Batch, HasEveryKeyInItsPlace) {
  const Batch batch = batch_from(file_text(DOMSOLVE_SOURCE_DIR "/testdata/v3/batch.json"));
  EXPECT_THAT(batch.warnings, IsEmpty());
  EXPECT_THAT(batch.stores[1].overtime, ElementsAre(FieldsAre(1, 0.5), FieldsAre(2, 2)));
  EXPECT_THAT(batch.keep_of(batch.find_stock(1, 0)),
              ElementsAre(FieldsAre(2000, 0.4, true), FieldsAre(1000, 3, false)));
  EXPECT_THAT(batch.cartons.at(0),
              FieldsAre("mailer", SidesCm{30, 22, 4}, SidesCm{30, 22, 4}, 0.03, 1.5, 0.15, 0.9, kNone, true));
  EXPECT_THAT(batch.cartons.at(1).outer_cm, ElementsAre(39, 29, 21));
  EXPECT_TRUE(batch.admits(batch.cartons.at(2).filter, 0) && !batch.admits(batch.cartons.at(2).filter, 1));
  EXPECT_FALSE(batch.cartons.at(3).ordinary);

  const Service& road = batch.services.at(0);
  EXPECT_EQ(batch.methods[road.methods.at(1)], "free shipping");
  EXPECT_THAT(road.idle_days, Optional(ElementsAre(2, 3, 9, 10)));
  EXPECT_THAT(std::tie(road.round_cm, road.round_nearest, road.dim_above_l, road.dim_max_kg, road.residential_cost),
              FieldsAre(2.54, true, 28, 15, 1));
  EXPECT_THAT(road.caps, ElementsAre(FieldsAre(1, testing::_, true, 0.75)));
  EXPECT_TRUE(!batch.admits(road.caps[0].filter, 0) && batch.admits(road.caps[0].filter, 1));
  EXPECT_THAT(road.size_rules.at(0),
              FieldsAre("long", 120, 76, kInfinity, kInfinity, kInfinity, std::nullopt, false, 8, 10, 0));
  EXPECT_THAT(road.size_groups, ElementsAre("handling", ""));
  EXPECT_THAT(std::tie(road.size_rules.at(2).zones, road.size_rules.at(2).group),
              FieldsAre(Optional(ElementsAre(road.zones[0].zone)), 1));
  EXPECT_THAT(std::tie(road.zones[0].fee, road.zones[0].residential, road.zones[1].residential),
              FieldsAre(4, true, std::nullopt));
  EXPECT_THAT(batch.services.at(2).cartons, Optional(ElementsAre(3)));
  EXPECT_THAT(batch.rules.at(0).services, Optional(ElementsAre(1)));

  EXPECT_THAT(batch.items[4].size_cm, Optional(ElementsAre(23, 13, 1)));
  EXPECT_EQ(batch.items[4].volume_l, 0.299);
  EXPECT_TRUE(batch.items[5].ships_alone);
  const auto terms = [&](OrderIndex order) {
    return std::tuple(batch.orders[order].placed, batch.orders[order].residential,
                      batch.orders[order].assigned_service);
  };
  EXPECT_THAT(terms(0), FieldsAre(-1, true, 0));
  EXPECT_THAT(terms(3), FieldsAre(0, false, 2));
}

TEST(Version3Batch, ItsKeysAreUnknownInOlderVersions) {
  BatchText text = with_contract(R"("caps": [{"parcels": 0}])",
                                 R"(, "rules": [{"name": "r", "services": ["road"], "forbid": true}])");
  text.more += R"(, "version": 2)";
  const Batch batch = batch_with(text);
  EXPECT_THAT(batch.warnings, ElementsAre(HasSubstr(R"(set "version": 3 to use it (2 times): "caps" in services[0])")));
  EXPECT_THAT(batch.services[0].caps, IsEmpty());
  EXPECT_EQ(batch.rules[0].services, std::nullopt);
  EXPECT_EQ(batch.version, 2);
  EXPECT_THAT(batch_with({.order = R"("id": "o", "placed": 1, "region": "MA")"}).warnings,
              ElementsAre(HasSubstr(R"("version": 2)"), HasSubstr(R"("version": 3)")));
  EXPECT_THAT(version_3({.stores = R"({"id": "A", "overtme": []})"}).warnings, ElementsAre(HasSubstr("\"overtime\"")));
}

TEST(Version3Batch, IsWrittenInTheLowestVersionThatHoldsIt) {
  EXPECT_EQ(lowest_version(version_3({.order = R"("id": "o", "residential": false)"})), 1);
  EXPECT_EQ(lowest_version(version_3(with_contract(R"("methods": [], "caps": [], "round_cm": 0)"))), 2);
  for (const BatchText& text :
       std::vector<BatchText>{{.stores = R"({"id": "A", "overtime": [{"packages": 0, "penalty": 0}]})"},
                              {.stores = R"({"id": "A", "closed_days": [61]})"},
                              {.items = R"({"id": "x", "ships_alone": true})"},
                              {.items = R"({"id": "k", "parts": [{"item": "x", "quantity": 1}]})"},
                              {.inventory = stock_text("x", 1, 0, R"(, "keep": [{"units": 1, "penalty": 1}])")},
                              {.order = R"("id": "o", "placed": 0)"},
                              with_contract(R"("idle_days": [])"),
                              with_contract(R"("cartons": [])"),
                              with_contract(R"("dim_above_l": 0)"),
                              with_contract(R"("caps": [{"parcels": 0, "penalty": 0}])"),
                              with_contract(R"("size_rules": [{"kg": 1, "fee": 0}])"),
                              with_contract("", R"(, "cartons": [{"id": "c", "size_cm": [1, 2, 3]}])"),
                              with_contract("", R"(, "rules": [{"name": "r", "services": [], "forbid": true}])")}) {
    const std::string written = text_of(version_3(text));
    const Batch again = batch_from(written);
    EXPECT_EQ(again.version, 3) << text.json();
    EXPECT_THAT(again.warnings, IsEmpty());
    EXPECT_EQ(text_of(again), written);
  }
}

TEST(Version3Batch, TheOrderOfZonesDoesNotShow) {
  const std::string written = text_of(version_3({.rates = "", .more = R"(, "services": [{"id": "s",
    "size_rules": [{"kg": 1, "fee": 1, "zones": ["b", "a"]}], "prices": [{"zone": "b", "max_kg": 1, "cost": 1}],
    "zones": [{"zone": "a"}, {"zone": "b"}]}])"}));
  EXPECT_THAT(written, HasSubstr(R"("zones": ["a", "b"])"));
}

TEST(Version3Batch, ClosedDaysReachPastTheHorizon) {
  BatchText text = with_contract(R"("idle_days": [9, "2", 9])");
  text.stores = R"({"id": "A", "closed_days": [400, 63, 64, 400]})";
  const Batch batch = batch_from(text_of(version_3(text)));
  EXPECT_EQ(batch.stores[0].closed_days, std::uint64_t{1} << 63);
  EXPECT_THAT(batch.stores[0].later_closed_days, ElementsAre(64, 400));
  EXPECT_THAT(batch.services[0].idle_days, Optional(ElementsAre(2, 9)));
}

TEST(Version3Batch, KeepListsAreJoinedOnTheLastRow) {
  const auto keep = [](int units) { return R"(, "keep": [{"penalty": 1, "units": )" + std::to_string(units) + "}]"; };
  const Batch batch = version_3({.inventory = stock_text("x", 1, 0, keep(1)) + ',' + stock_text("y", 1, 9, keep(4)) +
                                              ',' + stock_text("x", 1, 1) + ',' + stock_text("x", 1, 9, keep(2)),
                                 .order = R"("id": "o", "max_days": 9)",
                                 .more = R"(, "horizon_days": 1)"});
  for (const Batch& read : {batch, batch_from(text_of(batch))}) {
    ASSERT_EQ(read.stock.size(), 3);
    EXPECT_THAT(read.keep_of(0), IsEmpty());
    EXPECT_THAT(read.keep_of(1), ElementsAre(FieldsAre(1000, 1, false), FieldsAre(2000, 1, false)));
    EXPECT_THAT(read.keep_of(2), ElementsAre(FieldsAre(4000, 1, false)));
    EXPECT_EQ(read.stock[2].available, 0);
  }
}

TEST(Version3Batch, StockPastTheHorizonKeepsItsCost) {
  const Batch batch = version_3({.inventory = stock_text("x", 1, 9, R"(, "unit_cost": 2)")});
  EXPECT_THAT(batch.stock, ElementsAre(FieldsAre(0U, 0U, 0, 0, 2, 0, 0, kNone)));
}

TEST(Version3Batch, WarnsOfWhatDoesNothing) {
  BatchText unsized = with_contract("", R"(, "cartons": [{"id": "c", "size_cm": [1, 2, 3]}])");
  unsized.items = R"({"id": "x", "weight_kg": 1})";
  BatchText old_service = with_contract("");
  old_service.order += R"(, "assigned_service": "rail")";
  for (const auto& [text, warning] : std::vector<std::pair<BatchText, std::string>>{
           {unsized, "ordered item with neither size_cm nor volume_l"},
           {old_service, R"(ignored: orders[0].assigned_service "rail")"},
           {with_contract(R"("size_rules": [{"kg": 1, "fee": 1, "zones": [1, 2]}])"), R"(size_rules[0].zones "2")"},
           {with_contract(R"("size_rules": [{"fee": 1}, {"kg": 1}])"),
            "no threshold or no effect, which does nothing (2 times)"},
           {with_contract("", R"(, "cartons": [{"id": "c", "size_cm": [1, 2, 3], "outer_cm": [9, 1, 1]}])"),
            "outer_cm is less"},
           {{.more = R"(, "cartons": [{"id": "c", "size_cm": [1, 2, 3]}])"}, "no services"}}) {
    EXPECT_THAT(version_3(text).warnings, ElementsAre(HasSubstr(warning)));
  }
}

TEST(Version3Batch, RefusalsNameTheKey) {
  const auto carton = [](const std::string& keys) {
    return with_contract("", R"(, "cartons": [{"id": "c", )" + keys + "}]");
  };
  const auto rule = [](const std::string& keys) {
    return with_contract("", R"(, "rules": [{"name": "r", )" + keys + "}]");
  };
  const auto kit = [](const std::string& parts) { return R"({"id": "k", "parts": [)" + parts + "]}"; };
  const std::string part = R"({"item": "x", "quantity": 1})";
  for (const auto& [text, message] : std::vector<std::pair<BatchText, std::string>>{
           {{.stores = R"({"id": "A", "overtime": [{"packages": 1, "penalty": -1}]})"},
            "stores[0].overtime[0].penalty: -1 must not be negative"},
           {{.stores = R"({"id": "A", "overtime": [{"packages": 1.5, "penalty": 1}]})"},
            "stores[0].overtime[0].packages: expected a whole"},
           {{.inventory = stock_text("x", 1, 0, R"(, "keep": [{"unit": 1, "penalty": 1}])")},
            R"(inventory[0].keep[0].units: is required, but missing or empty; is "unit")"},
           {{.inventory = stock_text("x", 1, 0, R"(, "keep": 2)")}, "inventory[0].keep: expected a list"},
           {{.items = R"({"id": "x", "size_cm": [1, 2]})"}, "items[0].size_cm: expected three sides, found 2"},
           {{.items = R"({"id": "x", "size_cm": [1, 2, 3, 4]})"}, "items[0].size_cm: expected three sides"},
           {{.items = R"({"id": "x", "size_cm": [1, 2, 1e5]})"}, "items[0].size_cm: 1e5 is above the limit"},
           {{.items = R"({"id": "x", "parts": [{"item": "y", "quantity": 1}]})"}, R"(inventory[0].item: "x" is a kit)"},
           {{.items = kit(R"({"item": "k", "quantity": 1})")}, R"(items[0].parts[0].item: "k" is a kit)"},
           {{.items = kit(R"({"item": "x", "quantity": 0.0001})")},
            "items[0].parts[0].quantity: 0.0001 must be at least"},
           {{.items = kit(repeated_entry(R"({"item": "x", "quantity": 1e9})", 2))},
            "items[0].parts[1].quantity: with the kit's other"},
           {{.items = R"({"id": "x", "weight_kg": 9},)" + kit(R"({"item": "x", "quantity": 1e9})")},
            "items[1].parts: their weight or volume"},
           {{.items = kit(R"({"item": "x", "quantity": 9})"),
           .inventory = stock_text("x", 1, 0, R"(, "unit_cost": 1e12)")},
            R"(kit "k" at store "A": the unit_cost)"},
           {{.order = R"("id": "o", "placed": -0.5)"}, "orders[0].placed: expected a whole number of days"},
           {carton(R"("size_cm": [1, 0, 1])"), "cartons[0].size_cm: a carton's side must be above 0"},
           {carton(R"("size_cm": [1, 1, 1], "outer_cm": [])"), "cartons[0].outer_cm: expected three sides"},
           {carton(R"("size_cm": [1, 1, 1], "fill": 70)"), "cartons[0].fill: 70 is above the limit of 1"},
           {carton(R"("size_cm": [1, 1, 1]}, {"id": "c", "size_cm": [2, 2, 2])"), R"(cartons[1].id: "c" is repeated)"},
           {with_contract(R"("cartons": ["box"])"), R"(services[0].cartons: "box" is no carton's id)"},
           {with_contract(R"("round_cm": 1e-9)"), "services[0].round_cm: 1e-9 is below the limit"},
           {with_contract(R"("caps": [{"parcels": 1, "penalty": -2}])"), "services[0].caps[0].penalty: -2 must not"},
           {with_contract(R"("size_rules": [{"kg": 1, "fee": -2}])"), "services[0].size_rules[0].fee: -2 must not"},
           {rule(R"("services": ["raod"], "forbid": true)"),
            R"(rules[0].services: "raod" is no service's id; the nearest is "road")"},
           {rule(R"("services": ["road"], "package_penalty": 1)"),
            "rules[0].package_penalty: cannot stand beside services"},
           {{.items = kit(repeated_entry(part, 1001))}, "items[0].parts[1000]: one list is limited to 1000"},
           {{.inventory = repeated_entry(stock_text("x", 1, 0, R"(, "keep": [{"units": 1, "penalty": 1}])"), 1001)},
            "inventory[1000].keep: one store and item is limited"},
           {with_contract(R"("size_rules": [)" + repeated_entry("{}", 201) + ']'),
            "services[0].size_rules[200]: one list is limited to 200"},
           {with_contract(R"("caps": [)" + repeated_entry(R"({"parcels": 1})", 10'001) + ']'),
            "services[0].caps[10000]: a batch is limited"},
           {with_contract(R"("caps": [)" + repeated_entry(R"({"parcels": 1, "each_store": true})", 9000) + ']',
                          R"(, "horizon_days": 60)"),
            "18000 caps (one with each_store"}}) {
    EXPECT_THAT(refusal_in_3(text), StartsWith(message));
  }
}

TEST(Kits, HaveTheirPartsMeasuresAndTagsUnlessTheyGiveTheirOwn) {
  const std::string parts =
      R"("parts": [{"item": "X", "quantity": 2}, {"item": "y", "quantity": 0.5}, {"item": "x", "quantity": "1"}])";
  const Batch given =
      version_3({.items = R"({"id": "a", "tags": ["new"], )" + parts +
                          R"(}, {"id": "b", "weight_kg": 0, "size_cm": [10, 10, 10], )" + parts +
                          R"(}, {"id": "x", "weight_kg": 2, "size_cm": [10, 20, 10], "ships_alone": true},
                                             {"id": "y", "weight_kg": 1, "volume_l": 4, "tags": ["gas"]})"});
  EXPECT_THAT(given.warnings, ElementsAre(StartsWith("item matched by ignoring letter case")));
  for (const Batch& batch : {given, batch_from(text_of(given))}) {
    EXPECT_THAT(batch.parts_of(0), ElementsAre(FieldsAre(2U, 3000), FieldsAre(3U, 500)));
    const Item& loose = batch.items[0];
    EXPECT_THAT(std::tie(loose.weight_kg, loose.volume_l, loose.size_cm, loose.ships_alone),
                FieldsAre(6.5, 8, std::nullopt, false));
    EXPECT_EQ(batch.tag_sets[loose.tags].size(), 2);
    EXPECT_THAT(std::tie(batch.items[1].weight_kg, batch.items[1].volume_l), FieldsAre(0, 1));
    EXPECT_FALSE(loose.in_inventory) << "no store lists y";
  }
}

TEST(Kits, TheWarningOnWeightNamesThePart) {
  BatchText text = with_contract("");
  text.items += std::string(",") + kKitOfXAndY;
  text.inventory += ',' + stock_text("y", 2);
  text.lines = R"({"item": "kit", "quantity": 1})";
  EXPECT_THAT(version_3(text).warnings, ElementsAre(HasSubstr(R"(weigh nothing: "y" in orders[0])")));
  text.items += R"(, {"id": "y", "weight_kg": 0})";
  EXPECT_THAT(batch_from(text_of(version_3(text))).warnings, IsEmpty());
}

TEST(Kits, HaveARowOnEachDayThatAPartHasOneOnceAllAreThere) {
  Batch batch = version_3({.items = kKitOfXAndY,
                           .inventory = stock_text("x", 2, 0, R"(, "unit_cost": 1)") + ',' +
                                        stock_text("y", 3, 1, R"(, "unit_cost": 0.25)") + ',' + stock_text("x", 1, 2) +
                                        ',' + stock_text("y", 7, 3) + ',' + stock_text("y", 1, 7) + ',' +
                                        stock_text("x", 9, 8) + R"(, {"store": "B", "item": "x", "quantity": 9})",
                           .more = R"(, "horizon_days": 3)"});
  using Row = std::array<Quantity, 3>;
  EXPECT_THAT(days_of(batch, 0), ElementsAre(Row{1, 1500, 2}, Row{2, 1500, 1}, Row{3, 3000, 0}));
  EXPECT_EQ(batch.stock[0].unit_cost, 1.5);
  EXPECT_THAT(batch.late_stock_of(0), ElementsAre(FieldsAre(0U, 0U, 2500, 8)));
  EXPECT_THAT(text_of(batch), testing::Not(HasSubstr(R"("item": "kit")")));

  batch.stock[batch.find_stock(0, 2)].available = 4000;
  derive_kit_stock(batch);
  EXPECT_THAT(days_of(batch, 0), ElementsAre(Row{1, 1500, 2}, Row{2, 1500, 1}, Row{3, 2000, 0}));
  EXPECT_EQ(batch.stock.size(), 8);
}

TEST(Kits, AreAsManyAsThePartsMake) {
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const std::string each = std::to_string((1 + random.below(4000)) / 1000.0);
    const Batch batch = version_3({.items = R"({"id": "kit", "parts": [{"item": "x", "quantity": )" + each + "}]}",
                                   .inventory = stock_text("x", random.below(9000) / 1000.0)});
    EXPECT_LE(batch.parts[0].drawn_by(batch.stock[0].available), batch.stock[1].available);
    EXPECT_GT(batch.parts[0].drawn_by(batch.stock[0].available + 1), batch.stock[1].available);
  }
}

}  // namespace
}  // namespace domsolve

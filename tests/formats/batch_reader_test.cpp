// What the reader makes of batches, tidy and untidy, and that the writer gives them back.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "domsolve/util/parallel.hpp"
#include "formats/batch_text.hpp"

namespace domsolve {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr const char* kEveryKey = R"({
  "version": 1,
  "stores": [
    {"id": "A", "lat": 1.5, "lon": -2, "package_cost": 3, "unit_cost": -4, "enabled": false, "max_km": 5, "max_packages": 6, "max_units": 7.5, "handling_days": 8},
    {"id": "B\n\""}
  ],
  "rates": [
    {"method": "air", "max_km": 1, "days": 0, "package_cost": 2, "package_cost_per_km": 0.003, "unit_cost": 4, "unit_cost_per_km": 5, "kg_cost": 6}
  ],
  "items": [
    {"id": "x", "weight_kg": 0.25}
  ],
  "inventory": [
    {"store": "A", "item": "x", "quantity": 10, "safety_stock": 3, "unit_cost": -1}
  ],
  "orders": [
    {"id": "o", "lat": 3, "lon": 4, "allowed_stores": [], "excluded_stores": ["A"], "max_km": 9, "max_packages": 2, "split": "lines", "whole": true, "priority": 2.5, "method": "air", "max_days": 3, "lines": [{"id": "first", "item": "x", "quantity": 0.5, "price": 7, "allowed_stores": ["A"], "excluded_stores": ["B\n\""]}], "lanes": [{"store": "A", "package_cost": 1, "unit_cost": 2, "item_costs": {"x": 3}}]}
  ]
}
)";

TEST(BatchReader, ReadsEveryKey) {
  const Batch batch = batch_from(kEveryKey);
  using testing::_;
  using testing::FieldsAre;
  EXPECT_THAT(batch.stores[0],
              FieldsAre("A", _, 3, -4, false, 5, 6, 7500, 8, 0, kNone, IsEmpty(), IsEmpty(), IsEmpty()));
  EXPECT_THAT(batch.rates, ElementsAre(FieldsAre(2, 0.003, 4, 5, 6, 1, 0, 0)));
  EXPECT_THAT(batch.items, ElementsAre(FieldsAre("x", 0.25, true, FieldsAre(0, 1), 0, kNone, std::nullopt, false, _)));
  EXPECT_THAT(batch.stock, ElementsAre(FieldsAre(0, 0, 7000, 3000, -1, 0, 0, kNone)));
  const Order& order = batch.orders[0];
  EXPECT_THAT(std::tie(order.id, order.lines, order.filter, order.method, order.max_km, order.max_days,
                       order.max_packages, order.priority, order.split, order.whole),
              FieldsAre("o", FieldsAre(0, 1), 0, 0, 9, 3, 2, 2.5, Split::lines, true));
  EXPECT_THAT(batch.lines, ElementsAre(FieldsAre(0, 0, 500, 7, 1, 0, 1, kNone)));
  EXPECT_THAT(batch.lanes, ElementsAre(FieldsAre(0, 1, 2, FieldsAre(0, 1))));
  EXPECT_THAT(batch.item_costs, ElementsAre(FieldsAre(0, 3)));
  EXPECT_FALSE(batch.admits(batch.orders[0].filter, 1));
  EXPECT_TRUE(batch.admits(batch.lines[0].filter, 0));
  EXPECT_THAT(batch.warnings, ElementsAre(testing::StartsWith("store with no place")));
}

TEST(BatchWriter, GivesEveryKeyBack) { EXPECT_EQ(text_of(batch_from(kEveryKey)), kEveryKey); }

TEST(BatchReader, TheOrderOfKeysAndRowsDoesNotMatter) {
  const Batch backwards = batch_from(R"({
    "orders": [{"lanes": [{"item_costs": {"y": 2, "x": 1}, "store": "B"}, {"store": "A"}],
                "lines": [{"quantity": 1, "item": "y"}], "excluded_stores": ["B", "A", "B"], "id": "o"}],
    "inventory": [{"quantity": 2, "item": "y", "store": "B"}, {"quantity": 1, "item": "y", "store": "A"},
                  {"quantity": 3, "item": "x", "store": "B"}],
    "stores": [{"id": "A"}, {"id": "B"}]})");
  const Batch forwards = batch_from(R"({
    "stores": [{"id": "A"}, {"id": "B"}],
    "inventory": [{"store": "B", "item": "x", "quantity": 3}, {"store": "A", "item": "y", "quantity": 1},
                  {"store": "B", "item": "y", "quantity": 2}],
    "orders": [{"id": "o", "excluded_stores": ["A", "B"], "lines": [{"item": "y", "quantity": 1}],
                "lanes": [{"store": "A"}, {"store": "B", "item_costs": {"x": 1, "y": 2}}]}]})");
  EXPECT_EQ(text_of(backwards), text_of(forwards));
  EXPECT_EQ(backwards.find_stock(1, 1), 2);
}

TEST(BatchReader, ReadsLooseTypesAsMeant) {
  const Batch loose =
      batch_with({.stores = R"({"id": " A\t", "enabled": "No", "max_km": null, "unit_cost": ""}, {"id": 7})",
                  .order = R"("id": 12, "split": " None", "whole": 1, "lanes": null, "max_packages": "2.0")",
                  .lines = R"({"item": "x ", "quantity": " 2.50", "price": "+1e1", "id": null})"});
  const Batch tidy = batch_with({.stores = R"({"id": "A", "enabled": false}, {"id": "7"})",
                                 .order = R"("id": "12", "split": "none", "whole": true, "max_packages": 2)",
                                 .lines = R"({"item": "x", "quantity": 2.5, "price": 10})"});
  EXPECT_EQ(text_of(loose), text_of(tidy));
  EXPECT_THAT(loose.warnings, IsEmpty());
}

TEST(BatchReader, NumericIdsKeepTheirText) {
  for (const std::string id : {"7", "1.10", "1e3", "-0", "-12", "123456789012345678901234567890"}) {
    EXPECT_EQ(batch_with({.order = "\"id\": " + id}).orders[0].id, id);
  }
  EXPECT_EQ(batch_with({.stores = R"({"id": 7}, {"id": "007"})"}).stores.size(), 2);
}

TEST(BatchReader, MatchesReferencesInAnotherLetterCase) {
  const Batch batch = batch_with({.stores = R"({"id": "Köln"})",
                                  .items = R"({"id": "Mug", "weight_kg": 2})",
                                  .inventory = R"({"store": "KÖLN", "item": "mug", "quantity": 5})",
                                  .lines = R"({"item": "MUG", "quantity": 1})"});
  ASSERT_EQ(batch.items.size(), 1);
  EXPECT_EQ(batch.items[0].weight_kg, 2);
  EXPECT_EQ(batch.find_stock(0, batch.lines[0].item), 0);
  EXPECT_THAT(batch.warnings, ElementsAre(HasSubstr(R"(inventory[0].store "KÖLN" as "Köln")"),
                                          HasSubstr(R"(orders[0].lines[0].item "MUG" as "mug")")));
}

constexpr const char* kTwoSpellings =
    R"({"store": "A", "item": "ab", "quantity": 1}, {"store": "A", "item": "AB", "quantity": 2})";

TEST(BatchReader, IdsThatDifferInCaseStayApart) {
  const Batch batch =
      batch_with({.inventory = kTwoSpellings, .lines = R"({"item": "ab", "quantity": 1}, {"item": "AB", "quantity": 1},
                                              {"item": "Ab", "quantity": 1})"});
  EXPECT_NE(batch.lines[0].item, batch.lines[1].item);
  EXPECT_FALSE(batch.items[batch.lines[2].item].in_inventory);
  EXPECT_THAT(batch.warnings, ElementsAre(HasSubstr(R"(so none: orders[0].lines[2].item "Ab")")));
}

TEST(BatchReader, WarnsOfStockThatOnlyLetterCaseKeepsFromItsOrders) {
  const Batch batch = batch_with({.inventory = kTwoSpellings, .lines = R"({"item": "ab", "quantity": 1})"});
  EXPECT_EQ(batch.stock.size(), 2);
  EXPECT_THAT(batch.warnings, ElementsAre(HasSubstr(R"(inventory[1].item "AB" is not "ab")")));
}

TEST(BatchReader, WarnsOfIdsThatOnlyLookAlike) {
  const auto warnings = [](const std::string& stocked, const std::string& ordered) {
    return batch_with({.inventory = R"({"store": "A", "quantity": 1, "item": ")" + stocked + R"("})",
                       .lines = R"({"quantity": 1, "item": ")" + ordered + R"("})"})
        .warnings;
  };
  EXPECT_THAT(warnings("mug.", "mug"), ElementsAre(HasSubstr(R"(inventory[0].item is "mug.", like "mug")")));
  EXPECT_THAT(warnings("mug", "\uff4dug"), ElementsAre(HasSubstr("orders[0].lines[0].item is")));
  EXPECT_THAT(warnings("caf\u00e9", "cafe\u0301"), ElementsAre(HasSubstr("like \"caf\u00e9\"")));
  EXPECT_THAT(warnings("mug.", "mug."), IsEmpty());
  EXPECT_THAT(batch_with({.rates = R"({"method": "air"}, {"method": "air."})"}).warnings,
              ElementsAre(HasSubstr(R"(rates[1].method is "air.", like "air")")));
}

TEST(BatchReader, AcceptsLookalikesThatAreBothStockedAndOrdered) {
  const Batch batch = batch_with(
      {.inventory = R"({"store": "A", "item": "x", "quantity": 1}, {"store": "A", "item": "x.", "quantity": 1})",
       .lines = R"({"item": "x", "quantity": 1}, {"item": "x.", "quantity": 1})"});
  EXPECT_THAT(batch.warnings, IsEmpty());
}

TEST(BatchWriter, KeepsAListedItemApartFromItsOtherSpelling) {
  const Batch batch = batch_with({.items = R"({"id": "x"}, {"id": "X"})", .lines = R"({"item": "X", "quantity": 1})"});
  const Batch again = batch_from(text_of(batch));
  EXPECT_FALSE(again.items[again.lines[0].item].in_inventory);
}

TEST(BatchReader, InventoryRowsAddUp) {
  const Batch batch = batch_with({.inventory = R"(
    {"store": "A", "item": "x", "quantity": 5, "safety_stock": 1, "unit_cost": 2},
    {"store": "B", "item": "x", "quantity": -3},
    {"store": "A", "item": "x", "quantity": -1.5, "safety_stock": 1},
    {"store": "B", "item": "y", "quantity": 1, "safety_stock": 4})"});
  using testing::FieldsAre;
  EXPECT_THAT(batch.stock,
              ElementsAre(FieldsAre(0, 0, 1500, 2000, 2, 0, 0, kNone), FieldsAre(1, 0, 0, 0, 0, 0, 0, kNone),
                          FieldsAre(1, 1, 0, 1000, 0, 0, 0, kNone)));
  EXPECT_THAT(batch.warnings, ElementsAre("stock below 0, counted as 0: inventory[1]"));
}

TEST(BatchReader, ManyRowsAndLinesFindTheirItemsOnAnyThreads) {
  constexpr int kItems = 3000;
  const auto id = [](int item) { return std::string(static_cast<std::size_t>(item % 9), 'k') + std::to_string(item); };
  BatchText text{.inventory = "", .lines = ""};
  for (int row = 0; row < 3 * kItems; ++row) {
    const std::string start = (row > 0 ? R"(, {"item": ")" : R"({"item": ")") + id(row % kItems);
    text.inventory += start + R"(", "store": "A", "quantity": )" + std::to_string(row % kItems) + '}';
    text.lines +=
        start + R"(", "price": )" + std::to_string(row % kItems) + R"(, "quantity": )" + (row % 7 > 0 ? "1}" : "0}");
  }
  for (const int threads : {1, 3}) {
    Batch batch;
    with_threads(threads, [&] { batch = batch_with(text); });
    ASSERT_EQ(batch.stock.size(), kItems);
    ASSERT_TRUE(std::ranges::is_sorted(batch.items, {}, &Item::id));
    for (const Line& line : batch.lines) {
      ASSERT_EQ(batch.items[line.item].id, id(static_cast<int>(line.price)));
      ASSERT_EQ(to_units(batch.stock[batch.find_stock(0, line.item)].available), 3 * line.price);
    }
  }
}

TEST(BatchWriter, SplitsStockBeyondTheLimitOfARow) {
  const std::string row = R"({"store": "A", "item": "x", "quantity": 1e9, "safety_stock": 6e8})";
  const Batch again = batch_from(text_of(batch_with({.inventory = row + ',' + row + ',' + row})));
  EXPECT_EQ(again.stock[0].available, 1'200'000'000 * kUnit);
  EXPECT_EQ(again.stock[0].held_back, 1'800'000'000 * kUnit);
}

TEST(BatchReader, SkippedLinesKeepLaterPositions) {
  const Batch batch = batch_with(
      {.lines = R"({"item": "x", "quantity": 0}, {"item": "x", "quantity": -2}, {"item": "x", "quantity": 1})"});
  ASSERT_EQ(batch.lines.size(), 1);
  EXPECT_EQ(batch.line_id(0), "3");
  EXPECT_EQ(batch_from(text_of(batch)).line_id(0), "3");
  EXPECT_THAT(batch.warnings, ElementsAre("line with a quantity of 0 or less, skipped (2 times): "
                                          "orders[0].lines[0]; orders[0].lines[1]"));
}

TEST(BatchWriter, LeavesOutALineIdThatBecomesTheDefault) {
  const Batch batch = batch_with({.lines = R"({"item": "x", "quantity": 0}, {"id": 1, "item": "x", "quantity": 1})"});
  EXPECT_EQ(text_of(batch), text_of(batch_with({})));
}

TEST(BatchReader, LineIdsMaySwapPositions) {
  const Batch batch =
      batch_with({.lines = R"({"id": 2, "item": "x", "quantity": 1}, {"id": 1, "item": "x", "quantity": 1})"});
  EXPECT_EQ(batch.line_id(0) + batch.line_id(1), "21");
}

TEST(BatchReader, RoundsQuantitiesAndWarnsUnlessItIsNoise) {
  const Batch batch = batch_with({.lines = R"({"item": "x", "quantity": 0.30000000000000004},
    {"item": "x", "quantity": 999999999.999}, {"item": "x", "quantity": 1.23456})"});
  EXPECT_EQ(batch.lines[0].quantity, 300);
  EXPECT_EQ(batch.lines[1].quantity, 999'999'999'999);
  EXPECT_EQ(batch.lines[2].quantity, 1235);
  EXPECT_THAT(batch.warnings, ElementsAre("quantity rounded to 0.001: orders[0].lines[2].quantity 1.23456"));
}

TEST(BatchReader, AnUnknownStoreMatchesNothing) {
  const Batch batch = batch_with({.inventory = R"({"store": "Z", "item": "x", "quantity": 5})",
                                  .order = R"("id": "o", "allowed_stores": ["Z"], "lanes": [{"store": "Z"}])"});
  EXPECT_THAT(batch.stock, IsEmpty());
  EXPECT_TRUE(batch.items[0].in_inventory);
  EXPECT_TRUE(batch_from(text_of(batch)).items[0].in_inventory);
  EXPECT_FALSE(batch.admits(batch.orders[0].filter, 0));
  EXPECT_TRUE(batch.orders[0].lanes.value_or(Range{0, 1}).empty());
  EXPECT_THAT(batch.warnings, ElementsAre(HasSubstr(R"((3 times): inventory[0].store "Z")")));
}

TEST(BatchWriter, AnItemOfUnknownStoresKeepsItsPlaceInTheInventory) {
  const std::string text = text_of(batch_with(
      {.inventory = R"({"store": "Z", "item": "a", "quantity": 1}, {"store": "A", "item": "x", "quantity": 1})"}));
  EXPECT_EQ(text_of(batch_from(text)), text);
}

TEST(BatchReader, WarnsOfAMethodThatNoRateHas) {
  EXPECT_THAT(batch_with({.order = R"("id": "o", "method": "air")"}).warnings,
              ElementsAre(R"(method that no rate has: orders[0].method "air")"));
}

TEST(BatchReader, MetaIsIgnoredAnywhere) {
  const Batch batch = batch_with({.stores = R"({"meta": {"id": [1, {"a": 1, "a": 2}]}, "id": "A"}, {"id": "B"})",
                                  .order = R"("meta": [], "id": "o", "lanes": [
                                    {"store": "A", "item_costs": {"meta": {"x": 1}, "x": 2}},
                                    {"store": "B", "item_costs": {"meta": "a note"}}])",
                                  .lines = R"({"item": "x", "meta": null, "quantity": 1})"});
  EXPECT_THAT(batch.warnings, IsEmpty());
  EXPECT_EQ(batch.item_costs.size(), 1);
}

TEST(BatchReader, ARareMisspeltKeyShowsAmongManyUnknownOnes) {
  std::string lines;
  for (int line = 0; line < 20'000; ++line) lines += R"({"item": "x", "quantity": 1, "note": {"price": 1}},)";
  const Batch batch = batch_with({.lines = lines + R"({"item": "x", "quantity": 1, "prise": 3})"});
  ASSERT_EQ(batch.warnings.size(), 1);
  EXPECT_THAT(batch.warnings[0], HasSubstr(R"((20001 times): "note" in orders[0].lines[0] )"));
  EXPECT_THAT(batch.warnings[0], HasSubstr(R"("prise" in orders[0].lines[20000] (the nearest known key is "price"))"));
  EXPECT_EQ(batch.lines[0].price, 0);
}

TEST(BatchReader, AHugeObjectGivesOneShortWarning) {
  std::string order = R"("id": "o")";
  for (int key = 0; key < 50'000; ++key) order += ", \"k\\n" + std::to_string(key) + "\": 1";
  const Batch batch = batch_with({.order = order});
  ASSERT_THAT(batch.warnings, ElementsAre(HasSubstr(R"((50000 times): "k\n0")")));
  EXPECT_LT(batch.warnings[0].size(), 500);
}

}  // namespace
}  // namespace domsolve

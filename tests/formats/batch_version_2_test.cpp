// Services, days, groups, rules and defaults: what the reader makes of them, and that the writer gives them back.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "domsolve/builder/batch_builder.hpp"
#include "domsolve/builder/warning_log.hpp"
#include "formats/batch_text.hpp"

namespace domsolve {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

constexpr const char* kEveryNewKey = R"({
  "version": 2,
  "horizon_days": 3,
  "stores": [
    {"id": "A", "lat": 1, "lon": 2, "postcode": "071", "country": "US", "groups": ["depots", "east"], "closed_days": [1, 60]},
    {"id": "B", "lat": 1, "lon": 3, "postcode": "072"}
  ],
  "services": [
    {
      "id": "ground",
      "method": "slow",
      "allowed_stores": ["A"],
      "excluded_stores": ["B"],
      "kg_per_l": 0.2,
      "surcharge": 0.16,
      "parcel_cost": 1,
      "zones": [
        {"zone": "2", "stores": ["A"], "from": "070", "from_through": "079", "to": "010", "to_through": "027", "country": "US", "region": "MA", "max_km": 500, "days": 1, "parcel_cost": 2},
        {"zone": "8", "to": "9"}
      ],
      "prices": [
        {"zone": "2", "max_kg": 1, "cost": 8},
        {"zone": "2", "max_kg": 30, "cost": 21},
        {"zone": "8", "max_kg": 30, "cost": 58}
      ]
    }
  ],
  "rules": [
    {"name": "r", "stores": ["A"], "except_stores": ["B"], "order_tags": ["gift"], "item_tags": ["glass"], "beyond_km": 0, "forbid": true, "unit_penalty": 3},
    {"name": "s", "order_tags": [], "package_penalty": 4}
  ],
  "items": [
    {"id": "x", "weight_kg": 0, "volume_l": 2, "tags": ["glass"]}
  ],
  "inventory": [
    {"store": "A", "item": "x", "quantity": 1, "safety_stock": 3},
    {"store": "A", "item": "x", "quantity": 5, "day": 2},
    {"store": "B", "item": "x", "quantity": 7, "day": 400}
  ],
  "orders": [
    {"id": "o", "lat": 3, "lon": 4, "postcode": "02139", "country": "US", "region": "MA", "method": "slow", "tags": ["gift", "vip"], "wait_penalty": 0, "late_penalty": 5, "move_penalty": 6, "lines": [{"item": "x", "quantity": 1, "assigned_store": "B"}]}
  ]
}
)";

TEST(Version2Batch, EveryKeyIsRead) {
  const Batch batch = batch_from(kEveryNewKey);
  EXPECT_THAT(batch.warnings, IsEmpty());
  EXPECT_EQ(batch.version, 2);
  EXPECT_EQ(batch.horizon_days, 3);
  EXPECT_EQ(batch.stores[0].closed_days, (std::uint64_t{1} << 60) + 2);
  EXPECT_THAT(batch.address(batch.orders[0].address), FieldsAre("02139", "US", "MA"));
  EXPECT_THAT(batch.address(batch.stores[1].address), FieldsAre("072", "", ""));
  const Service& service = batch.services.at(0);
  EXPECT_EQ(service.method, batch.orders[0].method);
  EXPECT_THAT(service.zones.at(0), FieldsAre(0, testing::Ne(kNone), 1, 2, 500, FieldsAre("070", "079"),
                                             FieldsAre("010", "027"), "US", "MA", 0, std::nullopt));
  EXPECT_THAT(service.zones.at(1).to, FieldsAre("9", "9"));
  EXPECT_TRUE(batch.share_a_tag(batch.rules[0].order_tags, batch.orders[0].tags));
  EXPECT_TRUE(batch.share_a_tag(batch.rules[0].item_tags, batch.items[0].tags));
  EXPECT_THAT(batch.tag_sets.at(batch.rules[1].order_tags), IsEmpty());
  EXPECT_EQ(batch.lines[0].assigned_store, 1);
}

TEST(Version2Batch, EveryKeyIsWrittenBack) { EXPECT_EQ(text_of(batch_from(kEveryNewKey)), kEveryNewKey); }

TEST(Version2Batch, TheVersionMayComeLast) {
  for (const std::string version : {"2", " \" 2\" ", "2.0"}) {
    std::string json = kEveryNewKey;
    // Far enough behind to be in another piece of the input, and after look-alikes.
    const std::string meta =
        R"("meta": {"version": 1, "a": "\", \"version\": 1, \\", "b": ")" + std::string(3 << 20, '}');
    std::string ending = ", " + meta;
    ending.append(R"("}, "version":)").append(version).push_back('}');
    json.replace(json.rfind('}'), 1, ending);
    json.erase(json.find("\"version"), std::string_view("\"version\": 2,").size());
    EXPECT_EQ(text_of(batch_from(json)), kEveryNewKey);
  }
}

TEST(Version2Batch, ItsKeysAreUnknownInAnyOtherWhateverTheyHold) {
  for (const std::string version : {"", R"(, "version": 1)", R"(, "version": null)"}) {
    const Batch batch = batch_with({.stores = R"({"id": "A", "groups": 5, "postcod": 1})",
                                    .inventory = R"({"store": "A", "item": "x", "quantity": 5, "day": "Monday"})",
                                    .more = R"(, "services": {"a": []})" + version});
    EXPECT_EQ(text_of(batch), text_of(batch_with({.stores = R"({"id": "A"})"})));
    EXPECT_EQ(batch.version, 1);
    EXPECT_THAT(batch.warnings,
                ElementsAre(testing::Not(HasSubstr("postcode")),
                            HasSubstr(R"(set "version": 2 to use it (3 times): "groups" in stores[0])")));
  }
}

Batch version_2(BatchText text) {
  text.more += R"(, "version": 2)";
  return batch_with(text);
}

std::string version_2_refusal(const BatchText& text) {
  try {
    version_2(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

BatchText with_service(const std::string& zones, const std::string& prices = R"({"zone": 1, "max_kg": 1, "cost": 1})") {
  return {.rates = "",
          .items = R"({"id": "x", "weight_kg": 1})",
          .more = R"(, "services": [{"prices": [)" + prices + R"(], "zones": [)" + zones + R"(], "id": "g"}])"};
}

TEST(Version2Batch, AMisspeltKeyGetsItsNearestEvenBeforeTheVersion) {
  EXPECT_THAT(version_2({.stores = R"({"id": "A", "postcod": 1})"}).warnings, ElementsAre(HasSubstr("\"postcode\"")));
}

TEST(Version2Batch, IsWrittenInTheLowestVersionThatHoldsIt) {
  EXPECT_EQ(text_of(version_2({.more = R"(, "order_defaults": {"whole": true})"})),
            text_of(batch_with({.order = R"("id": "o", "whole": true)"})));
  for (const BatchText& text :
       std::vector<BatchText>{{.stores = R"({"id": "A", "closed_days": [0]})"},
                              {.items = R"({"id": "x", "volume_l": 1})"},
                              {.inventory = R"({"store": "A", "item": "x", "quantity": 5, "day": 1})"},
                              {.order = R"("id": "o", "region": "MA")"},
                              {.lines = R"({"item": "x", "quantity": 1, "assigned_store": "A"})"}}) {
    EXPECT_EQ(lowest_version(version_2(text)), 2) << text.json();
  }
}

TEST(Version2Batch, TheBuilderTakesTheVersionFromTheKeysThatItGets) {
  BatchBuilder builder;
  builder.set(Key::horizon_days, Scalar::of_text("4"));
  const Batch batch = builder.finish();
  EXPECT_EQ(batch.version, 2);
  EXPECT_EQ(batch.horizon_days, 4);
}

TEST(Arrivals, AddUpAndPayTheDebtFirst) {
  const Batch batch = version_2({.inventory = R"(
    {"store": "A", "item": "x", "quantity": 4, "day": 3, "unit_cost": 7}, {"store": "A", "item": "x", "quantity": -2},
    {"store": "A", "item": "x", "quantity": 1, "day": 1}, {"store": "A", "item": "x", "quantity": 2, "day": 2},
    {"store": "A", "item": "x", "quantity": 0, "day": 4}, {"store": "A", "item": "x", "quantity": 1, "day": 3},
    {"store": "B", "item": "x", "quantity": 0, "safety_stock": 2}, {"store": "B", "item": "x", "quantity": 1, "day": 5},
    {"store": "B", "item": "x", "quantity": 4, "day": 300})",
                                 .order = R"("id": "o", "max_days": 9)",
                                 .more = R"(, "horizon_days": 4)"});
  EXPECT_THAT(batch.stock,
              ElementsAre(FieldsAre(0, 0, 0, 0, 7, 0, 2, kNone), FieldsAre(0, 0, 1000, 0, 7, 2, 1, kNone),
                          FieldsAre(0, 0, 6000, 0, 7, 3, 0, kNone), FieldsAre(1, 0, 0, 0, 0, 0, 0, kNone)));
  EXPECT_THAT(batch.late_stock, ElementsAre(FieldsAre(0, 1, 3000, 300)));
  EXPECT_THAT(batch.warnings, IsEmpty());
  EXPECT_EQ(text_of(batch_from(text_of(batch))), text_of(batch));
}

TEST(Tariffs, KeepOnlyTheBandsThatCanBeCheapest) {
  const Batch batch = version_2(with_service(R"({"zone": 1})", R"(
    {"zone": 1, "max_kg": 5, "cost": 9}, {"zone": 1, "max_kg": 1, "cost": 4}, {"zone": 1, "max_kg": 2, "cost": 9},
    {"zone": 1, "max_kg": 5, "cost": 11}, {"zone": 1, "max_kg": 3, "cost": 10}, {"zone": 1, "max_kg": 0.5, "cost": 4})"));
  EXPECT_THAT(batch.services.at(0).zone_prices.at(0).bands, ElementsAre(FieldsAre(1, 4), FieldsAre(5, 9)));
}

constexpr const char* kGrouped =
    R"({"id": "A", "groups": ["shops", "C"]}, {"id": "B", "groups": ["shops", "shops"]}, {"id": "C"})";

std::vector<StoreIndex> admitted(const Batch& batch, std::uint32_t filter) {
  std::vector<StoreIndex> stores;
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    if (batch.admits(filter, store)) stores.push_back(store);
  }
  return stores;
}

TEST(Groups, AreSpeltOutAndAStoreWinsOverOneOfItsName) {
  const Batch batch = version_2({.stores = kGrouped,
                                 .order = R"("id": "o", "allowed_stores": ["shops"])",
                                 .lines = R"({"item": "x", "quantity": 1, "allowed_stores": ["B", "Shops", "A"]},
                                             {"item": "x", "quantity": 1, "excluded_stores": ["C"]},
                                             {"item": "x", "quantity": 1, "assigned_store": "shops"})"});
  EXPECT_THAT(admitted(batch, batch.orders[0].filter), ElementsAre(0, 1));
  EXPECT_EQ(batch.lines[0].filter, batch.orders[0].filter);
  EXPECT_THAT(admitted(batch, batch.lines[1].filter), ElementsAre(0, 1));
  EXPECT_EQ(batch.lines[2].assigned_store, kNone);
  EXPECT_THAT(batch.warnings, ElementsAre(HasSubstr(R"("Shops" as "shops")"),
                                          HasSubstr(R"(nothing: orders[0].lines[2].assigned_store "shops")")));
}

TEST(Groups, ALongListIsWrittenByItsGroups) {
  std::string stores = R"({"id": "A"}, {"id": "B", "groups": ["part"]})";
  for (int store = 0; store < 20; ++store)
    stores += R"(, {"groups": ["big", "part"], "id": )" + std::to_string(store) + '}';
  const Batch batch = version_2({.stores = stores, .order = R"("id": "o", "allowed_stores": ["A", "big"])"});
  EXPECT_THAT(text_of(batch), HasSubstr(R"("allowed_stores": ["big", "A"])"));
}

TEST(OrderDefaults, FillEveryKeyThatAnOrderLeavesOut) {
  const std::string keys = R"("allowed_stores": ["A"], "excluded_stores": ["B"], "max_km": 1, "max_packages": 2,
    "split": "none", "whole": true, "priority": 3, "method": "g", "max_days": 4, "tags": ["t"], "wait_penalty": 5,
    "late_penalty": 6, "move_penalty": 7, "placed": -8, "residential": true, "assigned_service": "g")";
  BatchText own = with_service(R"({"zone": 1})");
  BatchText by_default = own;
  own.order += ", " + keys;
  by_default.order += R"(, "max_km": null)";
  by_default.more += R"(, "order_defaults": {)" + keys + '}';
  for (BatchText* text : {&own, &by_default}) text->more += R"(, "version": 3)";
  EXPECT_EQ(text_of(batch_with(by_default)), text_of(batch_with(own)));
  for (const Key key : keys_of(Record::order_defaults)) EXPECT_THAT(keys, HasSubstr(std::string(key_name(key))));
}

TEST(OrderDefaults, GiveWayToAnOrdersOwnKeyEvenAnEmptyOne) {
  const Batch batch =
      version_2({.stores = kGrouped,
                 .order = R"("id": "o", "priority": 1, "tags": [], "excluded_stores": [])",
                 .more = R"(, "order_defaults": {"priority": 2, "tags": ["t"], "allowed_stores": ["shops"],
                                       "excluded_stores": ["A"], "postcode": "1"})"});
  EXPECT_EQ(batch.orders[0].priority, 1);
  EXPECT_EQ(batch.orders[0].tags, kNone);
  EXPECT_THAT(admitted(batch, batch.orders[0].filter), ElementsAre(0, 1));
  EXPECT_THAT(batch.warnings, ElementsAre(HasSubstr(R"("postcode" in order_defaults (each order must give its own))")));
}

TEST(Version2Batch, RefusalsNameThePlace) {
  const std::string service = R"({"id": "g", "zones": [], "prices": []})";
  const std::string twice = service + ',' + service;
  for (const auto& [text, message] : std::vector<std::pair<BatchText, std::string>>{
           {{.more = R"(, "services": [)" + service + ']'}, "services[0]: services replace rates"},
           {{.rates = ""}, "orders[0]: the order has no lanes and the batch has neither rates nor services"},
           {{.rates = "", .more = R"(, "services": [)" + twice + ']'}, "services[1].id: \"g\" is rep"},
           {{.rates = "", .more = R"(, "services": [{"id": "g", "zones": []}])"}, "services[0].prices: is required"},
           {with_service(R"({"zone": 1, "to_through": "02"})"), "services[0].zones[0].to_through: \"02\" ends a range"},
           {with_service(R"({"zone": 1, "to": 99, "to_through": 100})"),
            "services[0].zones[0].to_through: \"100\" must"},
           {with_service(R"({"zone": 1, "from": 20, "from_through": 10})"),
            "services[0].zones[0].from_through: \"10\" c"},
           {with_service(R"({"zone": 1, "to": "E9", "to_through": "E14"})"), "accepted"},
           {with_service("", R"({"zone": 1, "max_kg": 1})"), "services[0].prices[0].cost: is required"},
           {with_service("", R"({"zone": 1, "max_kg": 1, "cost": -1})"), "services[0].prices[0].cost: -1 must not"},
           {{.order = R"("id": "o", "late_penalty": 0)"}, "orders[0].late_penalty: needs services"},
           {{.more = R"(, "order_defaults": {"late_penalty": 1})"}, "order_defaults.late_penalty: needs services"},
           {{.more = R"(, "order_defaults": [])"}, "order_defaults: expected an object"},
           {{.order = R"("id": "o", "wait_penalty": -1)"}, "orders[0].wait_penalty: -1 must not be negative"},
           {{.order = R"("id": "o", "tags": "gift")"}, "orders[0].tags: expected a list"},
           {{.more = R"(, "horizon_days": 61)"}, "horizon_days: 61 is above the limit of 60"},
           {{.stores = R"({"id": "A", "closed_days": [0.5]})"}, "stores[0].closed_days: expected a whole number"},
           {{.inventory = R"({"store": "A", "item": "x", "quantity": -1, "day": 1})"},
            "inventory[0].quantity: must not"},
           {{.inventory = R"({"store": "A", "item": "x", "quantity": 1, "day": 1, "safety_stock": 1})"},
            "inventory[0].safety_stock: belongs in a row of day 0"},
           {{.more = R"(, "rules": [{"forbid": true}])"}, "rules[0].name: is required"},
           {{.more = R"(, "rules": [{"name": "r", "package_penalty": 1, "item_tags": ["t"]}])"},
            "rules[0].package_penalty: cannot stand beside item_tags"}}) {
    EXPECT_THAT(version_2_refusal(text), StartsWith(message));
  }
}

// Entries with a running number between `before` and `after`.
std::string numbered(int count, const std::string& before, const std::string& after) {
  std::string list;
  for (int index = 0; index < count; ++index)
    (((list += index > 0 ? "," : "") += before) += std::to_string(index)) += after;
  return list;
}

TEST(Version2Batch, TablesHaveLimits) {
  const auto rules = [](int count) {
    return R"(, "rules": [)" + numbered(count, R"({"forbid": 1, "name": )", "}") + ']';
  };
  const std::string stores = numbered(17'000, R"({"groups": ["all"], "id": )", "}");
  EXPECT_THAT(version_2_refusal({.more = rules(10'001)}), StartsWith("rules[10000]: a batch is limited to 10000"));
  EXPECT_THAT(version_2_refusal({.stores = stores, .more = rules(3000)}),
              StartsWith("17000 stores times 3000 rules is above"));
  EXPECT_THAT(version_2_refusal({.stores = stores, .more = R"(, "horizon_days": 60)"}),
              StartsWith("17000 stores times 61 days"));
  EXPECT_THAT(version_2_refusal(
                  {.more = R"(, "services": [)" + numbered(1001, R"({"zones": [], "prices": [], "id": )", "}") + ']'}),
              StartsWith("services[1000]: a batch is limited"));
  EXPECT_THAT(version_2_refusal({.order = R"("id": "o", "tags": [)" + numbered(1001, "", "") + ']'}),
              StartsWith("orders[0].tags: one list is limited to 1000 tags"));
  EXPECT_THAT(version_2_refusal({.stores = R"({"id": "A", "groups": [)" + numbered(1001, "", "") + "]}"}),
              StartsWith("stores[0].groups: one list is limited to 1000 groups"));
}

TEST(Version2Batch, WarnsOfWhatWouldGiveAPlanThatNobodyMeant) {
  BatchText weightless = with_service(R"({"zone": 1})");
  weightless.items = "";
  BatchText unknown_method = with_service(R"({"zone": 1})");
  unknown_method.more += R"(, "order_defaults": {"method": "air"})";
  for (const auto& [text, warning] : std::vector<std::pair<BatchText, std::string>>{
           {weightless, R"(no weight_kg, taken to weigh nothing: "x" in orders[0])"},
           {unknown_method, R"(method that no service has: order_defaults.method "air")"},
           {with_service(R"({"zone": 1}, {"zone": "01"})"), R"(can go there: services[0].zones[1].zone "01" of "g")"},
           {with_service(""), "service with no zones"},
           {with_service(R"({"zone": 1, "to": "02"})"), R"(order with no postcode)"},
           {with_service(R"({"zone": 1, "from": "02"})"), R"(store with no postcode)"},
           {{.more = R"(, "horizon_days": 1)"}, R"(to save a cent: orders[0] "o")"},
           {{.more = R"(, "rules": [{"name": "r"}])"}, R"(does nothing: rules[0] "r")"},
           {{.order = R"("id": "o", "tags": ["Gift"])",
           .more = R"(, "rules": [{"name": "r", "order_tags": ["gift"], "forbid": true}])"},
            R"("Gift" is not "gift" of rules[0].order_tags)"}}) {
    EXPECT_THAT(version_2(text).warnings, ElementsAre(HasSubstr(warning)));
  }
  EXPECT_THAT(version_2({.more = R"(, "horizon_days": 1, "order_defaults": {"wait_penalty": 0})"}).warnings, IsEmpty());
}

TEST(MissingPlaces, AreWarnedOfOnlyWhereDistanceMatters) {
  const auto warnings = [](const std::string& rates, const std::string& order) {
    const std::string stores = R"({"id": "A", "lat": 0, "lon": 0}, {"id": "B"}, {"id": "C", "enabled": false})";
    return batch_with({.stores = stores, .rates = rates, .order = R"("id": "o")" + order}).warnings;
  };
  const auto both = ElementsAre(testing::EndsWith(R"(: orders[0] "o")"), testing::EndsWith(R"(: stores[1] "B")"));
  EXPECT_THAT(warnings(R"({"max_km": 5}, {})", ""), both);
  EXPECT_THAT(warnings(R"({"unit_cost_per_km": 5})", ""), both);
  EXPECT_THAT(warnings("{}", R"(, "max_km": 5)"), both);
  EXPECT_THAT(warnings(R"({"max_km": 5})", R"(, "lat": 1, "lon": 1)"), ElementsAre(StartsWith("store with no place")));
  EXPECT_THAT(warnings("{}", ""), IsEmpty());
  EXPECT_THAT(warnings(R"({"max_km": 5})", R"(, "lanes": [])"), IsEmpty());
  EXPECT_THAT(warnings(R"({"max_km": 5}, {"method": "post"})", R"(, "method": "post")"), IsEmpty());
}

TEST(MissingPlaces, FailStrictOnlyFromVersion2) {
  const BatchText text{.rates = R"({"max_km": 5}, {})"};
  EXPECT_EQ(std::ranges::count_if(batch_with(text).warnings, fails_strict), 0);
  EXPECT_EQ(std::ranges::count_if(version_2(text).warnings, fails_strict), 2);
}

}  // namespace
}  // namespace domsolve

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/process.hpp"

namespace domsolve {
namespace {

using nlohmann::json;
using testing::HasSubstr;

class QuoteCommand : public testing::Test {
 protected:
  QuoteCommand() {
    sandbox_.write("batch.json", R"({"version": 3,
      "stores": [{"id": "A", "lat": 40, "lon": -74, "closed_days": [0]}], "inventory": [],
      "orders": [{"id": "o", "postcode": "19104", "lat": 40, "lon": -75, "lines": []}],
      "items": [{"id": "mug", "weight_kg": 0.4, "size_cm": [10, 10, 10]},
                {"id": "spray", "weight_kg": 0.4, "size_cm": [20, 5, 5], "tags": ["aerosol"]},
                {"id": "pole", "weight_kg": 2, "size_cm": [150, 5, 5]}],
      "cartons": [{"id": "S", "size_cm": [20, 20, 10], "tare_kg": 0.1, "cost": 0.5}],
      "rules": [{"name": "no aerosols", "item_tags": ["aerosol"], "services": ["post"], "forbid": true}],
      "services": [
        {"id": "ground", "kg_per_l": 0.2, "surcharge": 0.1, "residential_cost": 4, "idle_days": [2, 3],
         "size_rules": [{"name": "long", "longest_cm": 120, "fee": 25, "min_kg": 18}],
         "zones": [{"zone": "near", "max_km": 200, "days": 1, "fee": 1}],
         "prices": [{"zone": "near", "max_kg": 1, "cost": 10}, {"zone": "near", "max_kg": 20, "cost": 20}]},
        {"id": "post", "zones": [{"zone": "all"}], "prices": [{"zone": "all", "max_kg": 1, "cost": 3}]}]})");
  }

  Outcome quote(const std::string& flags) { return sandbox_.run("domsolve quote batch.json --from A " + flags); }
  json quoted(const std::string& flags) { return json::parse(quote("--to 19104 --json " + flags).out); }

  Sandbox sandbox_;
};

TEST_F(QuoteCommand, ListsEachTermOfEachService) {
  const json answer = quoted("--item pole --residential");
  EXPECT_EQ(answer["day"], 1);
  EXPECT_EQ(answer["services"][0],
            json::parse(R"({"service": "ground", "zone": "near", "days": 4, "cost": 55, "parcels": [
    {"service": "ground", "copies": 1, "items": [{"item": "pole", "quantity": 1}], "sides_cm": [150, 5, 5],
     "litres": 3.75, "real_kg": 2, "dim_kg": 0.75, "kg": 18, "min_kg_rule": "long", "max_kg": 20, "price": 20,
     "size_fees": [{"rule": "long", "fee": 25}], "zone_fee": 1, "residential_cost": 4, "surcharge": 5,
     "service_parcel_cost": 0, "zone_parcel_cost": 0, "carton_cost": 0, "cost": 55}]})"));
  EXPECT_EQ(answer["services"][1]["refusal"], "\"pole\" is billed at 2 kg, and its prices end at 1 kg");
}

TEST_F(QuoteCommand, SaysWhereSeveralServicesCostLess) {
  const json answer = quoted("--item mug=2 --item spray");
  EXPECT_THAT(answer["services"][1]["refusal"].get<std::string>(), HasSubstr("no aerosols"));
  EXPECT_EQ(answer["services"][0]["cost"], 23.6);
  EXPECT_EQ(answer["mixed"]["cost"], 12.6 + 3.5);
  EXPECT_THAT(quote("--to 19104 --item mug=2 --item spray").out,
              testing::AllOf(HasSubstr("1 parcel by post with 2 of mug, in carton S"),
                             testing::ContainsRegex("surcharge of 10% +1.10")));
}

TEST_F(QuoteCommand, APackedParcelGetsNoCarton) {
  EXPECT_EQ(quoted("--kg 1")["services"][1]["cost"], 3);
  EXPECT_EQ(quoted("--kg 1 --size 10x50x20")["services"][0]["parcels"][0]["kg"], 2);
}

TEST_F(QuoteCommand, FindsANewPostcodeInATable) {
  sandbox_.write("places.csv", "postcode,latitude,longitude\n00017,40,-74.5\n");
  EXPECT_THAT(quote("--to 00017 --kg 1 --postcodes places.csv").out, HasSubstr("ground: 12.10 in zone near"));
  EXPECT_THAT(quote("--to X1 --kg 1").out, HasSubstr("the distance is unknown"));
}

TEST_F(QuoteCommand, NamesWhatIsWrong) {
  for (const auto& [flags, words] : {std::pair{"--item mugs", "the nearest is \"mug\""},
                                     {"--item mug=0", "quantity"},
                                     {"", "either --item or --kg"},
                                     {"--item mug --kg 1", "either"},
                                     {"--kg 1 --size 3x4", "three sides"},
                                     {"--item mug --size 1x2x3", "goes with --kg"}}) {
    const Outcome outcome = quote(std::string("--to 19104 ") + flags);
    EXPECT_EQ(outcome.exit_code, 2) << flags;
    EXPECT_THAT(outcome.err, HasSubstr(words));
  }
}

}  // namespace
}  // namespace domsolve

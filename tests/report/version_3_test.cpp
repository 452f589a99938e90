// Explanations and the CSV under cartons, fees, caps, kits, soft limits and working days.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "domsolve/formats/plan_csv.hpp"
#include "domsolve/report/explain/explanation_json.hpp"
#include "report/pages.hpp"

namespace domsolve {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

nlohmann::json json_of(const Batch& batch, const Plan& plan, OrderIndex order = 0) {
  std::ostringstream out;
  write_explanation_json(out, batch, explain_order(batch, plan, order));
  return nlohmann::json::parse(out.str());
}

TEST(ExplainCartons, SaysWhyThisCartonWhichFeesAndWhatTheCapIsWorth) {
  const Batch batch = packed_night();
  const Plan plan = packed_plan(batch);
  EXPECT_THAT(text_of(batch, plan), HasSubstr(R"(  1 parcel in carton M by ground (zone far, 0 days): 18.60
    It holds 1 x lamp, and weighs 1.2 kg with its carton.
    That is in the band up to 30 kg, at 10.00 plus 3.00 for the size rule "long" (its longest side is over 35 cm), 1.00 for the delivery area, 2.00 for a home address, 1.60 in surcharges and 1.00 for the carton.
    carton tube (would cost 21.60): It would cost 3.00 more.
    carton flimsy: It holds at most 0.5 kg.
    carton S: A unit does not fit in it.
    post (zone all, 0 days, carton M, would cost 5.00): The service post has reached its cap of 1 parcel a day. One more parcel under it is worth 9.50, penalties included.
)"));
  const nlohmann::json parcel = json_of(batch, plan)["shipments"][0]["parcels"][0];
  EXPECT_EQ(parcel["carton"], "M");
  EXPECT_EQ(parcel["fees"][0], nlohmann::json({{"rule", "size_rules"}, {"name", "long"}, {"fee", 3}}));
  EXPECT_EQ(parcel["other_cartons"][2]["why_not"][0]["rule"], "size_cm");
  EXPECT_EQ(parcel["passed_over"][0]["why_not"][0]["cause"], "service_cap");
  const nlohmann::json cap = json_of(batch, plan, 1)["shipments"][0]["parcels"][0]["caps"][0];
  EXPECT_EQ(cap["price"], 9.5);
  EXPECT_EQ(cap["used"], 1);
}

TEST(ExplainCaps, AnotherStoreIsHeldToTheCapToo) {
  const Batch batch = packed_night();
  EXPECT_THAT(text_of(batch, packed_plan(batch)), HasSubstr(R"(    B (would cost 5.00):
      The service post has reached its cap of 1 parcel a day. One more parcel under it is worth 9.50, penalties included.
      Within the caps: It would cost the same, but add a penalty of 9.00 for taking stock kept for forecast orders.
)"));
}

Batch capped_post(const std::string& cap_keys) {
  return batch_from(R"({"version": 3, "stores": [{"id": "s"}], "items": [{"id": "x", "weight_kg": 1}],
    "services": [{"id": "post", "caps": [{"parcels": 1, "each_store": true)" +
                    cap_keys + R"(}], "zones": [{"zone": "A"}], "prices": [{"zone": "A", "max_kg": 9, "cost": 4}]}],
    "inventory": [{"store": "s", "item": "x", "quantity": 2}],
    "orders": [{"id": "o", "lines": [{"item": "x", "quantity": 1}]}, {"id": "p", "lines": [{"item": "x", "quantity": 1}]}]})");
}

TEST(ExplainCaps, ALineThatWaitsForACapGetsUnitsAndNotMoney) {
  const Batch batch = capped_post("");
  Plan plan = plan_of(batch, {{1, "s"}});
  plan.unfulfilled.at(0).reason = Reason::service_cap;
  plan.prices = PriceList{.caps = {{0, 0, 0, 0, 996}}, .fill_price = 1000};
  EXPECT_THAT(text_of(batch, plan), HasSubstr("The service post has reached its cap of 1 parcel a day from this store. "
                                              "More room would let up to 1 more unit ship.\n"));
}

TEST(ExplainCaps, NamesThePenaltyOfASoftOne) {
  const Batch batch = capped_post(R"(, "penalty": 0.75)");
  EXPECT_THAT(text_of(batch, plan_of(batch, {{0, "s"}, {1, "s"}})),
              AllOf(HasSubstr("The plan sends 2 against the service's cap of 1 parcel"),
                    HasSubstr("Penalty for parcels beyond a cap of post: 0.75")));
}

TEST(ExplainSoftLimits, SaysWhatKeepingAUnitCostsTonight) {
  const Batch batch = batch_from(R"({"version": 3, "rates": [{}],
    "stores": [{"id": "far", "package_cost": 5}, {"id": "near", "package_cost": 3}, {"id": "dear", "package_cost": 4},
               {"id": "busy", "overtime": [{"packages": 0, "penalty": 6}]}],
    "inventory": [{"store": "far", "item": "x", "quantity": 3, "keep": [{"units": 2, "penalty": 0.25}]},
                  {"store": "near", "item": "x", "quantity": 2, "keep": [{"units": 1, "penalty": 4, "forecast": true}]},
                  {"store": "dear", "item": "x", "quantity": 2, "keep": [{"units": 9, "penalty": 2}]},
                  {"store": "busy", "item": "x", "quantity": 2, "keep": [{"units": 1, "penalty": 0.5}]}],
    "orders": [{"id": "o", "lines": [{"item": "x", "quantity": 2, "price": 2}]}]})");
  const Plan plan = plan_of(batch, {{0, "far"}});
  // Overtime alone would keep it from `busy`.
  EXPECT_THAT(text_of(batch, plan), testing::EndsWith(R"(  Penalty for taking stock kept for later: 0.25
  Nearer or cheaper stores:
    busy (would cost 0.00): It would save 5.00, but add a penalty of 0.25 for taking stock kept for later and 6.00 for overtime.
    near (would cost 3.00): It would save 2.00, but add a penalty of 4.00 for taking stock kept for forecast orders.
    dear (would cost 4.00): It would save 1.00, but add a penalty of 3.75 for taking stock kept for later.

Kept for forecast orders: x at near. That costs 2.00 tonight.
)"));
  const nlohmann::json json = json_of(batch, plan);
  EXPECT_EQ(json["penalty"], plan.metrics.penalty);
  EXPECT_EQ(json["kept_for_later"],
            nlohmann::json::parse(R"([{"store": "near", "items": ["x"], "cost": 2, "forecast": true}])"));
  EXPECT_THAT(text_of(batch, plan_of(batch, {}, {.objective = Objective::profit})),
              HasSubstr("Kept for forecast orders: x at near. That costs 1.00 tonight."));
}

TEST(ExplainKits, SpeaksOfThePartsAndOfWhoTookThem) {
  const Batch batch = batch_from(R"({"version": 3, "rates": [{}],
    "stores": [{"id": "s", "package_cost": 5}, {"id": "taken"}, {"id": "half"}],
    "items": [{"id": "set", "parts": [{"item": "bolt", "quantity": 2}, {"item": "nut", "quantity": 1}]}],
    "inventory": [{"store": "s", "item": "bolt", "quantity": 4}, {"store": "s", "item": "nut", "quantity": 2},
                  {"store": "taken", "item": "bolt", "quantity": 4}, {"store": "taken", "item": "nut", "quantity": 9},
                  {"store": "half", "item": "bolt", "quantity": 9}],
    "orders": [{"id": "o", "lines": [{"item": "set", "quantity": 2}]}, {"id": "p", "lines": [{"item": "set", "quantity": 1}]}]})");
  const Plan plan = plan_of(batch, {{0, "s"}, {1, "taken"}});
  EXPECT_THAT(text_of(batch, plan),
              AllOf(HasSubstr("line 1, 2 x set (made of 4 x bolt and 2 x nut)"),
                    HasSubstr("Of its 4 x bolt, all but 2 went to order p (2). The kit set needs bolt."),
                    HasSubstr("It has no stock of nut. The kit set needs nut.")));
  EXPECT_THAT(text_of(batch, plan_of(batch, {{1, "taken"}})),
              HasSubstr("half (would cost 0.00): It has no stock of nut."));
}

TEST(ExplainContracts, NamesWorkingDaysAndTheRuleThatBarsAService) {
  const Batch batch = batch_from(R"({"version": 3, "stores": [{"id": "s", "package_cost": 1}, {"id": "shop"}],
    "services": [
      {"id": "ground", "allowed_stores": ["s"], "idle_days": [1, 2], "zones": [{"zone": "A", "days": 1}], "prices": [{"zone": "A", "max_kg": 9, "cost": 9}]},
      {"id": "slow", "idle_days": [1, 2], "zones": [{"zone": "A", "days": 2}], "prices": [{"zone": "A", "max_kg": 9, "cost": 1}]},
      {"id": "air", "zones": [{"zone": "A"}], "prices": [{"zone": "A", "max_kg": 9, "cost": 2}]},
      {"id": "van", "zones": [{"zone": "A"}], "prices": [{"zone": "A", "max_kg": 9, "cost": 2}]},
      {"id": "locker", "size_rules": [{"kg": 0.5, "forbid": true}], "zones": [{"zone": "A"}], "prices": [{"zone": "A", "max_kg": 9, "cost": 2}]}],
    "rules": [{"name": "no aerosols", "services": ["air"], "item_tags": ["aerosol"], "forbid": true},
              {"name": "strike", "services": ["van"], "forbid": true}],
    "items": [{"id": "x", "weight_kg": 1, "tags": ["aerosol"]}],
    "inventory": [{"store": "s", "item": "x", "quantity": 1}, {"store": "shop", "item": "x", "quantity": 1}],
    "orders": [{"id": "o", "max_days": 3, "lines": [{"item": "x", "quantity": 1}]}]})");
  EXPECT_THAT(
      text_of(batch, plan_of(batch, {{0, "s"}})),
      AllOf(HasSubstr("It takes 1 working day once collected, and arrives on day 3."),
            HasSubstr("slow: It cannot deliver within the order's max_days of 3: by working days, not before day 4."),
            HasSubstr(R"(The rule "no aerosols" forbids air to carry x.)"),
            HasSubstr(R"(van: The rule "strike" forbids van.)"),
            HasSubstr("forbidden by size rule number 1: its weight is over 0.5 kg."), Not(HasSubstr("misses"))));
}

TEST(PlanCsvOfVersion3, HasCartonsAndTheirKitsParts) {
  const Batch batch = packed_night();
  std::ostringstream out;
  write_plan_csv(out, batch, packed_plan(batch));
  EXPECT_THAT(out.str(), AllOf(HasSubstr(",parcel_cost,carton,parts\r\n"), HasSubstr(",18.6,M,\r\n"),
                               testing::EndsWith(",4.5,S,4 x bolt|2 x nut\r\n")));
}

}  // namespace
}  // namespace domsolve

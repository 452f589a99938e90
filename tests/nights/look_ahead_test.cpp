#include "domsolve/nights/ahead/look_ahead.hpp"

#include <gmock/gmock.h>

#include "domsolve/util/parallel.hpp"
#include "nights/seasons.hpp"

namespace domsolve::nights {
namespace {

// A has three units of x, and B no end of them. Ten orders come each night.
class LookAhead : public testing::Test {
 protected:
  void sell(const json& order, int nights = 20, int copies = 10) { add_orders(past, order, -nights, -1, copies); }
  void stock(const std::string& row) { tonight["inventory"].push_back(json::parse(row)); }

  // The forecast's penalty for shipping the unit that leaves A with one less than so many.
  double worth(double unit = 3, const std::string& item = "x") {
    const Batch batch = batch_from(tonight.dump());
    const Batch history = batch_from(past.dump());
    with_threads(1, [&] { kept = look_ahead(batch, {history}, settings); });
    double sum = 0;
    for (const auto& [row, steps] : kept.rows) {
      if (batch.stock[row].store != 0 || batch.items[batch.stock[row].item].id != item) continue;
      for (const KeepStep& step : steps) sum += to_units(step.units) >= unit ? step.penalty : 0;
    }
    return sum;
  }

  json tonight =
      two_stores(R"([{"store": "A", "item": "x", "quantity": 3}, {"store": "B", "item": "x", "quantity": 1e6}])");
  json past = two_stores("[]");
  AheadSettings settings{.nights = 3, .effort = 0.002};
  KeptStock kept;
};

TEST_F(LookAhead, AUnitThatIsSureToBeNeededIsWorthWhatItsAbsenceCosts) {
  sell(order_of(kOneX));
  EXPECT_NEAR(worth(), 4, 0.15);
  EXPECT_EQ(kept.rows.size(), 1) << "B's units are worth nothing";
  settings.nights = 0;
  EXPECT_EQ(worth(), 0);
}

TEST_F(LookAhead, ASlowItemsUnitsAreWorthThatTimesTheChanceOfNeed) {
  sell(order_of(kOneX), 200, 1);
  settings.nights = 2;
  // Of one, two and three orders at least, where two are expected.
  EXPECT_NEAR(worth(1), 4 * 0.865, 0.2);
  EXPECT_NEAR(worth(2), 4 * 0.594, 0.2);
  EXPECT_NEAR(worth(3), 4 * 0.323, 0.2);
}

TEST_F(LookAhead, LittleHistoryIsTrustedLittle) {
  sell(order_of(kOneX), 1, 2);
  settings.nights = 30;
  EXPECT_THAT(worth(), testing::AllOf(testing::Gt(0.5), testing::Lt(2)));
}

TEST_F(LookAhead, AnItemThatHasNotSoldStillHasAChance) {
  for (int item = 0; item < 40; ++item) {
    const std::string id = "slow" + std::to_string(item);
    stock(R"({"store": "A", "item": ")" + id + R"(", "quantity": 1})");
    stock(R"({"store": "B", "item": ")" + id + R"(", "quantity": 99})");
    add_orders(past, order_of(R"([{"item": ")" + id + R"(", "quantity": 1}])"), -1 - item % 5, -1 - item % 5, item % 3);
  }
  settings.effort = 0.005;
  EXPECT_THAT(worth(1, "slow0"), testing::AllOf(testing::Gt(0.5), testing::Lt(3)));
}

TEST_F(LookAhead, StockThatArrivesInTimeTakesTheWorthAway) {
  sell(order_of(kOneX));
  stock(R"({"store": "A", "item": "x", "quantity": 500, "day": 1})");
  EXPECT_LT(worth(), 0.05);
  for (const int day : {2, 4}) {
    tonight["inventory"].back()["day"] = day;
    EXPECT_NEAR(worth(), 4, 0.3) << day;
  }
}

TEST_F(LookAhead, AUnitIsWorthAPackageWhereWhatSellsWithItLies) {
  stock(R"({"store": "A", "item": "y", "quantity": 1e6})");
  sell(order_of(R"([{"item": "x", "quantity": 1}, {"item": "y", "quantity": 1}])", 5));
  EXPECT_NEAR(worth(), 5, 0.3);
}

TEST_F(LookAhead, AWalkInSaleIsWorthItsPriceOrTheLostSale) {
  sell(json::parse(
      R"({"tags": ["walk-in"], "lanes": [{"store": "A"}], "lines": [{"item": "x", "quantity": 1, "price": 30}]})"));
  EXPECT_NEAR(worth(), 30, 1);
  settings.lost_sale = 100;
  EXPECT_NEAR(worth(), 100, 3);
}

TEST_F(LookAhead, AnItemThatRunsOutEverywhereIsWorthTheLostSale) {
  tonight["inventory"][1]["quantity"] = 3;
  sell(order_of(kOneX, 5));
  settings.lost_sale = 1000;
  EXPECT_NEAR(worth(), 1000, 40);
}

TEST_F(LookAhead, AKitsSalesCountForItsPartsEvenIfOnlyTheHistoryDefinesIt) {
  tonight["inventory"][0]["quantity"] = 4;
  stock(R"({"store": "A", "item": "y", "quantity": 1e6})");
  stock(R"({"store": "B", "item": "y", "quantity": 1e6})");
  past["items"] =
      json::parse(R"([{"id": "set", "parts": [{"item": "x", "quantity": 2}, {"item": "y", "quantity": 1}]}])");
  sell(order_of(R"([{"item": "set", "quantity": 1}])"));
  EXPECT_NEAR(worth(4), 2, 0.4);
  tonight["items"] = past["items"];
  EXPECT_NEAR(worth(4), 2, 0.4);
  tonight["inventory"][2]["quantity"] = 0;
  EXPECT_EQ(worth(4), 0) << "A can make no set";
}

TEST_F(LookAhead, PastOrdersPayTonightsTariffAndKeepItsRules) {
  tonight["services"] = json::parse(R"([{"id": "post",
    "zones": [{"zone": "near", "stores": ["A"], "to": "1"}, {"zone": "far"}],
    "prices": [{"zone": "near", "max_kg": 30, "cost": 5}, {"zone": "far", "max_kg": 30, "cost": 12}]}])");
  tonight["items"] = json::parse(R"([{"id": "x", "weight_kg": 1, "tags": ["glass"]}])");
  past["rates"] = json::parse(R"([{"package_cost": 1}])");
  sell({{"postcode", "10001"}, {"lines", json::parse(kOneX)}});
  EXPECT_NEAR(worth(), 7, 0.3);
  tonight["rules"] = json::parse(R"([{"name": "glass", "stores": ["B"], "item_tags": ["glass"], "unit_penalty": 2}])");
  EXPECT_NEAR(worth(), 9, 0.3);
}

TEST_F(LookAhead, StockThatAFullStoreCannotSendIsWorthLittle) {
  tonight["inventory"][0]["quantity"] = 15;
  sell(order_of(kOneX));
  EXPECT_NEAR(worth(15), 4, 0.2);
  tonight["stores"][0]["max_packages"] = 2;
  EXPECT_LT(worth(15), 1);
}

TEST_F(LookAhead, TheUsersOwnStepsAreNotChargedTwice) {
  sell(order_of(kOneX));
  tonight["inventory"][0]["keep"] =
      json::parse(R"([{"units": 3, "penalty": 3}, {"units": 3, "penalty": 50, "forecast": true}])");
  EXPECT_NEAR(worth(), 1, 0.1);
}

TEST_F(LookAhead, AHistoryThatCannotBeUsedIsReported) {
  sell(order_of(R"([{"item": "other", "quantity": 1}])"));
  EXPECT_EQ(worth(), 0);
  EXPECT_THAT(kept.warnings, testing::ElementsAre(testing::HasSubstr("no order of the history has an item")));

  past["orders"] = {{{"id", "1"}, {"lines", json::parse(kOneX)}}};
  past["rates"] = tonight["rates"] = json::parse(R"([{"package_cost": 1, "package_cost_per_km": 1}])");
  EXPECT_EQ(worth(), 0);
  EXPECT_THAT(kept.warnings, testing::ElementsAre(testing::HasSubstr("1 order without `placed`"),
                                                  testing::HasSubstr("no store can serve 100%")));
}

}  // namespace
}  // namespace domsolve::nights

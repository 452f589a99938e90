#include "domsolve/check/proof.hpp"

#include <gtest/gtest.h>

#include "check/shop.hpp"

namespace domsolve {
namespace {

constexpr Model kProfit{.objective = Objective::profit};

double bound_of(const Batch& batch, const std::vector<Sent>& sent, const PriceList& prices, const Model& model = {}) {
  const ProvenBound proven = bound_from_prices(batch, plan_of(batch, sent, model), prices);
  EXPECT_EQ(proven.orders_weakened, 0);
  return proven.bound;
}

std::string two_orders(double quantity, const std::string& line_keys = "", const std::string& order_keys = "") {
  return order("o", {line("x", quantity, line_keys)}, order_keys) + "," +
         order("p", {line("x", quantity, line_keys)}, order_keys);
}

TEST(Proof, AStockPriceProvesWhatItIsWorthToGoElsewhere) {
  const Batch batch = shop({{"A", "x", 1}, {"B", "x", 1}}, two_orders(1));
  const std::vector<Sent> sent{{0, 'A', 1}, {1, 'B', 1}};
  EXPECT_NEAR(bound_of(batch, sent, {.fill_price = 100}), 10, kClose);
  EXPECT_NEAR(bound_of(batch, sent, {.stock = {{0, 2}}, .fill_price = 100}), 12, kClose);
  EXPECT_NEAR(bound_of(batch, sent, {.stock = {{0, 3}}, .fill_price = 100}), 11, kClose);
  EXPECT_NEAR(bound_of(batch, sent, {.stock = {{0, -3}, {1, std::nan("")}}, .fill_price = 100}), 10, kClose);
}

TEST(Proof, ARowEarnsOnlyFromLinesThatFitInItTogether) {
  const Batch batch = shop({{"A", "x", 3}, {"B", "x", 3}}, two_orders(2));
  const std::vector<Sent> sent{{0, 'A', 2}, {1, 'B', 2}};
  EXPECT_NEAR(bound_of(batch, sent, {.stock = {{0, 1}}, .fill_price = 100}), 12, kClose);
  EXPECT_NEAR(bound_of(batch, sent, {.stock = {{0, 0, {{2 * kUnit, 2}}}}, .fill_price = 100}), 12, kClose);
  EXPECT_NEAR(bound_of(batch, sent, {.stock = {{0, 0, {}, {{0, 2}, {1, 2}}}}, .fill_price = 100}), 12, kClose);
  EXPECT_NEAR(bound_of(batch, sent, {.stock = {{0, 0, {{2 * kUnit, 2}}}}, .fill_price = 100}, {.split = Split::units}),
              12, kClose);
}

TEST(Proof, EarlyShipmentsPayForLaterRowsAndCapacitiesAreByDay) {
  const std::string orders = two_orders(1, "", R"(, "wait_penalty": 0.5)");
  const Batch arriving = shop({{"A", "x", 1}, {"A", "x", 1, R"(, "day": 2)"}}, orders, "", kDays);
  EXPECT_NEAR(bound_of(arriving, {{0, 'A', 1}, {1, 'A', 1, 2}}, {.stock = {{0, 1}, {1, 4}}, .fill_price = 100}), 11,
              kClose);
  const Batch capped = shop({{"A", "x", 2}}, orders, R"(, "max_packages": 1)", kDays);
  EXPECT_NEAR(bound_of(capped, {{0, 'A', 1}, {1, 'A', 1, 1}}, {.capacity = {{0, 0, {0.5, 7}}}, .fill_price = 100}),
              10.5, kClose);
}

TEST(Proof, ALineCannotDrawOnTheSameStockOnTwoDays) {
  const Batch batch = shop({{"A", "x", 2}, {"C", "x", 2}}, order("o", {line("x", 4)}), "", kDays);
  EXPECT_NEAR(bound_of(batch, {{0, 'A', 2}, {0, 'C', 2}}, {.fill_price = 100}, {.split = Split::units}), 14, kClose);
}

TEST(Proof, AShortagePriceUnderEitherObjective) {
  const Batch batch = shop({{"A", "x", 1}}, two_orders(1, R"(, "price": 8)"));
  EXPECT_NEAR(bound_of(batch, {{0, 'A', 1}}, {.shortage = {{0, 3}}}, kProfit), 3, kClose);
  EXPECT_NEAR(bound_of(batch, {{0, 'A', 1}}, {.shortage = {{0, 1e15 - 5}}, .fill_price = 1e15}), 5, kClose);
}

TEST(Proof, NoHugeNumberHidesACent) {
  const std::string lanes = R"(, "priority": 1e9, "lanes": [{"store": "A", "package_cost": 2.3},
      {"store": "B", "package_cost": 0.25}, {"store": "C", "package_cost": 1e12}])";
  const Batch batch = shop({{"A", "x", 1e6}, {"B", "x", 1e6}, {"C", "x", 1e6}},
                           order("o", {line("x", 1e6), line("gone", 1e6)}, lanes) + "," +
                               order("p", {line("x", 0.001)}, R"(, "priority": 0.1)"));
  for (const Split split : {Split::lines, Split::units}) {
    for (const double fill_price : {1e6, 1e14, 1e100}) {
      const double bound =
          bound_of(batch, {{0, 'B', 1e6}, {2, 'A', 0.001}}, {.fill_price = fill_price}, {.split = split});
      EXPECT_LE(bound, 12.25);
      EXPECT_NEAR(bound, 12.25, kClose);
    }
  }
}

TEST(Proof, ParcelsCountAtTheirBestPacking) {
  // 10.5 kg: 9 in one parcel (10) and 1.5 in another (7).
  const Batch batch = shop({{"A", "x", 7}}, order("o", {line("x", 4), line("x", 3)}), "", kServices);
  for (const Split split : {Split::none, Split::lines, Split::units}) {
    EXPECT_NEAR(bound_of(batch, {{0, 'A', 4}, {1, 'A', 3}}, {.fill_price = 100}, {.split = split}), 22, kClose);
  }
}

const std::string kVersion3 = R"("version": 3, "rates": [{}])";

TEST(Proof, ASoftLimitEarnsItsPriceLessItsPenalty) {
  const Batch kept =
      shop({{"A", "x", 2, R"(, "keep": [{"units": 1, "penalty": 1.5}])"}, {"B", "x", 2}}, two_orders(1), "", kVersion3);
  const Batch busy = shop({{"A", "x", 2}, {"B", "x", 2}}, two_orders(1),
                          R"(, "overtime": [{"packages": 1, "penalty": 1.5}])", kVersion3);
  const std::vector<Sent> sent{{0, 'A', 1}, {1, 'A', 1}};
  for (const auto& [price, bound] : {std::pair(1.0, 11.0), {1.5, 11.5}, {2, 11.5}, {3, 9.5}}) {
    EXPECT_NEAR(bound_of(kept, sent, {.stock = {{0, price}}, .fill_price = 100}), bound, kClose);
    EXPECT_NEAR(bound_of(kept, sent, {.stock = {{0, 0, {{kUnit, price}}}}, .fill_price = 100}), bound, kClose);
    EXPECT_NEAR(bound_of(busy, sent, {.capacity = {{0, 0, {price, 0}}}, .fill_price = 100}), bound, kClose);
  }
}

TEST(Proof, AKitPaysForItsParts) {
  const Batch batch =
      shop({{"A", "x", 2}, {"B", "x", 2}}, order("o", {line("pair", 1)}) + "," + order("p", {line("x", 2)}), "",
           kVersion3 + R"(, "items": [{"id": "x"}, {"id": "pair", "parts": [{"item": "x", "quantity": 2}]}])");
  const StockIndex row = batch.find_stock(0, batch.lines[1].item);
  EXPECT_NEAR(bound_of(batch, {{0, 'A', 1}, {1, 'B', 2}}, {.stock = {{row, 1}}, .fill_price = 100}), 12, kClose);
}

TEST(Proof, EachParcelPaysTheCapsPriceUpToItsPenalty) {
  const auto capped = [](const std::string& cap) {
    return shop({{"A", "x", 4}}, two_orders(2), "",
                R"("version": 3, "items": [{"id": "x", "weight_kg": 1}], "services": [
      {"id": "post", "zones": [{"zone": "1"}], "prices": [{"zone": "1", "max_kg": 1, "cost": 1}], "caps": [)" +
                    cap + R"(]},
      {"id": "van", "zones": [{"zone": "1"}], "prices": [{"zone": "1", "max_kg": 2, "cost": 8}]}])");
  };
  const std::vector<Sent> sent{{0, 'A', 2}, {1, 'A', 2}};
  const PriceList prices{.caps = {{.price = 3}}, .fill_price = 100};
  EXPECT_NEAR(bound_of(capped(R"({"parcels": 2})"), sent, prices), 10 + 2 + 8, kClose);
  EXPECT_NEAR(bound_of(capped(R"({"parcels": 2, "penalty": 1})"), sent, prices), 10 + 4 + 2, kClose);
  EXPECT_NEAR(bound_of(capped(R"({"parcels": 0})"), sent, {.fill_price = 100}), 10 + 16, kClose);
}

TEST(Proof, AnOrderTooLongForItsParcelsGetsAWeakerBoundAndIsCounted) {
  const Batch batch = shop({{"A", "x", 60}}, order("o", std::vector(60, line("x", 1))), "", kServices);
  std::vector<Sent> sent;
  for (std::uint32_t line = 0; line < 60; ++line) sent.push_back({line, 'A', 1});
  const ProvenBound proven = bound_from_prices(batch, plan_of(batch, sent), {.fill_price = 100});
  EXPECT_EQ(proven.orders_weakened, 1);
  EXPECT_LE(proven.bound, 5 + 10 * 10);
  EXPECT_GE(proven.bound, 94.99);  // 1 for each kg, were every parcel full
}

}  // namespace
}  // namespace domsolve

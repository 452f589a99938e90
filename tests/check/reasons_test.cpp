#include <gtest/gtest.h>

#include "check/shop.hpp"
#include "domsolve/check/check.hpp"

namespace domsolve {
namespace {

constexpr Model kUnits{.split = Split::units};
constexpr Model kUnsplit{.split = Split::none};
constexpr Model kWhole{.whole_orders = true};

std::string reasons_in(const Plan& plan) {
  std::string names;
  for (const Unfulfilled& entry : plan.unfulfilled) {
    names.append(names.empty() ? "" : " ").append(kReasonNames[static_cast<std::size_t>(entry.reason)]);
  }
  return names;
}

std::string reasons(const Batch& batch, const std::vector<Sent>& sent, const Model& model = {}) {
  const Plan plan = plan_of(batch, sent, model);
  EXPECT_EQ(check_plan(batch, plan), Faults{});
  return reasons_in(plan);
}

TEST(Reasons, AnItemThatNoStoreCanGive) {
  const Batch batch = shop({{"A", "empty", 0}, {"A", "held", 2, R"(, "safety_stock": 2)"}, {"A", "half", 0.5}},
                           order("o", {line("new", 1), line("empty", 1), line("held", 1), line("half", 1)}));
  EXPECT_EQ(reasons(batch, {}), "unknown_item out_of_stock out_of_stock out_of_stock");
}

TEST(Reasons, StockThatMayNotServeTheLine) {
  const std::vector<Held> stock{{"A", "x", 5}, {"B", "x", 0}, {"C", "x", 0}};
  EXPECT_EQ(reasons(shop(stock, order("o", {line("x", 1)}), R"(, "enabled": false)"), {}), "no_route");
  EXPECT_EQ(reasons(shop(stock, order("o", {line("x", 1, R"(, "excluded_stores": ["A"])")})), {}), "no_route");
  EXPECT_EQ(reasons(shop(stock, order("o", {line("x", 1)}, R"(, "allowed_stores": ["B"])")), {}), "no_route");
  EXPECT_EQ(reasons(shop(stock, order("o", {line("x", 1)}, R"(, "lanes": [{"store": "C"}])")), {}), "no_route");
}

TEST(Reasons, TheRestOfALineThatTookAllThereWas) {
  EXPECT_EQ(reasons(shop({{"A", "x", 3}}, order("o", {line("x", 5)})), {{0, 'A', 3}}, kUnits), "out_of_stock");
  const Batch tied = shop({{"A", "x", 3}, {"B", "x", 9}}, order("o", {line("x", 5)}, R"(, "allowed_stores": ["A"])"));
  EXPECT_EQ(reasons(tied, {{0, 'A', 3}}, kUnits), "no_route");
}

TEST(Reasons, OtherLinesGotTheStock) {
  const Batch two_orders = shop({{"A", "x", 4}}, order("o", {line("x", 3)}) + "," + order("p", {line("x", 2)}));
  EXPECT_EQ(reasons(two_orders, {{0, 'A', 3}}), "stock_contended");
  EXPECT_EQ(reasons(two_orders, {{0, 'A', 2}, {1, 'A', 2}}, kUnits), "stock_contended");
  EXPECT_EQ(reasons(shop({{"A", "x", 3}}, order("o", {line("x", 3), line("x", 3)})), {{0, 'A', 3}}), "stock_contended");
}

TEST(Reasons, OnlyALooserSplitWouldDo) {
  EXPECT_EQ(reasons(shop({{"A", "x", 1}, {"B", "x", 1}}, order("o", {line("x", 2)})), {}), "needs_split");
  EXPECT_EQ(reasons(shop({{"A", "x", 4}}, order("o", {line("x", 3), line("x", 3)})), {}, kUnsplit),
            "needs_split needs_split");
  const Batch one_short = shop({{"A", "x", 1}, {"A", "y", 0}}, order("o", {line("x", 1), line("y", 1)}));
  EXPECT_EQ(reasons(one_short, {}, kUnsplit), "needs_split out_of_stock");
  EXPECT_EQ(reasons(one_short, {}, {.split = Split::none, .whole_orders = true}), "order_incomplete out_of_stock");
}

TEST(Reasons, AnOrderAtItsCapOnPackages) {
  const std::string capped = order("o", {line("x", 1), line("y", 1)}, R"(, "max_packages": 1)");
  EXPECT_EQ(reasons(shop({{"A", "x", 1}, {"B", "y", 1}}, capped), {{0, 'A', 1}}), "needs_split");
  const Batch rival = shop({{"A", "x", 1}, {"A", "y", 1}, {"B", "y", 1}}, capped + "," + order("p", {line("y", 1)}));
  EXPECT_EQ(reasons(rival, {{0, 'A', 1}, {2, 'A', 1}}), "stock_contended");
  const Batch full = shop({{"A", "x", 1}, {"A", "y", 1}, {"B", "y", 1}}, capped, R"(, "max_units": 1)");
  EXPECT_EQ(reasons(full, {{0, 'A', 1}}), "store_capacity");
}

TEST(Reasons, AWholeOrderWithACapOnPackages) {
  const std::string capped = order("o", {line("x", 1), line("y", 1), line("z", 1)}, R"(, "max_packages": 2)");
  EXPECT_EQ(reasons(shop({{"A", "x", 1}, {"B", "y", 1}, {"C", "z", 1}}, capped), {}, kWhole),
            "needs_split needs_split needs_split");
  const Batch rival =
      shop({{"A", "x", 1}, {"B", "y", 1}, {"C", "z", 1}, {"B", "z", 1}}, capped + "," + order("p", {line("z", 1)}));
  EXPECT_EQ(reasons(rival, {{3, 'B', 1}}, kWhole), "stock_contended stock_contended stock_contended");
}

TEST(Reasons, AWholeOrderNamesTheLineThatHoldsItBack) {
  const Batch batch =
      shop({{"A", "x", 1}, {"A", "y", 1}}, order("o", {line("x", 1), line("y", 1)}) + "," + order("p", {line("y", 1)}));
  EXPECT_EQ(reasons(batch, {{2, 'A', 1}}, kWhole), "order_incomplete stock_contended");
  EXPECT_EQ(reasons(batch, {{2, 'A', 1}}, kUnsplit), "order_incomplete stock_contended");
}

TEST(Reasons, AWholeOrderThatAllTheStockCannotCover) {
  const Batch batch = shop({{"A", "x", 2}, {"B", "x", 1}, {"A", "y", 1}}, order("o", {line("x", 5), line("y", 1)}));
  for (const Split split : {Split::none, Split::lines, Split::units}) {
    EXPECT_EQ(reasons(batch, {}, {.split = split, .whole_orders = true}), "order_incomplete order_incomplete");
  }
  const Batch enough = shop({{"A", "x", 2}, {"B", "x", 3}}, order("o", {line("x", 5)}));
  EXPECT_EQ(reasons(enough, {}, kWhole), "needs_split");
}

TEST(Reasons, StoreCapacity) {
  const std::vector<Held> stock{{"A", "x", 9}, {"A", "y", 9}};
  const std::string two = order("o", {line("x", 1)}) + "," + order("p", {line("x", 1)});
  EXPECT_EQ(reasons(shop(stock, two, R"(, "max_packages": 1)"), {{0, 'A', 1}}), "store_capacity");
  EXPECT_EQ(reasons(shop(stock, order("o", {line("x", 3), line("y", 2)}), R"(, "max_units": 4)"), {}, kWhole),
            "store_capacity store_capacity");
}

TEST(Reasons, AStoreWithNoPackageToSpareCanStillAddToOne) {
  const Batch batch = shop({{"A", "x", 1}, {"A", "y", 1, R"(, "unit_cost": 3)"}},
                           order("o", {line("x", 1, R"(, "price": 20)"), line("y", 1)}), R"(, "max_packages": 1)");
  EXPECT_EQ(reasons(batch, {{0, 'A', 1}}, {.objective = Objective::profit}), "unprofitable");
}

TEST(Reasons, ThePaperLeavesOutSomeLinesThatWouldPay) {
  const std::string cheap = R"(, "price": 3)";
  const Batch batch = shop({{"A", "x", 9}}, order("alone", {line("x", 1, cheap)}) + "," +
                                                order("together", {line("x", 1, cheap), line("x", 1, cheap)}));
  Model model{.objective = Objective::profit, .algorithm = Algorithm::paper};
  EXPECT_EQ(reasons(batch, {}, model), "unprofitable not_drawn not_drawn");
  model.split = Split::none;
  EXPECT_EQ(reasons(batch, {}, model), "unprofitable not_drawn not_drawn");
}

TEST(Reasons, ALineThatWasNeverRoutedStaysSo) {
  const Batch batch = shop({{"A", "x", 0}}, order("o", {line("x", 1), line("x", 1)}));
  Plan plan = plan_of(batch, {});
  plan.unfulfilled[0].reason = Reason::not_reached;
  plan.unfulfilled[1].reason = Reason::unprofitable;
  find_reasons(batch, plan);
  EXPECT_EQ(reasons_in(plan), "not_reached out_of_stock");
}

TEST(Reasons, AnOrderWithMoreLinesThanAThreadTakesAtOnce) {
  std::vector<std::string> lines(1200, line("x", 1));
  lines.back() = line("new", 1);
  const Plan plan = plan_of(shop({{"A", "x", 2000}}, order("o", lines)), {}, kWhole);
  EXPECT_EQ(std::ranges::count(plan.unfulfilled, Reason::order_incomplete, &Unfulfilled::reason), 1199);
}

Held arriving(const std::string& store, const std::string& item, double quantity, int day) {
  return {store, item, quantity, R"(, "day": )" + std::to_string(day)};
}

TEST(Reasons, StockThatArrivesLate) {
  const std::string one = order("o", {line("x", 2)});
  const std::string promised = order("o", {line("x", 2)}, R"(, "max_days": 4)");
  EXPECT_EQ(reasons(shop({arriving("A", "x", 2, 4)}, one, "", kDays), {}), "arrives_late");
  EXPECT_EQ(reasons(shop({arriving("A", "x", 2, 3)}, promised, "", kDays), {}), "arrives_late");
  EXPECT_EQ(reasons(shop({arriving("A", "x", 2, 3)}, one, R"(, "closed_days": [3])", kDays), {}), "arrives_late");
  const Batch half = shop({{"A", "x", 1}, arriving("A", "x", 1, 9)}, one, "", kDays);
  EXPECT_EQ(reasons(half, {}), "arrives_late");
  EXPECT_EQ(reasons(half, {{0, 'A', 1}}, kUnits), "arrives_late");
}

TEST(Reasons, LateStockThatWouldNotHelpOrIsNotTheOnlyStock) {
  const std::string one = order("o", {line("x", 2)});
  EXPECT_EQ(reasons(shop({arriving("A", "x", 2, 4)}, one, R"(, "enabled": false)", kDays), {}), "out_of_stock");
  EXPECT_EQ(reasons(shop({arriving("A", "x", 2, 1)}, order("o", {line("x", 2)}, R"(, "max_days": 1)"), "", kDays), {}),
            "no_route");
  const Batch rival =
      shop({{"B", "x", 2}, arriving("A", "x", 2, 4)}, one + "," + order("p", {line("x", 2)}), "", kDays);
  EXPECT_EQ(reasons(rival, {{1, 'B', 2}}), "stock_contended");
}

TEST(Reasons, StockThatLeavesLaterIsNotFreeToday) {
  const std::string orders =
      order("o", {line("x", 1)}, R"(, "max_days": 2, "priority": 2)") + "," + order("p", {line("x", 2)});
  const Model profit{.objective = Objective::profit};
  EXPECT_EQ(reasons(shop({{"A", "x", 1}, arriving("A", "x", 1, 2)}, orders, "", kDays), {{1, 'A', 2, 2}}, profit),
            "stock_contended");
  EXPECT_EQ(reasons(shop({{"A", "x", 1}, arriving("A", "x", 2, 2)}, orders, "", kDays), {{1, 'A', 2, 2}}, profit),
            "unprofitable");
}

TEST(Reasons, CapacityIsByDay) {
  const auto two = [](const std::string& max_days) {
    return shop({{"A", "x", 9}},
                order("o", {line("x", 1)}) + "," + order("p", {line("x", 1)}, R"(, "max_days": )" + max_days),
                R"(, "max_packages": 1)", kDays);
  };
  const Model profit{.objective = Objective::profit};
  EXPECT_EQ(reasons(two("2"), {{0, 'A', 1}}, profit), "store_capacity");
  EXPECT_EQ(reasons(two("3"), {{0, 'A', 1}}, profit), "unprofitable");
  const Batch wide = shop({{"A", "x", 9}}, order("o", {line("x", 4)}), R"(, "max_units": 1)", kDays);
  EXPECT_EQ(reasons(wide, {}, {Objective::profit, Split::lines, true}), "store_capacity");
  EXPECT_EQ(reasons(wide, {}, {Objective::profit, Split::units, true}), "unprofitable");
}

TEST(Reasons, OnePackageLeavesOnOneDay) {
  const Batch batch = shop({{"A", "x", 1}, arriving("A", "y", 1, 1)},
                           order("o", {line("x", 1), line("y", 1)}, R"(, "max_packages": 1)"), "", kDays);
  EXPECT_EQ(reasons(batch, {{0, 'A', 1}}), "needs_split");
  EXPECT_EQ(reasons(batch, {}, {Objective::profit, Split::none}), "unprofitable unprofitable");
}

TEST(Reasons, ARuleForbidsTheItem) {
  const std::string rule = R"("version": 2, "rates": [{}], "items": [{"id": "x", "tags": ["cold"]}],
                              "rules": [{"name": "no fridge", "item_tags": ["cold"], "stores": ["A"], "forbid": true}])";
  const Batch batch = shop({{"A", "x", 1}, {"A", "y", 1}}, order("o", {line("x", 1), line("y", 1)}), "", rule);
  EXPECT_EQ(reasons(batch, {{1, 'A', 1}}), "no_route");
}

TEST(Reasons, NoServiceTakesOneUnit) {
  const auto ordered = [](const std::string& item, const std::string& keys) {
    return shop({{"A", "anvil", 1}, {"A", "x", 9}, {"A", "y", 9}}, order("o", {line(item, 1)}, keys), "", kServices);
  };
  const Model profit{.objective = Objective::profit};
  EXPECT_EQ(reasons(ordered("anvil", ""), {}), "too_heavy");
  EXPECT_EQ(reasons(ordered("anvil", R"(, "max_days": 0)"), {}), "no_route");
  EXPECT_EQ(reasons(ordered("anvil", R"(, "lanes": [{"store": "A"}])"), {}, profit), "unprofitable");
  EXPECT_EQ(reasons(ordered("x", R"(, "method": "air")"), {}, profit), "unprofitable");
}

const std::string kKit = R"("version": 3, "rates": [{}],
  "items": [{"id": "set", "parts": [{"item": "x", "quantity": 2}, {"item": "y", "quantity": 1}]}])";

TEST(Reasons, AKitIsAsScarceAsItsParts) {
  const std::string one = order("o", {line("set", 1)});
  EXPECT_EQ(reasons(shop({{"A", "x", 2}}, one, "", kKit), {}), "unknown_item");
  EXPECT_EQ(reasons(shop({{"A", "x", 2}, {"B", "y", 1}}, one, "", kKit), {}), "out_of_stock");
  EXPECT_EQ(reasons(shop({{"A", "x", 1}, {"A", "y", 1}}, one, "", kKit), {}), "out_of_stock");
  EXPECT_EQ(reasons(shop({{"A", "x", 2}, {"A", "y", 1, R"(, "day": 1)"}}, one, "", kKit), {}), "arrives_late");

  const Model profit{.objective = Objective::profit};
  const std::string two = one + "," + order("p", {line("x", 1)});
  const Batch short_of_x = shop({{"A", "x", 2}, {"A", "y", 1}}, two, "", kKit);
  EXPECT_EQ(reasons(short_of_x, {{1, 'A', 1}}, profit), "stock_contended");
  EXPECT_EQ(reasons(short_of_x, {{0, 'A', 1}}, profit), "stock_contended");
  EXPECT_EQ(reasons(shop({{"A", "x", 3}, {"A", "y", 1}}, two, "", kKit), {{1, 'A', 1}}, profit), "unprofitable");
}

TEST(Reasons, AKitAndItsPartMayNotFitInOnePackageTogether) {
  const Batch batch =
      shop({{"A", "x", 2}, {"A", "y", 1}, {"B", "x", 1}}, order("o", {line("set", 1), line("x", 1)}), "", kKit);
  EXPECT_EQ(reasons(batch, {}, kUnsplit), "needs_split needs_split");
}

// Of a plan that sends so many of the first line, each in a parcel of its own.
std::string reasons_by_post(const std::string& service_keys, const std::string& orders, std::uint32_t sent = 0,
                            const Model& model = {}) {
  const Batch batch = shop({{"A", "x", 9}, {"A", "oar", 9}, {"A", "gas", 9}}, orders, "",
                           R"("version": 3,
    "items": [{"id": "x", "weight_kg": 1}, {"id": "gas", "weight_kg": 1, "tags": ["hot"]},
              {"id": "oar", "weight_kg": 1, "size_cm": [150, 9, 4], "ships_alone": true}],
    "rules": [{"name": "cool", "services": ["post"], "item_tags": ["hot"], "forbid": true}],
    "services": [{"id": "post", "zones": [{"zone": "1"}], "prices": [{"zone": "1", "max_kg": 1, "cost": 4}], )" +
                               service_keys + "}]");
  Plan plan = plan_of(batch, std::vector<Sent>(sent > 0 ? 1 : 0, {0, 'A', static_cast<double>(sent)}), model);
  plan.parcels.resize(sent);
  for (Shipment& shipment : plan.shipments) shipment.parcels = {0, sent};
  find_reasons(batch, plan);
  return reasons_in(plan);
}

TEST(Reasons, TooLargeOrKeptOffEveryService) {
  EXPECT_EQ(reasons_by_post(R"("size_rules": [{"longest_cm": 100, "forbid": true}])",
                            order("o", {line("oar", 1), line("gas", 1)})),
            "too_heavy no_route");
}

TEST(Reasons, AHardCapHasTooFewParcelsLeft) {
  const Model profit{.objective = Objective::profit};
  const std::string orders = order("o", {line("x", 1)}) + "," + order("p", {line("x", 2)});
  EXPECT_EQ(reasons_by_post(R"("caps": [{"parcels": 1}])", orders, 1, profit), "service_cap");
  EXPECT_EQ(reasons_by_post(R"("caps": [{"parcels": 2}])", orders, 1, profit), "service_cap");
  EXPECT_EQ(reasons_by_post(R"("caps": [{"parcels": 3}])", orders, 1, profit), "unprofitable");
  EXPECT_EQ(reasons_by_post(R"("caps": [{"parcels": 1, "penalty": 9}])", orders, 1, profit), "unprofitable");
  EXPECT_EQ(reasons_by_post(R"("caps": [{"parcels": 1, "stores": ["B"]}])", orders, 1, profit), "unprofitable");

  EXPECT_EQ(reasons_by_post(R"("caps": [{"parcels": 1}])", order("o", {line("x", 2), line("x", 1)}), 0, kWhole),
            "service_cap order_incomplete");
  EXPECT_EQ(reasons_by_post(R"("caps": [{"parcels": 1}])", order("o", {line("x", 1), line("x", 1)}), 0, kWhole),
            "service_cap service_cap");
}

}  // namespace
}  // namespace domsolve

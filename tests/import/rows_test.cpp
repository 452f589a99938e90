// Which rows count, for how much, and when.
#include "domsolve/import/request_check.hpp"
#include "importing.hpp"
#include "support/batches.hpp"

namespace domsolve {
namespace {

using Rows = Importing;

TEST(Layouts, ThoseBuiltInNameOnlyKeysThatExist) {
  EXPECT_GT(known_layouts().size(), 30);
  for (const auto* layouts : {&known_layouts(), &general_layouts()}) {
    for (const Layout& layout : *layouts) EXPECT_NO_THROW(check_layout(layout)) << layout.name;
  }
}

TEST_F(Rows, AFaultInALayoutNamesItsLine) {
  EXPECT_THAT([] { parse_layouts("[A]\n\ncolum item = x\n", "my"); },
              testing::ThrowsMessage<InputError>(HasSubstr("my, line 3")));
  request.layouts = parse_layouts("# ours\n[A]\ntable = orders\ncolumn itm = x\n", "my");
  EXPECT_THAT(error(), AllOf(HasSubstr("my, line 2"), HasSubstr("no such key")));
}

TEST_F(Rows, ColumnsOfNoUseLeaveABatchAtVersion1) {
  const std::string plain = json_of(batch());
  items = "sku,Tags,Length,Volume\nmug,x,long,big\n";
  request.today.reset();
  const Batch read = with_orders(
      "order,item,quantity,Zip,Country,State,Tags,Order Date,Due Date,Line Total,Status\n"
      "1,mug,1,02139,\xcf\xf0\xe8,MA,a,01/02/2026,soon,x,Open\n");
  EXPECT_EQ(json_of(read), plain);
  EXPECT_THAT(read.warnings, IsEmpty());
}

TEST_F(Rows, EveryColumnOfVersion2GivesWhatItsKeyGives) {
  request.horizon_days = 7;
  stores = "id,postcode,country,groups,closed_days,lat,lon\nA,07114,US,east|big,Sat|1|2026-12-24,3,4\nB,,,,,,\n";
  inventory = "store,item,quantity,day\nA,mug,1,\nA,mug,2,3\n";
  items = "id,weight_kg,volume_l,tags\nmug,1,2,fragile\n";
  orders =
      "order,item,quantity,postcode,country,region,tags,wait_penalty,move_penalty,assigned_store,lat,lon\n"
      "1,mug,1,02139,US,MA,\"vip, gift\",0.5,2,A,1,2\n";
  extras = {
      {TableKind::rules,
       "name,stores,except_stores,order_tags,item_tags,Beyond (miles),forbid,unit_penalty,package_penalty\n"
       "far,east,B,vip,fragile,100,yes,,\nrank,B,,,,,,1,2\n"},
      {TableKind::lanes, "order,store,package_cost,unit_cost,item,item_cost\n1,A,4,,mug,0.5\n1,B,3,1,,\n1,A,4,2,,\n"}};
  EXPECT_EQ(json_of(batch()), json_of(batch_from(R"({"version": 2, "horizon_days": 7, "rates": [{"package_cost": 5}],
    "stores": [{"id": "A", "postcode": "07114", "country": "US", "groups": ["big", "east"], "closed_days": [1, 3, 5],
                "lat": 3, "lon": 4}, {"id": "B"}],
    "inventory": [{"store": "A", "item": "mug", "quantity": 1}, {"store": "A", "item": "mug", "quantity": 2, "day": 3}],
    "items": [{"id": "mug", "weight_kg": 1, "volume_l": 2, "tags": ["fragile"]}],
    "rules": [{"name": "far", "stores": ["east"], "except_stores": ["B"], "order_tags": ["vip"], "item_tags": ["fragile"],
               "beyond_km": 160.9344, "forbid": true}, {"name": "rank", "stores": ["B"], "unit_penalty": 1, "package_penalty": 2}],
    "orders": [{"id": "1", "postcode": "02139", "country": "US", "region": "MA", "tags": ["gift", "vip"], "lat": 1, "lon": 2,
      "wait_penalty": 0.5, "move_penalty": 2, "lines": [{"item": "mug", "quantity": 1, "assigned_store": "A"}],
      "lanes": [{"store": "A", "package_cost": 4, "unit_cost": 2, "item_costs": {"mug": 0.5}},
                {"store": "B", "package_cost": 3, "unit_cost": 1}]}]})")));
}

TEST_F(Rows, PlainStatusesAreUsedAndOthersShowTheFlagToAdd) {
  stores = "id,Disabled\nA,TRUE\nB,\n";
  const Batch read = with_orders(
      "order,item,quantity,Order Status,Cancelled\n1,mug,1,CANCELED,\n1,mug,1,,\n"
      "2,mug,1,Open,y\n2,mug,2,,\n3,mug,3,it's odd,no\n");
  ASSERT_EQ(read.lines.size(), 2);
  EXPECT_EQ(read.lines[0].quantity, 2 * kUnit);
  EXPECT_FALSE(read.stores[0].enabled);
  EXPECT_TRUE(read.stores[1].enabled);
  EXPECT_THAT(read.warnings, ElementsAre(HasSubstr(R"(--where 'orders.Order Status!=it'\''s odd')")));
  options().filters = {{"order status", {"IT'S ODD"}, false}};
  EXPECT_EQ(batch().lines.size(), 1);
  EXPECT_THAT(warnings(), IsEmpty());
  options().filters = {{"Order Status", {"canceled"}, true}};
  EXPECT_EQ(batch().lines.size(), 2) << "the user has the last word";
  options().filters = {{"Stage", {"x"}, true}};
  EXPECT_THAT(error(), HasSubstr("\"Stage\", as --where says"));
}

TEST_F(Rows, OnlyWhatIsStillOpenIsPlanned) {
  const Batch read = with_orders("order,item,Qty,Qty Shipped,Qty Cancelled,priority\n1,mug,2,2,,3\n1,mug,5,1,1,\n");
  ASSERT_EQ(read.lines.size(), 1);
  EXPECT_EQ(read.lines[0].quantity, 3 * kUnit);
  EXPECT_EQ(read.orders[0].priority, 3);
  options().columns = {{"quantity", "Rest"}};
  EXPECT_EQ(with_orders("order,item,Rest,Qty Shipped\n1,mug,2,1\n").lines[0].quantity, 2 * kUnit);
}

TEST_F(Rows, ADefaultGoesOnlyToOrdersWithoutAValue) {
  options().defaults = {{"max_km", "10.5 mi"}};
  const Batch read = with_orders("order;item;quantity;max_km\n1;mug;1;\n1;mug;1;2,5\n2;mug;1;\n");
  EXPECT_EQ(read.orders[0].max_km, 2.5);
  EXPECT_EQ(read.orders[1].max_km, 16.898112);
  options().defaults = {{"priority", "high"}};
  EXPECT_THAT(error(), HasSubstr("--set orders.priority"));
}

TEST_F(Rows, AnIdIsFilledDownOnlyOnRequest) {
  EXPECT_THAT(error_of("order,item,quantity\n1,mug,1\n,mug,2\n"), HasSubstr("--fill-down"));
  options().fill_down = true;
  EXPECT_EQ(batch().orders.at(0).lines.size(), 2);
}

TEST_F(Rows, ReadsDatesInTheUsualSpellings) {
  for (const std::string date : {"2026-12-24", "2026-12-24T23:30:00-08:00", "2026/12/24", "20261224", "24.12.2026",
                                 "24/12/26", "12/24/2026 9:00 PM", "24-Dec-26", "Dec 24, 2026",
                                 "Thursday, December 24th, 2026", "24. Dezember 2026", "46380", "2026年12月24日"}) {
    EXPECT_EQ(with_orders("order;item;quantity;Promised Date\n1;mug;1;" + date).orders[0].max_days, 3) << date;
  }
  for (const std::string date : {"2026-02-30", "13/13/2026", "next week", "Dec 24 10:00"}) {
    EXPECT_THAT(error_of("order;item;quantity;Promised Date\n1;mug;1;" + date), HasSubstr("not a date")) << date;
  }
}

TEST_F(Rows, RefusesDatesWhoseDayAndMonthCannotBeToldApart) {
  const std::string doubtful = "order,item,quantity,Deliver by\n1,mug,1,01/02/2027\n";
  EXPECT_THAT(error_of(doubtful), AllOf(HasSubstr("2027-02-01 or 2027-01-02"), HasSubstr("--dates orders=dmy")));
  EXPECT_EQ(with_orders(doubtful + "2,mug,1,12/24/2026\n").orders[0].max_days, 12);
  EXPECT_EQ(with_orders(doubtful + "2,mug,1,24/12/2026\n").orders[0].max_days, 42);
  EXPECT_THAT(error_of(orders + "3,mug,1,12/24/2026\n"), HasSubstr("must keep to one"));
  options().date_order = DateOrder::month_first;
  EXPECT_EQ(with_orders(doubtful).orders[0].max_days, 12);
}

TEST_F(Rows, AnOrderHasItsEarliestPromiseUnlessThatHasPassed) {
  const Batch read =
      with_orders("order,item,quantity,promise_date\n1,mug,1,2026-12-28\n1,mug,1,2026-12-23\n2,mug,1,2026-12-20\n");
  EXPECT_EQ(read.orders[0].max_days, 2);
  EXPECT_EQ(read.orders[1].max_days, kInfinity);
  EXPECT_THAT(read.warnings, ElementsAre(HasSubstr("has passed")));
}

TEST_F(Rows, OldestFirstRanksByAge) {
  request.oldest_first = true;
  EXPECT_THAT(error(), HasSubstr("--column orders.ordered_on="));
  const Batch read = with_orders("order,item,quantity,Order Date\n1,mug,1,2026-12-14 09:00\n2,mug,1,2026-12-21\n");
  EXPECT_EQ(read.orders[0].priority, 8);
  EXPECT_EQ(read.orders[1].priority, 1);
}

TEST_F(Rows, ADateBesideStockOnHandIsThatOfWhatIsIncoming) {
  inventory = "store,item,On Hand,Incoming,Expected Date\nA,mug,2,5,2026-12-23\n";
  EXPECT_EQ(batch().version, 1);
  EXPECT_EQ(batch().stock.at(0).available, 2 * kUnit);
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("--horizon")));
  request.horizon_days = 2;
  const Batch read = batch();
  ASSERT_EQ(read.stock.size(), 2);
  EXPECT_EQ(read.stock[1].day, 2);
  EXPECT_EQ(read.stock[1].available, 7 * kUnit);
}

TEST_F(Rows, StockThatIsNotFreeIsLeftOutOrWarnedOf) {
  inventory =
      "store,item,quantity,Expiry "
      "Date,Status,Reserved\nA,mug,1,2026-12-20,,0\nA,mug,2,2026-12-21,,1\nA,mug,4,,Damaged,0\n";
  EXPECT_EQ(batch().stock.at(0).available, 2 * kUnit);
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("--column 'inventory.unavailable=Reserved'"), HasSubstr("expired")));
  options(TableKind::inventory).columns = {{"unavailable", "Reserved"}};
  EXPECT_EQ(batch().stock.at(0).available, kUnit);
}

TEST_F(Rows, ColumnsNamedAfterStoresAreTheirStock) {
  inventory = "SKU,Name,A,b,Total\nmug,Mug,4,,4\ncap,Cap,1,2,3\n";
  const Batch read = batch();
  ASSERT_EQ(read.stock.size(), 3);
  EXPECT_EQ(read.stock[1].store, 1);
  EXPECT_EQ(read.stock[1].available, 2 * kUnit);
}

TEST_F(Rows, BoxesWithoutAFactorAreWarnedOf) {
  inventory = "store,item,quantity,UOM\nA,mug,50,Nos\n";
  const Batch read = with_orders("order,item,quantity,price,UOM\n1,mug,2,60,Box of 6\n2,mug,1,,Box\n3,mug,1,,Each\n");
  EXPECT_EQ(read.lines[0].quantity, 12 * kUnit);
  EXPECT_EQ(read.lines[0].price, 10);
  EXPECT_THAT(read.warnings, ElementsAre(AllOf(HasSubstr("row 3"), Not(HasSubstr("row 4")))));
  const Batch stated = with_orders("order,item,quantity,UOM,Stock Qty\n1,mug,3,Box,10\n2,mug,1,Each,50\n");
  EXPECT_EQ(stated.lines[0].quantity, 10 * kUnit);
  EXPECT_EQ(stated.lines[1].quantity, kUnit);
}

TEST_F(Rows, ABareWeightIsKilogramsWithAWarning) {
  items = "sku,Weight\nmug,2\n";
  EXPECT_EQ(batch().items.back().weight_kg, 2);
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("--unit items.weight_kg=")));
  options(TableKind::items).units = {{"weight_kg", "lb"}};
  EXPECT_EQ(batch().items.back().weight_kg, 0.90718474);
  EXPECT_THAT(warnings(), IsEmpty());
}

TEST_F(Rows, ARateIsOutOfReachOnlyIfAnEarlierOneAlwaysFits) {
  rates = "method,max_km,days,package_cost\nslow,,5,4\nslow,,2,9\nfast,100,5,6\n,100,5,3\nslow,100,3,1\n";
  EXPECT_THAT(warnings(), Contains(AllOf(HasSubstr("(2 times)"), HasSubstr("row 5 comes after"),
                                         HasSubstr("row 6 comes after row 3"))));
}

TEST_F(Rows, MethodsCountOnlyWhereRatesHaveThem) {
  orders = "order,item,quantity,Shipping Method\n1,mug,1,Next Day\n2,mug,1,Standard\n";
  EXPECT_EQ(batch().orders[0].method, kNone);
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("all orders ship alike")));
  rates = "method,package_cost\nnext-day,9\nstandard,5\n";
  const Batch read = batch();
  EXPECT_EQ(read.orders[0].method, read.rates[0].method);
  EXPECT_THAT(read.warnings, IsEmpty());
}

}  // namespace
}  // namespace domsolve

// The tables of version 3: methods, kits, cartons, carriers' contracts and history.
#include "importing.hpp"
#include "support/batches.hpp"

namespace domsolve {
namespace {

class Contracts : public Importing {
 protected:
  Contracts() {
    rates.clear();
    inventory = "store,item,quantity\nA,mug,9\nA,cap,9\n";
    items = "id,weight_kg\nmug,1\ncap,1\n";
    extras = {{TableKind::tariff, "service,max_kg,cost\nground,5,5\nair,5,20\nbike,5,9\n"},
              {TableKind::services, "id,days\nground,3\nair,1\nbike,2\n"}};
  }

  void add(TableKind kind, const std::string& text) { extras.push_back({kind, text}); }
  std::string error_with(TableKind kind, const std::string& text) {
    add(kind, text);
    std::string message = error();
    extras.pop_back();
    return message;
  }
};

TEST_F(Contracts, EveryColumnOfVersion3GivesWhatItsKeyGives) {
  stores = "id,overtime_packages,overtime_penalty,overtime\nA,10,2,20:3\nB,,,\n";
  inventory = "store,item,quantity,keep_units,keep_penalty,keep\nA,mug,9,5,0.4,2:3\nA,cap,9,,,\n";
  items =
      "id,weight_kg,size_cm,ships_alone,tags,parts\nmug,1,30 x 20 x 10,no,spray,\ncap,1,5x5x5 mm,yes,,\nset,,,,,2 x "
      "mug|cap\n";
  orders = "order,item,quantity,residential,placed,assigned_service\n1,set,1,yes,-2,air\n";
  extras = {{TableKind::tariff, "service,zone,max_kg,cost\nair,2,5,20\n"},
            {TableKind::zones, "zone,fee,residential\n2,3,yes\n2,,\n"},
            {TableKind::services,
             "id,methods,idle_days,cartons,round_cm,round_nearest,dim_above_l,dim_max_kg,residential_cost\n"
             "air,Express|Rush,1|2,flat,2,yes,28,30,4\n"},
            {TableKind::cartons,
             "id,length,width,height,outer_cm,tare_kg,max_kg,cost,fill,allowed_stores,excluded_stores,unit\n"
             "flat,4,3,2,410x310x210,0.2,9,1,80%,A|B,B,m\n"},
            {TableKind::size_rules,
             "service,name,longest_cm,second_cm,length_girth_cm,volume_l,kg,zones,forbid,fee,min_kg,group\n"
             "Air,large,120,76,266,170,22,Zone 2,,15,18,g\n,,274,,,,,,yes,,,\n"},
            {TableKind::caps, "service,parcels,stores,each_store,penalty\nair,50,A,yes,2\n"},
            {TableKind::rules, "name,item_tags,service,forbid\nno sprays,spray,AIR,yes\n"}};
  EXPECT_THAT(warnings(), IsEmpty());
  EXPECT_EQ(json_of(batch()), json_of(batch_from(R"({"version": 3,
    "stores": [{"id": "A", "overtime": [{"packages": 10, "penalty": 2}, {"packages": 20, "penalty": 3}]}, {"id": "B"}],
    "inventory": [{"store": "A", "item": "mug", "quantity": 9, "keep": [{"units": 5, "penalty": 0.4}, {"units": 2, "penalty": 3}]},
                  {"store": "A", "item": "cap", "quantity": 9}],
    "items": [{"id": "mug", "weight_kg": 1, "size_cm": [30, 20, 10], "tags": ["spray"]},
              {"id": "cap", "weight_kg": 1, "size_cm": [0.5, 0.5, 0.5], "ships_alone": true},
              {"id": "set", "parts": [{"item": "mug", "quantity": 2}, {"item": "cap", "quantity": 1}]}],
    "rules": [{"name": "no sprays", "item_tags": ["spray"], "services": ["air"], "forbid": true}],
    "cartons": [{"id": "flat", "size_cm": [400, 300, 200], "outer_cm": [410, 310, 210], "tare_kg": 0.2, "max_kg": 9, "cost": 1,
                 "fill": 0.8, "allowed_stores": ["A", "B"], "excluded_stores": ["B"]}],
    "services": [{"id": "air", "methods": ["Express", "Rush"], "idle_days": [1, 2], "cartons": ["flat"], "round_cm": 2,
      "round_nearest": true, "dim_above_l": 28, "dim_max_kg": 30, "residential_cost": 4,
      "zones": [{"zone": "2", "fee": 3, "residential": true}, {"zone": "2"}], "prices": [{"zone": "2", "max_kg": 5, "cost": 20}],
      "size_rules": [{"name": "large", "longest_cm": 120, "second_cm": 76, "length_girth_cm": 266, "volume_l": 170, "kg": 22,
                      "zones": ["2"], "fee": 15, "min_kg": 18, "group": "g"}, {"longest_cm": 274, "forbid": true}],
      "caps": [{"parcels": 50, "stores": ["A"], "each_store": true, "penalty": 2}]}],
    "orders": [{"id": "1", "residential": true, "placed": -2, "assigned_service": "air", "lines": [{"item": "set", "quantity": 1}]}]})")));
}

TEST_F(Contracts, ColumnsThatNothingUsesLeaveABatchAtVersion2) {
  items = "id,weight_kg,Dimensions (cm),Ships alone\nmug,1,10x10x10,no\n";
  orders = "order,item,quantity,Address type,Shipping method\n1,mug,1,Residential,Free Shipping\n";
  add(TableKind::methods, "method,services\nFree Shipping,ground|air|bike\n");
  const Batch read = batch();
  EXPECT_EQ(read.version, 2);
  EXPECT_EQ(read.items[read.lines[0].item].volume_l, 1);
  EXPECT_THAT(read.warnings, IsEmpty());
}

TEST_F(Contracts, CartonsAsPeopleListThem) {
  for (const std::string table : {"Box,Length (in),Width (in),Height (in),Tare (g),Price\nS,10,5,2.5,100,$0.50\n",
                                  "Our boxes\n\nName;Inner dimensions (mm);Empty weight (kg);Cost\r\nS;127 \u00d7 254 "
                                  "\u00d7 63,5;0,1;0,50 \u20ac\r\n",
                                  "CARTON\tL (cm)\tW (cm)\tD (cm)\tWEIGHT\tCOST\nS\t25.4\t12.7\t6.35\t100 g\t0.5\n",
                                  "id,Size,tare_kg,cost\nS,\"10\"\"x5\"\"x2.5\"\"\",0.1,.5\n"}) {
    extras.resize(2);
    add(TableKind::cartons, table);
    const Batch read = batch();
    EXPECT_THAT(read.cartons.at(0).size_cm, ElementsAre(25.4, 12.7, 6.35)) << table;
    EXPECT_EQ(read.cartons[0].tare_kg, 0.1) << table;
    EXPECT_EQ(read.cartons[0].cost, 0.5) << table;
    EXPECT_THAT(read.warnings, Not(Contains(HasSubstr("x.csv")))) << table;
  }
}

TEST_F(Contracts, BadRowsAreNamed) {
  using enum TableKind;
  EXPECT_THAT(error_with(cartons, "id,length,width,height\nS,1,0,1\n"),
              HasSubstr("row 2, column \"width\": must be above 0"));
  EXPECT_THAT(error_with(cartons, "id,length,width\nS,1,1\n"), HasSubstr("row 2: a carton needs three"));
  EXPECT_THAT(error_with(caps, "service,parcels\nsea,5\n"), HasSubstr("no service is named \"sea\""));
  EXPECT_THAT(error_with(caps, "service,parcels\nair,-5\n"), HasSubstr("row 2, column \"parcels\""));
  EXPECT_THAT(error_with(methods, "method,services\nExpress,air|sea\n"), HasSubstr("no service is named \"sea\""));
  EXPECT_THAT(error_with(kits, "kit,item,quantity\na,b,1\nb,A,1\n"), HasSubstr("among its own parts"));
  EXPECT_THAT(error_with(kits, "kit,item,quantity\nmug,cap,1\n"), AllOf(HasSubstr("i.csv, row 2"), HasSubstr("kit")));
  EXPECT_THAT(error_with(kits, "kit,item,quantity\nset,cap,0\n"), HasSubstr("must be above 0"));
  EXPECT_THAT(error_with(sales, "date,store,item,quantity\n2026-12-01,A,mug,1\n"), HasSubstr("needs --past"));
}

TEST_F(Contracts, AColumnThatMayBeAConditionIsNotPassedOver) {
  add(TableKind::rules, "name,Carrier,forbid,stores\nr,air,yes,B\n");
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("--ignore 'rules.Carrier'")));
  options(TableKind::rules).columns = {{"services", "Carrier"}};
  EXPECT_THAT(warnings(), IsEmpty());
}

TEST_F(Contracts, KitsWithinKitsAreFlattened) {
  orders = "order,item,quantity\n1,crate,1\n";
  inventory += "A,six,0\n";
  for (const std::string table :
       {"Bundle SKU;Component;Qty\ncrate;SIX;2\nsix;mug;6\ncrate;mug;1\ncrate;cap;0,5\n",
        "Product,Quantity,BoM Type,BoM Lines/Component,BoM Lines/Quantity\ncrate,2,Kit,six,4\n,,,[mug] Mug,2\n"
        ",,,cap,1\nsix,1,Kit,mug,6\ncap,1,Manufacture this product,mug,1\n,,,six,1\n"}) {
    extras.resize(2);
    add(TableKind::kits, table);
    const Batch read = batch();
    const std::span<const KitPart> parts = read.parts_of(read.lines[0].item);
    ASSERT_EQ(parts.size(), 2);
    EXPECT_EQ(parts[1].quantity, 13 * kUnit) << "mugs";
    EXPECT_EQ(parts[0].quantity, kUnit / 2) << "caps";
    EXPECT_THAT(read.warnings, IsEmpty());
  }
}

TEST_F(Contracts, MethodsGiveServicesPrioritiesPromisesAndPickups) {
  orders =
      "order,item,quantity,Shipping method,max_days,Pickup location\n1,mug,1,EXPRESS,,\n2,mug,1,Free over $50,9,\n"
      "3,mug,1,Collect,,b\n4,mug,1,Counter,,\n5,mug,1,bike,,\n6,mug,1,Drone,,\n";
  add(TableKind::methods,
      "method,services,priority,max_days,pickup\nExpress,air|bike,10,1-2,\nFree*,,,7,no\nCollect,,,,yes\nCounter,,,,"
      "A\n");
  const Batch read = batch();
  const Order& express = read.orders[0];
  EXPECT_THAT(read.services[0].methods, IsEmpty());
  EXPECT_THAT(read.services[1].methods, ElementsAre(express.method));
  EXPECT_THAT(read.services[2].methods, ElementsAre(express.method));
  EXPECT_EQ(express.priority, 10);
  EXPECT_EQ(express.max_days, 2);
  EXPECT_EQ(read.orders[1].method, kNone);
  EXPECT_EQ(read.orders[1].max_days, 9);
  ASSERT_EQ(read.lanes.size(), 2);
  EXPECT_EQ(read.lanes[0].store, 1);
  EXPECT_EQ(read.lanes[1].store, 0);
  EXPECT_EQ(read.orders[4].method, read.services[2].name);
  EXPECT_EQ(read.orders[5].method, kNone);
  EXPECT_THAT(read.warnings, ElementsAre(AllOf(HasSubstr("--methods"), HasSubstr("\"Drone\""))));
}

TEST_F(Contracts, OnlyAPromiseThatCannotBeKeptGivesWay) {
  orders =
      "order,item,quantity,Deliver "
      "by\n1,mug,1,2026-12-21\n2,mug,1,2026-12-22\n3,mug,1,2026-12-01\n4,mug,1,0\n5,pin,1,2026-12-21\n";
  Batch read = batch();
  const auto soft = [&read](OrderIndex order) { return read.orders[order].late_penalty != kInfinity; };
  EXPECT_THAT((std::array{soft(0), soft(1), soft(2), soft(3), soft(4)}), ElementsAre(true, false, true, false, false));
  EXPECT_GT(read.orders[0].late_penalty, 20 - 5);
  EXPECT_THAT(read.warnings, Contains(AllOf(HasSubstr("late order"), HasSubstr("(2 times)"))));
  extras.clear();
  rates = "days,package_cost\n5,4\n2,9\n";
  read = batch();
  EXPECT_EQ(read.orders[0].max_days, 2);
  EXPECT_EQ(read.orders[2].max_days, 2);
}

TEST_F(Contracts, DaysOffReachAsFarAsAnyPromise) {
  orders = "order,item,quantity,max_days\n1,mug,1,70\n";
  stores = "id,Closed on\nA,Sundays\nB,\"Dec 25, 2026\"\n";
  extras[1].text = "id,idle_days\nground,Sat|Sun|2026-12-24 to 2026-12-25\nair,none\nbike,\n";
  const Batch read = batch();
  const std::vector<std::uint32_t> idle = read.services[0].idle_days.value();
  EXPECT_THAT(std::span(idle).first(5), ElementsAre(3, 4, 5, 6, 12));
  EXPECT_EQ(idle.back(), 69);
  EXPECT_THAT(read.services[1].idle_days.value(), IsEmpty());
  EXPECT_FALSE(read.services[2].idle_days);
  EXPECT_THAT(read.stores[0].later_closed_days, ElementsAre(69));
  EXPECT_EQ(read.stores[1].closed_days, 1U << 4);
  extras[1].text = "id,idle_days\nground,Caturday\n";
  EXPECT_THAT(error(), HasSubstr("\"Caturday\" is not a day"));
}

TEST_F(Contracts, HistoryKeepsWhatHasShippedButNotWhatWasCancelled) {
  request.past = true;
  stores = "id\nA\n";
  inventory = "Handle,Variant SKU,Variant Inventory Qty\nm,mug,5\n";
  orders =
      "Name,Fulfillment Status,Created at,Lineitem quantity,Lineitem sku,Cancelled at,Deliver by\n"
      "#1,fulfilled,2026-12-11 22:00:00 -0500,2,mug,,2026-12-15\n#2,unfulfilled,2026-12-12,1,mug,2026-12-13,\n"
      "#3,unfulfilled,2026-12-21,3,mug,,\n";
  add(TableKind::sales, "Date;SKU;Qty\n20.12.2026;mug;4\n20.12.2026;mug;-1\n");
  const Batch read = batch();
  ASSERT_EQ(read.orders.size(), 3);
  EXPECT_EQ(read.orders[0].placed, -10);
  EXPECT_EQ(read.orders[0].max_days, 4);
  EXPECT_EQ(read.orders[1].placed, 0);
  EXPECT_EQ(read.orders[2].placed, -1);
  EXPECT_TRUE(read.orders[2].lanes);
  EXPECT_THAT(read.tags, ElementsAre("walk-in"));
  EXPECT_EQ(read.stock.at(0).available, 8 * kUnit) << "only the open order's units are put back";
  EXPECT_THAT(read.warnings, IsEmpty());
}

}  // namespace
}  // namespace domsolve

// What shops' systems mean by their stock and orders, and the account of each file.
#include <map>

#include "domsolve/util/text.hpp"
#include "importing.hpp"

namespace domsolve {
namespace {

class Meanings : public Importing {
 protected:
  // Such as "1 mug 2; ".
  std::string lines() {
    const Batch read = batch();
    std::string text;
    for (const Line& line : read.lines) {
      text += read.orders[line.order].id + ' ' + read.items[line.item].id + ' ' + format_quantity(line.quantity) + "; ";
    }
    return text;
  }

  std::string stock() {
    const Batch read = batch();
    std::string text;
    for (const StockRow& row : read.stock) {
      text += read.stores[row.store].id + ' ' + read.items[row.item].id + ' ' + format_quantity(row.available) + "; ";
    }
    return text;
  }
};

TEST_F(Meanings, TheAccountSaysWhyEachRowWasDropped) {
  orders =
      "order,item,quantity,Status,Qty shipped\n1,mug,1,open,\n2,mug,1,cancelled,\n3,mug,2,open,2\n4,gift,1,open,\n\n";
  items = "sku,Requires shipping\ngift,no\n";
  inventory = "sku,A,B\nmug,1,2\ncap,,\n";
  batch();
  EXPECT_THAT(account,
              ElementsAre("s.csv: 2 rows read, 2 used", "r.csv: 1 row read, 1 used", "w.csv: 1 row read, 1 used",
                          "i.csv: 2 rows read, 1 used, 1 dropped: 1 with no values",
                          "o.csv: 4 rows read, 1 used, 3 dropped: 1 where \"Status\" is \"cancelled\"; 1 with "
                          "nothing left to ship; 1 of items that need no shipping"));
}

TEST_F(Meanings, DoubtsAreWarnedOf) {
  for (const auto& [text, warning] :
       {std::pair("order,item,quantity\n1,mug,1\n2,mug,1\n1,mug,1\n", "exactly, and counts again: o.csv, row 4"),
        {"order,item,quantity,price\n1,mug,1,$5\n2,mug,1,5 EUR\n", "several currencies"},
        {"Name,Fulfillment Status,Lineitem quantity,Lineitem sku\n#1,partial,3,mug\n", "partly fulfilled"},
        {"order,item,quantity,Deliver by\n1,mug,1,2026-12-25T07:59:59Z\n", "--time-zone"}}) {
    EXPECT_THAT(with_orders(text).warnings, ElementsAre(HasSubstr(warning)));
  }
}

TEST_F(Meanings, ATimeCountsOnTheShopsClock) {
  orders = "order,item,quantity,Deliver by\n1,mug,1,2026-12-25T07:59:59Z\n2,mug,1,12/24/2026 11:30 PM -0800\n";
  for (const auto& [hours, days] : {std::pair(-8, 3), {1, 4}}) {
    request.time_zone = TimeZone{hours * 3600};
    const Batch read = batch();
    EXPECT_EQ(read.orders[0].max_days, days);
    EXPECT_EQ(read.orders[1].max_days, days);
    EXPECT_THAT(read.warnings, IsEmpty());
  }
}

TEST_F(Meanings, ThousandsOfGramsAreNotAFewGrams) {
  items = "sku,Weight (g)\nmug,\"1,400\"\n";
  EXPECT_EQ(batch().items.back().weight_kg, 1.4);
  items = "sku,Weight (g)\nmug,1.400\n";
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("a few grams")));
}

TEST_F(Meanings, AnOrderAtRiskWaitsUnlessTheUserSaysOtherwise) {
  orders = "order,item,quantity,Fraud status\n1,mug,1,High\n1,cap,1,\n2,mug,1,Low\n";
  EXPECT_EQ(lines(), "2 mug 1; ");
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("--ignore 'orders.Fraud status'")));
  options().ignored = {"Fraud status"};
  EXPECT_EQ(lines(), "1 mug 1; 1 cap 1; 2 mug 1; ");
}

TEST_F(Meanings, GoodsInAndRejectsDoNotShip) {
  inventory = "store,item,quantity\nA/Stock/Shelf 1,mug,2\nA/Input,mug,5\nA/Quarantine/2,mug,7\n";
  EXPECT_EQ(stock(), "A mug 2; ");
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("not ready to sell")));
  stores = "id\nA\nGoods in transit\n";
  EXPECT_THAT(warnings(), Contains(HasSubstr("\"Goods in transit\"")));
}

TEST_F(Meanings, MagentosPartsFollowWhatTheirProductHasShipped) {
  orders = "increment_id,product_type,sku,qty_ordered,qty_shipped\n1,configurable,mug,3,2\n1,simple,mug,3,0\n";
  EXPECT_EQ(lines(), "1 mug 1; ");
  orders =
      "increment_id,item_id,parent_item_id,product_type,sku,qty_ordered,qty_shipped\n"
      "1,1,,bundle,set,2,1\n1,2,1,simple,mug,8,0\n2,3,,bundle,set,1,0\n2,4,3,simple,mug,4,4\n2,5,3,simple,cap,1,0\n";
  EXPECT_EQ(lines(), "1 mug 4; 2 cap 1; ");
}

TEST_F(Meanings, ErpnextsOrdersTellTheirUnitsAndTheirBundlesParts) {
  orders =
      "ID,Item Code (Items),Quantity (Items),UOM (Items),Qty as per Stock UOM (Items),Parent Item (Packed Items),"
      "Item Code (Packed Items),Qty (Packed "
      "Items)\nS1,set,2,Nos,2,set,mug,4\n,mug,1,Tray,6,set,cap,2\n,,,,,set,pin,6\n";
  EXPECT_EQ(lines(), "S1 set 2; S1 mug 6; ");
  const Batch read = batch();
  std::map<std::string, Quantity> parts;
  for (const KitPart& part : read.parts_of(read.lines[0].item)) parts[read.items[part.item].id] = part.quantity / kUnit;
  EXPECT_EQ(parts, (std::map<std::string, Quantity>{{"mug", 2}, {"cap", 1}, {"pin", 3}}));
}

TEST_F(Meanings, WhatAShopDoesNotCountGivesWayToAFileThatDoes) {
  stores = "id\nA\n";
  orders = "order,item,quantity\n1,mug,3\n2,cap,4\n";
  inventory = "ID,Type,SKU,Name,In stock?,Stock\n1,simple,mug,Mug,1,\n2,simple,cap,Cap,1,\n3,simple,pin,Pin,1,\n";
  extras = {{TableKind::inventory, "store,item,quantity\nA,cap,1\n"}};
  EXPECT_EQ(stock(), "A cap 1; A mug 3; ");
  EXPECT_THAT(warnings(), ElementsAre(AllOf(HasSubstr("does not track"), HasSubstr("\"mug\""))));
}

TEST_F(Meanings, EbaysReports) {
  stores = "id\nA\n";
  orders =
      ",,,\nSales Record Number,Order Number,Ship To Zip,Item Number,Item Title,Custom Label,Quantity,Sold For,"
      "Paid On Date,Shipped On Date\n,,,,,,,,,\n7,01-1,02139,,,,3,US $30.00,Dec-20-26,\n7,01-1,,11,Mug,mug,2,US "
      "$9.00,,\n"
      "7,01-1,,12,Old cap,,1,US $12.00,,\n8,01-2,94103,11,Mug,mug,1,$9.00,Dec-18-26,Dec-19-26\n"
      "9,01-3,94103,11,Mug,mug,1,$9.00,,\n\n3,record(s) downloaded,\nSeller ID : shop\n";
  inventory =
      "Item number,Title,Variation details,Custom label (SKU),Available quantity\n11,Mug,,mug,5\n12,Old cap,,,0\n";
  EXPECT_EQ(lines(), "01-1 mug 2; 01-1 Old cap 1; ");
  EXPECT_EQ(stock(), "A Old cap 1; A mug 7; ");
  EXPECT_EQ(batch().lines[0].price, 9);
  EXPECT_THAT(warnings(), IsEmpty());
}

TEST_F(Meanings, SquaresExports) {
  orders =
      "Order,Order Date,Fulfillment Type,Fulfillment Status,Fulfillment Location,Item Quantity,Item Name,Item SKU,"
      "Item Variation\nOnline 1,2026/12/20,Shipment,New,A,2,Mug,mug,Regular\nOnline "
      "2,2026/12/20,Pickup,New,B,1,Cap,,Red\n"
      "Online 3,2026/12/19,Shipment,Completed,A,1,Mug,mug,Regular\n";
  inventory =
      "Token,Item Name,Variation Name,SKU,Enabled A,Current Quantity A,New Quantity A,Current Quantity B\n"
      "T1,Mug,Regular,mug,Y,4,,\nT2,Cap,Red,,N,No,,6\n";
  EXPECT_EQ(lines(), "Online 1 mug 2; Online 2 Cap - Red 1; ");
  EXPECT_EQ(stock(), "B Cap - Red 6; A mug 4; ");
  EXPECT_EQ(batch().lanes.at(0).store, 1);
  request.past = true;
  extras = {{TableKind::sales,
             "Date,Item,Qty,Price Point Name,SKU,Gross Sales,Event Type,Location\n"
             "2026-12-18,Cap,2,Red,,$9.00,Payment,B\n2026-12-18,Mug,-1,Regular,mug,-$4.00,Refund,A\n"}};
  EXPECT_EQ(lines(), "Online 1 mug 2; Online 2 Cap - Red 1; Online 3 mug 1; walk-in 1 Cap - Red 2; ");
  EXPECT_EQ(batch().lines.back().price, 4.5);
}

}  // namespace
}  // namespace domsolve

// What the CSV files hold.
#include "dispatch/dispatching.hpp"

namespace domsolve {
namespace {

using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::SizeIs;
using testing::StartsWith;
using Sheets = DispatchTest;

TEST_F(Sheets, EachStoreHasItsLinesWithTheOrdersFieldsAndNoOtherLinesOwn) {
  plan_and_dispatch();
  const std::string address =
      "Payer,Reno,Receiving desk,\"1 Main St, Unit 2\",1 Main St,Unit 2,Cambridge,02139,MA,US,9001";
  const std::string header = read("orders.csv").substr(0, read("orders.csv").find('\n')) + ",store,day,package";
  EXPECT_THAT(rows("West/orders.csv"),
              ElementsAre(header, "#1,a@example.com,-5.00,1,Cap,CAP,pending,," + address + ",West,0,#1-2"));
  EXPECT_THAT(
      rows("East/orders.csv"),
      ElementsAre(header, "#1,a@example.com,-5.00,2,Mug - blue,MUG,pending,For the office," + address + ",East,0,#1-1",
                  StartsWith("#2,"), StartsWith("#3,c@example.com,,1,Mug - blue,MUG,pending,Fragile,")));
  EXPECT_THAT(rows("Idle/orders.csv"), ElementsAre(header));
}

TEST_F(Sheets, ParcelsHaveTheirWeightAndTheRecipientButNotThePayer) {
  plan_and_dispatch();
  EXPECT_THAT(rows("West/parcels.csv"),
              ElementsAre("package,order,service,carton,weight_kg,length_cm,width_cm,height_cm,Email,Shipping Name,"
                          "Shipping Street,Shipping Address1,Shipping Address2,Shipping City,Shipping Zip,"
                          "Shipping Province,Shipping Country,parcel,parcels",
                          "#1-2,#1,Ground,,0.1,,,,a@example.com,Receiving desk,\"1 Main St, Unit 2\",1 Main St,Unit 2,"
                          "Cambridge,02139,MA,US,1,1"));
  output_of(command() + " --recipient-column 'shipping city' --recipient-column Id");
  EXPECT_EQ(rows("West/parcels.csv")[1], "#1-2,#1,Ground,,0.1,,,,Cambridge,9001,1,1");
  EXPECT_TRUE(
      exits(command() + " --recipient-column Town", 2, "--recipient-column: no file of orders has a column \"Town\""));
}

TEST_F(Sheets, PicksAreSummedAndInTheOrderOfTheirBins) {
  plan_and_dispatch();
  EXPECT_THAT(rows("East/picks.csv"),
              ElementsAre("item,quantity,title,bin", "TEA,3,Tea,A9 | B1", "MUG,3,Mug - blue,A10"));
  output_of(command() + " --title-column Title");
  EXPECT_EQ(rows("East/picks.csv")[2], "MUG,3,Plain mug,A10");
  output_of("domsolve dispatch batch.json plan.json --orders orders.csv --to out");
  EXPECT_THAT(rows("East/picks.csv"), ElementsAre("item,quantity,title,bin", "MUG,3,Mug - blue,", "TEA,3,Tea,"));
  EXPECT_TRUE(exits(command() + " --bin-column Fach", 2, "--bin-column: no file"));

  write("stock.csv", "Location,SKU,On hand\nEast/Stock/Shelf 1,MUG,9\n");
  plan_and_dispatch();
  EXPECT_EQ(rows("East/picks.csv")[1], "MUG,3,Mug - blue,East/Stock/Shelf 1");
}

TEST_F(Sheets, EveryLineIsAssignedOrWaits) {
  plan_and_dispatch();
  EXPECT_THAT(
      rows("assignments.csv"),
      ElementsAre("order,line,item,quantity,store,day,package,folder,file,row,Id",
                  "#1,,MUG,2,East,0,#1-1,East,orders.csv,3,9001", "#1,,CAP,1,West,0,#1-2,West,orders.csv,4,9001",
                  "#2,,TEA,3,East,0,#2-1,East,orders.csv,5,9002", "#3,,MUG,1,East,0,#3-1,East,orders.csv,6,9003",
                  "#3,,POT,1,,,,,orders.csv,7,9003"));
  EXPECT_THAT(rows("waiting.csv"), ElementsAre("order,line,item,quantity,store,day,reason,why,file,row,Id",
                                               StartsWith("#3,,POT,1,,,out_of_stock,")));
}

TEST_F(Sheets, ALaterDayWaitsUntilItIsAskedFor) {
  write("stock.csv", "store,item,quantity,day\nEast,MUG,9,0\nEast,TEA,9,0\nEast,CAP,9,0\nWest,POT,1,2\n");
  plan_and_dispatch("--horizon 2");
  EXPECT_THAT(rows("West/orders.csv"), SizeIs(1));
  EXPECT_EQ(rows("waiting.csv")[1],
            "#3,,POT,1,West,2,later_day,It leaves on day 2: its stock is yet to arrive.,orders.csv,7,9003");
  output_of(command() + " --horizon 2 --day 2");
  EXPECT_THAT(rows("West/orders.csv"), ElementsAre(testing::_, EndsWith(",West,2,#3-2")));
  EXPECT_THAT(rows("East/orders.csv"), SizeIs(1));
  EXPECT_THAT(rows("waiting.csv"), SizeIs(1));
  EXPECT_TRUE(exits(command() + " --day 3", 2, "no further than day 2"));
}

TEST_F(Sheets, ASplitLineIsInTheExportsOwnUnitWithNothingLeftToTakeOff) {
  write("orders.csv", "Order No;Line;SKU;Qty;Qty shipped;UOM;store;lat;lon\n7;L1;MUG;1,5;0,5;Dozen;web;40,5;-74,5\n");
  write("stock.csv", "store,item,quantity,unit\nEast,MUG,9,Each\nWest,MUG,3,Each\n");
  plan_and_dispatch("", "--split units");
  const auto expect_quarters = [this] {
    EXPECT_THAT(rows("East/orders.csv"),
                ElementsAre("Order No,Line,SKU,Qty,Qty shipped,UOM,store (export),lat,lon,store,day,package",
                            "7,L1,MUG,0.75,0,Dozen,web,\"40,5\",\"-74,5\",East,0,7-1"));
    EXPECT_THAT(rows("assignments.csv")[2], StartsWith("7,L1,MUG,0.25,West,"));
    EXPECT_THAT(rows("West/picks.csv")[1], StartsWith("MUG,3,"));
  };
  expect_quarters();
  output_of("domsolve dispatch batch.json plan.json --orders orders.csv --to out");
  expect_quarters();
}

TEST_F(Sheets, SeveralExportsShareTheirColumns) {
  write("orders.csv", "order,item,lat,lon,Note\n1,MUG,40,-74,first\n");
  write("more.csv", "order,Channel,item,lat,lon\n2,shop,MUG,40,-74\n");
  plan("--orders more.csv --set orders.quantity=1");
  output_of("domsolve dispatch batch.json plan.json --orders more.csv orders.csv --set orders.quantity=1 --to out");
  EXPECT_THAT(rows("East/orders.csv"),
              ElementsAre("order,Channel,item,lat,lon,Note,quantity,store,day,package",
                          "1,,MUG,40,-74,first,1,East,0,1-1", "2,shop,MUG,40,-74,,1,East,0,2-1"));
}

TEST_F(Sheets, OfLinesSideBySideARowKeepsItsOwn) {
  write("orders.csv",
        "order_number,shipping_address_1,shipping_address_2,shipping_postcode,Product Item 1 Name,Product Item 1 SKU,"
        "Product Item 1 Quantity,Product Item 2 Name,Product Item 2 SKU,Product Item 2 Quantity\n"
        "5,1 Main St,Unit 2,07114,Big mug,MUG,2,Red cap,CAP,1\n");
  plan_and_dispatch();
  EXPECT_EQ(rows("East/orders.csv")[1], "5,1 Main St,Unit 2,07114,Big mug,MUG,2,,,,East,0,5-1");
  EXPECT_EQ(rows("West/orders.csv")[1], "5,1 Main St,Unit 2,07114,,,,Red cap,CAP,1,West,0,5-2");
  EXPECT_EQ(rows("West/picks.csv")[1], "CAP,1,Red cap,");
}

TEST_F(Sheets, KitsAreTakenApartAndParcelsHaveTheirCartonsOrTheirOwnSides) {
  write("orders.csv", "order,item,quantity\n1,SET,2\n1,MUG,1\n1,LAMP,1\n");
  write("batch.json", R"({"version": 3, "stores": [{"id": "East"}],
    "cartons": [{"id": "box", "size_cm": [30, 30, 30], "outer_cm": [31, 32, 33], "tare_kg": 0.2}],
    "services": [{"id": "ground", "kg_per_l": 0.2, "zones": [{"zone": "1"}],
                  "prices": [{"zone": "1", "max_kg": 30, "cost": 9}]}],
    "items": [{"id": "MUG", "weight_kg": 0.4, "volume_l": 1}, {"id": "TEA", "weight_kg": 0.25, "volume_l": 1},
              {"id": "SET", "parts": [{"item": "MUG", "quantity": 2}, {"item": "TEA", "quantity": 1}]},
              {"id": "LAMP", "weight_kg": 3, "size_cm": [20, 120, 25], "ships_alone": true}],
    "inventory": [{"store": "East", "item": "MUG", "quantity": 9}, {"store": "East", "item": "TEA", "quantity": 9},
                  {"store": "East", "item": "LAMP", "quantity": 9}],
    "orders": [{"id": "1", "lines": [{"item": "SET", "quantity": 2}, {"item": "MUG", "quantity": 1},
                                     {"item": "LAMP", "quantity": 1}]}]})");
  output_of("domsolve solve batch.json --effort 0 -o plan.json\n" + command());
  EXPECT_THAT(rows("East/picks.csv"), ElementsAre(testing::_, "TEA,2,Tea,A9 | B1", "MUG,5,Plain mug,A10", "LAMP,1,,"));
  EXPECT_THAT(rows("East/parcels.csv"),
              testing::UnorderedElementsAre(StartsWith("package,"), StartsWith("1-1,1,ground,box,2.7,33,32,31,"),
                                            StartsWith("1-1,1,ground,,3,120,25,20,")));
  EXPECT_EQ(rows("East/orders.csv")[1], "1,SET,2,East,0,1-1");
  EXPECT_THAT(read("out/East/picks.html"),
              HasSubstr(R"(<tr class="part"><td><bdi>MUG</bdi> Plain mug</td><td class="number">4</td>)"));
}

TEST_F(Sheets, UsersTextStaysText) {
  write("orders.csv", "order,item,quantity,lat,lon,Ship-to name,=Note\n=1+1,MUG,1,40,-74,@SUM(A1),\"-2+3;+cmd\"\n");
  write("items.csv", "SKU,Title,Weight (kg)\nMUG,\"+caf\xe9 \"\"x\"\"\",1\n");
  plan_and_dispatch();
  EXPECT_THAT(rows("East/orders.csv"),
              ElementsAre(HasSubstr(",'=Note,"), "'=1+1,MUG,1,40,-74,'@SUM(A1),\"'-2+3;'+cmd\",East,0,'=1+1-1"));
  EXPECT_EQ(rows("East/parcels.csv")[1], "'=1+1-1,'=1+1,Ground,,1,,,,40,-74,'@SUM(A1),1,1");
  EXPECT_EQ(rows("East/picks.csv")[1], "MUG,1,\"'+caf\u00e9 \"\"x\"\"\",A10");
  EXPECT_THAT(rows("assignments.csv")[1], StartsWith("'=1+1,"));
}

TEST_F(Sheets, AnotherExportIsRefusedWithItsFirstDifference) {
  plan_and_dispatch();
  output_of("cp orders.csv good.csv");
  const std::string before = read("out/assignments.csv");
  const auto refuses = [this](const std::string& edit, const std::string& message) {
    return exits("sed '" + edit + "' good.csv > orders.csv; " + command(), 2, message);
  };
  EXPECT_TRUE(
      refuses("s/,3,Tea/,4,Tea/", R"(orders.csv, row 5 has 4 of "TEA" to ship, where the batch's order "#2" has 3)"));
  EXPECT_TRUE(refuses("s/TEA/CAP/", R"(row 5, column "Lineitem sku": "CAP", where the batch's order "#2" has "TEA")"));
  EXPECT_TRUE(refuses("s/^#2/#9/", R"(row 5, column "Name": "#9" is no order of the batch)"));
  EXPECT_TRUE(refuses("/^#2/d", R"(order "#2" has 3 of "TEA" in the batch, and the export has no such line)"));
  EXPECT_TRUE(refuses("$a#3,,,1,Cap,CAP,pending,,,,,,,,,,,,", R"("CAP" is no line of the batch's order "#3")"));
  EXPECT_EQ(read("out/assignments.csv"), before);
}

TEST_F(Sheets, AnOrderThatHasMovedIsRefused) {
  write("orders.csv", "order,item,quantity,postcode,lat,lon\n1,MUG,1,7114,40,-74\n");
  plan_and_dispatch();
  EXPECT_TRUE(exits("sed -i s/,40,/,41,/ orders.csv; " + command(), 2, "is at 41, -74, where the batch's order"));
  EXPECT_TRUE(
      exits("sed -i s/7114/90026/ orders.csv; " + command(), 2, "\"90026\", where the batch's order \"1\" goes to"));
}

TEST_F(Sheets, AnInvalidPlanOrATillsSalesAreRefused) {
  plan();
  EXPECT_TRUE(exits(command() + " --past --sales orders.csv", 2, "sales are history"));
  EXPECT_TRUE(exits("sed -i s/West/Idle/ plan.json; " + command(), 2, "not a valid plan of this batch"));
  EXPECT_FALSE(std::filesystem::exists(path("out")));
}

TEST_F(Sheets, AnExportThatWouldSwellPastTheLimitIsRefused) {
  std::string orders =
      "order,item,quantity,lat,lon,Ship-to address\n1,MUG,1,40,-74," + std::string(400'000, 'x') + '\n';
  write("orders.csv", orders + "1,TEA,1,,,\n1,CAP,1,,,\n");
  plan();
  EXPECT_TRUE(exits(command() + " --max-input-mb 1", 2, "the orders come to more than --max-input-mb (1)"));
}

// What the stores' files hold between them, read as an export in its turn, is what the plan ships.
class RoundTrip : public CliTest, public testing::WithParamInterface<const char*> {};

TEST_P(RoundTrip, TheStoresOrdersImportAsWhatThePlanShips) {
  output_of(std::string("cp \"$TESTDATA\"/exports/common/* .; case=$TESTDATA/exports/") + GetParam() + R"sh(
    flags=()
    for table in orders inventory stores items; do
      if compgen -G "$case/$table*" > /dev/null; then rm -f $table*; cp "$case/$table"* .; fi
      for file in $(compgen -G "$table*" | grep -v ^orders); do flags+=("--$table" "$file"); done
    done
    flags+=(--rates rates.csv)
    domsolve import --orders orders* "${flags[@]}" -o batch.json
    domsolve solve batch.json --allow-shortage --effort 0 --threads 1 -o plan.json
    domsolve dispatch batch.json plan.json --orders orders* "${flags[@]}" --to out
    jq -r '[.shipments[].store] | unique[]' plan.json | while read -r store; do
      jq -c --arg store "$store" '.shipments[] | select(.store == $store) | [.order] + (.lines[] | [.item, .quantity])' \
        plan.json > planned
      domsolve import --orders "out/$store/orders.csv" "${flags[@]}" |
        jq -c '.orders[] | [.id] + (.lines[] | [.item, .quantity])' | diff planned - >&2
    done
    test -s planned)sh");
}
INSTANTIATE_TEST_SUITE_P(Exports, RoundTrip,
                         testing::Values("amazon-unshipped", "erpnext-boxes-and-drafts", "magento-order-items",
                                         "odoo-delivered-and-dozens", "shopify-first-line-shipped", "woocommerce",
                                         "woocommerce-lines-across", "workbook"));

}  // namespace
}  // namespace domsolve

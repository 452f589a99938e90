#include <map>

#include "importing.hpp"
#include "support/batches.hpp"

namespace domsolve {
namespace {

using namespace std::string_literals;

class Import : public Importing {
 protected:
  Import() { orders = "order,item,quantity,price\n007,café,1200,1234.5\n007,mug,0.5,2\n7,mug,1,2\n"; }
};

TEST_F(Import, EveryColumnGivesWhatItsJsonKeyGives) {
  stores =
      "id,lat,lon,package_cost,unit_cost,enabled,max_km,max_packages,max_units,handling_days\n"
      "A,1.5,-2.25,3,4,no,500,6,7.5,1\nB,5,6,,,,,,,\n";
  inventory = "store,item,quantity,safety_stock,unit_cost\nA,x,9,2,-0.5\n";
  items = "id,weight_kg\nx,1.25\n";
  rates =
      "method,max_km,days,package_cost,package_cost_per_km,unit_cost,unit_cost_per_km,kg_cost\nair,90,2,1,0.2,3,0.4,"
      "5\n";
  orders =
      "order,line,item,quantity,price,lat,lon,max_km,max_packages,split,whole,priority,method,max_days,"
      "order_allowed_stores,order_excluded_stores,line_allowed_stores,line_excluded_stores\n"
      "o,L1,x,2,9.5,3,4,800,2,Lines,Y,3,air,5,B|A,B,A,B\n";
  const Batch expected = batch_from(R"({
    "stores": [{"id": "A", "lat": 1.5, "lon": -2.25, "package_cost": 3, "unit_cost": 4, "enabled": false, "max_km": 500,
                "max_packages": 6, "max_units": 7.5, "handling_days": 1}, {"id": "B", "lat": 5, "lon": 6}],
    "inventory": [{"store": "A", "item": "x", "quantity": 9, "safety_stock": 2, "unit_cost": -0.5}],
    "items": [{"id": "x", "weight_kg": 1.25}],
    "rates": [{"method": "air", "max_km": 90, "days": 2, "package_cost": 1, "package_cost_per_km": 0.2, "unit_cost": 3,
               "unit_cost_per_km": 0.4, "kg_cost": 5}],
    "orders": [{"id": "o", "lat": 3, "lon": 4, "max_km": 800, "max_packages": 2, "split": "lines", "whole": true,
                "priority": 3, "method": "air", "max_days": 5, "allowed_stores": ["A", "B"], "excluded_stores": ["B"],
                "lines": [{"id": "L1", "item": "x", "quantity": 2, "price": 9.5, "allowed_stores": ["A"],
                           "excluded_stores": ["B"]}]}]})");
  EXPECT_EQ(json_of(batch()), json_of(expected));
  EXPECT_THAT(batch().warnings, IsEmpty());
}

TEST_F(Import, IdsKeepTheirLeadingZeros) {
  const Batch clean = batch();
  ASSERT_EQ(clean.orders.size(), 2);
  EXPECT_EQ(clean.orders[0].id, "007");
  EXPECT_EQ(clean.orders[1].id, "7");
  EXPECT_EQ(clean.lines[0].quantity, 1200 * kUnit);
  EXPECT_EQ(clean.lines[0].price, 1234.5);
}

TEST_F(Import, FilesAsPeopleSaveThemGiveTheCleanBatch) {
  const std::string clean = json_of(batch());
  const std::string header = "order,item,quantity,price\n";
  const std::string first = "007,café,1200,1234.5\n";
  const std::string rest = "007,mug,0.5,2\n7,mug,1,2\n";
  std::string utf16 = "\xff\xfe";
  for (const char byte :
       "order\titem\tquantity\tprice\r\n007\tcaf\xe9\t1200\t1234.5\r\n007\tmug\t0.5\t2\r\n7\tmug\t1\t2"s) {
    utf16 += {byte, '\0'};
  }
  const std::map<std::string, std::string> forms{
      {"mark", "\xef\xbb\xbf" + header + first + rest},
      {"UTF-16 with tabs", utf16},
      {"Windows-1252", header + "007,caf\xe9,1200,1234.5\n" + rest},
      {"separate accent", header + "007,cafe\u0301,1200,1234.5\n" + rest},
      {"German", "order;item;quantity;price\r\n007;café;1.200;1.234,50 €\r\n007;mug;0,5;2\r\n7;mug;1;2"},
      {"French", "sep=;\rorder;item;quantity;price\r007;café;1\u202f200;1\u00a0234,5\r007;mug;0,5;2\r7;mug;1;2\r"},
      {"American", header + "007,café,\"1,200\",\"$1,234.50\"\n" + rest},
      {"Swiss", header + "007,café,1'200,1\u2019234.5\n" + rest},
      {"exponent and wide digits", header + "007,café,1.2E+03,１２３４．５\n" + rest},
      {"synonyms", " Order No. ,SKU,Qty,Unit Price (EUR)\n" + first + rest},
      {"title", "Open orders, by item\nOrder:,all\n\n" + header + first + rest},
      {"blank rows", header + "\n" + first + " \n,,,\n" + rest + ",,,\n\x1a"},
      {"joined files", header + first + "\xef\xbb\xbf" + header + rest},
      {"totals", header + first + rest + "Total,,1201.5,1238.5\n"},
      {"wrapped ids", header + "=\"007\", café\0,1200,1234.5\n"s + rest},
      {"apart", header + first + "7,mug,1,2\n007,mug,0.5,2\n"},
      {"extra columns",
       "Product,price,quantity,sku,order,\n5\" "
       "\xcf\xf0\xe8,1234.5,1200,café,007,\n\"a\nb\",2,0.5,mug,007,\n,2,1,mug,7,\n"},
  };
  for (const auto& [name, text] : forms) EXPECT_EQ(json_of(with_orders(text)), clean) << name;
}

TEST_F(Import, AnAmbiguousNumberNamesTheFlagThatSettlesIt) {
  EXPECT_THAT(
      error_of("order,item,quantity\n\n1,mug,\"1,234\"\n"),
      AllOf(HasSubstr("o.csv, row 3, column \"quantity\""), HasSubstr("1234 or 1.234"), HasSubstr("--decimal")));
  options().decimal = DecimalMark::point;
  EXPECT_EQ(batch().lines[0].quantity, 1234 * kUnit);
  options().decimal = DecimalMark::comma;
  EXPECT_EQ(batch().lines[0].quantity, 1234);
  EXPECT_THAT(error_of("order,item,quantity\n1,mug,1.5\n"), HasSubstr("--decimal"));
}

TEST_F(Import, APointBeforeThreeDigitsIsAmbiguousOnlyWhereCommasDoNotPartTheCells) {
  EXPECT_EQ(with_orders("order,item,quantity\n1,mug,1.234\n").lines[0].quantity, 1234);
  EXPECT_THAT(error_of("order;item;quantity\n1;mug;1.234\n"), HasSubstr("--decimal"));
  EXPECT_THAT(error_of("order;item;quantity;lat;lon\n1;mug;1.234;50.1;7.2\n"), HasSubstr("--decimal"));
  EXPECT_EQ(with_orders("order;item;quantity;lat;lon\n1;mug;1;50.123;7,234\n").orders[0].place->lon(), 7.234);
}

TEST_F(Import, ReadsSignsAsAccountantsWriteThem) {
  for (const std::string cell : {"-1.5", "(1.5)", "1.5-", "\u22121.5", "-$1.50", "$(1.50)", "\"-1,5 €\""}) {
    inventory = "store,item,quantity,unit_cost\nA,mug,\"12,34,567\"," + cell + "\n";
    EXPECT_EQ(batch().stock.at(0).unit_cost, -1.5) << cell;
    EXPECT_EQ(batch().stock.at(0).available, 1234567 * kUnit);
  }
}

TEST_F(Import, RefusesWhatIsNoNumber) {
  for (const std::string cell :
       {"n/a", "#REF!", "NaN", "inf", "about 2", "1,23,4", "1.2.3", "1 2", "12%", "--1", "$2", "1e", "."}) {
    EXPECT_THAT(error_of("order;item;Qty\r\n1;mug;1\r\n2;mug;" + cell),
                AllOf(HasSubstr("row 3, column \"Qty\""), HasSubstr("not a number")))
        << cell;
  }
  EXPECT_THAT(error_of("order;item;quantity\n1;mug;1.5\n2;mug;2,5\n"), AllOf(HasSubstr("row 3"), HasSubstr("row 2")));
}

TEST_F(Import, RowsOfOneOrderMustAgree) {
  EXPECT_THAT(error_of("order,item,quantity,max_days\n1,mug,1,\n1,mug,1,2\n2,mug,1,3\n1,mug,1,4\n"),
              AllOf(HasSubstr("row 5, column \"max_days\""), HasSubstr("row 3")));
  const Batch agreed =
      with_orders("order,item,quantity,max_days,whole\n1,mug,1,,WAHR\n1,mug,1,2,yes\n1,mug,1,2.0,NULL\n");
  EXPECT_EQ(agreed.orders[0].max_days, 2);
  EXPECT_TRUE(agreed.orders[0].whole);
}

TEST_F(Import, AListOfStoresIsTheOrdersWhereItsRowsAgreeAndElseEachLines) {
  stores = "id\nA\nB\n\"Portland, OR\"\n";
  const Batch lists = with_orders(
      "order,item,quantity,allowed_stores\n1,mug,1,A; B\n1,mug,1,\"['B', 'A']\"\n2,mug,1,\"Portland, OR\"\n2,mug,1,\n");
  EXPECT_THAT(*lists.filters.at(lists.orders[0].filter).allowed, ElementsAre(0, 1));
  EXPECT_EQ(lists.orders[1].filter, kNone);
  EXPECT_THAT(*lists.filters.at(lists.lines[2].filter).allowed, ElementsAre(2));
  EXPECT_EQ(lists.lines[3].filter, kNone);
  EXPECT_THAT(lists.warnings, ElementsAre(HasSubstr("line_")));
}

TEST_F(Import, ReturnsAndLetterCaseAreTidiedAsInJson) {
  const Batch tidied = with_orders("order,item,quantity\n1,mug,-2\n1,MUG,1\n");
  ASSERT_EQ(tidied.lines.size(), 1);
  EXPECT_EQ(tidied.line_id(0), "2");
  EXPECT_EQ(tidied.items[tidied.lines[0].item].id, "mug");
  EXPECT_THAT(tidied.warnings, ElementsAre(HasSubstr("o.csv, row 3, column \"item\""), HasSubstr("o.csv, row 2")));
}

TEST_F(Import, TheBuildersErrorsNameFileRowAndColumn) {
  EXPECT_THAT(error_of("order,item,quantity,lat,lon\n1,mug,1,,\n1,mug,1,95,0\n"),
              HasSubstr("o.csv, row 3, column \"lat\""));
  EXPECT_THAT(error_of("order,item,quantity\n,mug,1\n"), HasSubstr("o.csv, row 2, column \"order\""));
  orders = "order,item,quantity\n";
  stores = "warehouse\nA\nA\n";
  EXPECT_THAT(error(), AllOf(HasSubstr("s.csv, row 3"), HasSubstr("s.csv, row 2")));
}

TEST_F(Import, AColumnCanBeNamedOrLeftOut) {
  EXPECT_THAT(error_of("order,Artikel,quantity,price\n1,mug,1,free\n"),
              AllOf(HasSubstr("--column orders.item="), HasSubstr("\"Artikel\"")));
  options().columns = {{"item", "artikel"}, {"price", ""}};
  EXPECT_EQ(batch().lines.at(0).price, 0);
  options().columns = {{"item", "Artikel"}, {"price", "Preis"}};
  EXPECT_THAT(error(), HasSubstr("no column is named \"Preis\""));
  options().columns = {{"itm", "Artikel"}};
  EXPECT_THAT(error(), HasSubstr("no such key"));
}

TEST_F(Import, TwoColumnsThatCouldBeOneKeyAreAnError) {
  EXPECT_THAT(error_of("order,sku,item no,quantity\n1,a,b,1\n"), HasSubstr("--column orders.item="));
  EXPECT_THAT(error_of("order,item,quantity,quantity\n1,a,1,2\n"), HasSubstr("two columns"));
  EXPECT_THAT(error_of("order,item,quantity,allowed_stores,line_allowed_stores\n"), HasSubstr("order_ or line_"));
}

TEST_F(Import, ACellMayStateAUnitOfItsColumnsMeasure) {
  rates = "max_km,days\n250 KM,1 day\n";
  EXPECT_EQ(batch().rates.at(0).max_km, 250);
  EXPECT_EQ(batch().rates.at(0).days, 1);
  rates = "max_km\n250 mi\n";
  EXPECT_EQ(batch().rates.at(0).max_km, 402.336);
  rates = "max_km\n250 kg\n";
  EXPECT_THAT(error(), HasSubstr("not a number"));
}

TEST_F(Import, AWeightInPoundsIsNotTakenForKilograms) {
  items = "sku,Weight (lb)\nmug,3\n";
  EXPECT_EQ(batch().items.back().weight_kg, 1.36077711);
}

TEST_F(Import, OtherCodePagesNeedTheirName) {
  for (const auto& [encoding, bytes, text] :
       {std::tuple("windows-1251", "\xf7\xe0\xe9", "чай"), std::tuple("shift_jis", "\x83\x7d\x83\x4f", "マグ"),
        std::tuple("gbk", "\xb1\xad\xd7\xd3", "杯子")}) {
    options().encoding.clear();
    EXPECT_THAT(error_of("order,item,quantity\n1,"s + bytes + ",1\n"),
                AllOf(HasSubstr("row 2"), HasSubstr("--encoding")));
    options().encoding = options(TableKind::inventory).encoding = encoding;
    const Batch named = batch();
    EXPECT_EQ(named.items[named.lines[0].item].id, text);
    EXPECT_EQ(named.items[named.stock[0].item].id, "café") << "a file that is UTF-8 stays so";
  }
  options().encoding = "no-such";
  EXPECT_THAT(error(), HasSubstr("\"no-such\" is unknown"));
}

TEST_F(Import, WarnsOfWhatItCannotBeSureOf) {
  const std::map<std::string, std::string> doubts{
      {"order,item,quantity\n1,caf\xe9,1\n", "Windows-1252"},
      {"order,item,quantity,max_pakages\n1,mug,1,1\n", "did you mean max_packages?"},
      {"order,item,quantity,price\n1,mug,1,2\n2,mug,1", "row 3 has 3 cells"},
      {"order,item,quantity,note\n1,mug,1,\n2,mug,1,234,\n", "row 3 has 5 cells"},
      {"order,item,quantity,note\n1,mug,1,\"big\n2,mug,1,\"small\"\n", "quote"},
      {"order,item,quantity\n1.23457E+11,mug,1\n", "turned into a number"},
      {"order,item,quantity\n1,mug.,1\n", "is \"mug.\", like \"mug\""},
      {"order,item,quantity\n1,ｍｕｇ,1\n", "like \"mug\""},
  };
  for (const auto& [text, warning] : doubts) EXPECT_THAT(with_orders(text).warnings, ElementsAre(HasSubstr(warning)));
}

TEST_F(Import, OnlyARowThatAddsUpIsTakenForTotals) {
  stores = "id,package_cost\nA,1\nB,2\nTotal,3\n";
  EXPECT_EQ(batch().stores.size(), 2);
  stores = "id,package_cost\nA,1\nB,2\nTotal,1\n";
  EXPECT_EQ(batch().stores.size(), 3);
}

TEST_F(Import, RefusesBrokenFiles) {
  EXPECT_THAT(error_of(""), HasSubstr("o.csv: is empty"));
  EXPECT_THAT(error_of("order,item,quantity\n1,mug,1,5\n"), HasSubstr("row 2: has 4 cells"));
  EXPECT_THAT(error_of("order,item,quantity\n1,mug,1\n2,\"mug,1\n"),
              HasSubstr("row 3: has a quote that is never closed"));
  EXPECT_THAT(error_of("order,item,quantity\n1," + std::string(3'000'000, 'x')), HasSubstr("longer than 1 MB"));
  EXPECT_THAT(error_of("order,item,quantity\n1," + std::string(1025, 'x') + ",1"), HasSubstr("row 2, column \"item\""));
  request.limits.max_input_mb = 1;
  EXPECT_THAT(error_of("order,item,quantity" + std::string(2'000'000, '\n')),
              AllOf(HasSubstr("o.csv"), HasSubstr("--max-input-mb")));
}

TEST_F(Import, ANoteUnderTheRatesIsNotAFreeRate) {
  rates = "zone,package_cost\nall,5\nPrices exclude tax,\n";
  EXPECT_THAT(error(), HasSubstr("r.csv, row 3"));
}

TEST_F(Import, ADecimalCommaInAFileOfOneColumnIsNoDelimiter) {
  rates = "package_cost\n6,5\n";
  EXPECT_EQ(batch().rates.at(0).package_cost, 6.5);
}

TEST_F(Import, ReadsPastTheFirstBytesAndCountsRowsThere) {
  orders = "order,item,quantity\r\n";
  for (int order = 0; order < 40'000; ++order) orders += std::to_string(order) + ",\"café\",1\r\n";
  EXPECT_EQ(batch().orders.size(), 40'000);
  EXPECT_THAT(error_of(orders + "x,mug,?\r\n"), HasSubstr("row 40002,"));
}

}  // namespace
}  // namespace domsolve

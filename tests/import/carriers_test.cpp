// Tariffs, zone charts and postcodes.
#include "importing.hpp"

namespace domsolve {
namespace {

constexpr double kPound = 0.45359237;

class Carriers : public Importing {
 protected:
  Carriers() {
    rates.clear();
    orders = "order,item,quantity,zip\n1,mug,1,2139\n";
    stores = "id,zip\nA,7114\nB,89502\n";
    items = "sku,Weight (g)\nmug,350\n";
    request.zctas_path = "";
  }

  // Such as "2: 1 lb 8.1, 2 lb 8.8; 8: 1 lb 10".
  std::string prices_in(const std::string& tariff) {
    extras = {{TableKind::tariff, tariff}, {TableKind::zones, "zone\n2\n"}};
    const Batch read = batch();
    std::ostringstream text;
    for (const ZonePrices& zone : read.services.at(0).zone_prices) {
      text << zone.name << ':';
      for (const Band& band : zone.bands) text << ' ' << band.max_kg / kPound << "lb=" << band.cost;
      text << "; ";
    }
    return text.str();
  }

  std::string zones_in(const std::string& chart, const std::string& service = "ground") {
    extras = {{TableKind::tariff, "lb,2,3,8\n1,5,6,7\n", "ground"}, {TableKind::zones, chart, service}};
    const Batch read = batch();
    std::string text;
    for (const ZoneRow& row : read.services.at(0).zones) {
      text += row.from.first + '>' + row.to.first + '-' + row.to.last + '=' +
              read.services[0].zone_prices[row.zone].name + ' ';
    }
    return text;
  }
};

TEST_F(Carriers, PriceListsAsTheyArePublished) {
  for (const std::string tariff :
       {"zone,max_kg,cost\n2,0.45359237,8.1\n2,0.90718474,8.8\n8,0.45359237,10\n",
        "lb,zone2,zone8,Remarks\n1,8.1,10,new\n2,8.8,-,\n",
        "Service,Zone,Weight (lbs),Rate\nGround,002,1,$8.10\nGround,Zone 2,2,$8.80\nGround,8,1,$10\nGround,8,2,N/A\n",
        "Rates for 2027\n\nZones,2,8\n1 Lbs.,$8.10,$10.00*\n2 Lbs.,$8.80,[1]\n* With a signature\n",
        "Weight Not Over (ounces),Zone 2,Zone 8\n16,8.1,10\nWeight Not Over (pounds),Zone 2,Zone 8\n2,8.8,\u2013\n",
        "Zone,1 lb,Up to 2 lb\n2,8.1,8.8\n8,10,-\n", ",Zone 2,Zone 8\n1 lb,8.1,10\n2 lb,8.8,-\n",
        "Min weight,Max lb,Zone 2,Zone 8\n0,1,8.1,10\n1,2,8.8,-\n", "lb,Zone,Ground\n1,2,8.1\n2,2,8.8\n1,8,10\n",
        "Weight (oz);Zone 2;Zone 8\nup to 16;8,10;10,00\n16,1 - 32;8,80;-\n"}) {
    EXPECT_EQ(prices_in(tariff), "2: 1lb=8.1 2lb=8.8; 8: 1lb=10; ") << tariff;
    EXPECT_THAT(warnings(), IsEmpty()) << tariff;
  }
  EXPECT_EQ(prices_in("Weight,Zone,Zone\n(lbs),2,3\n1,5,6\n"), "2: 1lb=5; 3: 1lb=6; ");
  EXPECT_EQ(prices_in("lb,Zones 1 & 2\n1,5\n"), "2: 1lb=5; 1: 1lb=5; ");
}

TEST_F(Carriers, DoubtfulPricesAreWarnedOf) {
  for (const auto& [tariff, warning] : {std::pair("lb,2\nLetter,4\n1,5\n", "\"Letter\""),
                                        {"lb,2\n1,0\n", "price of 0"},
                                        {"Weight,2\n1,5\n", "--unit tariff.max_kg="},
                                        {"zone,lb,cost\n2,1,\n2,2,5\n", "empty price"}}) {
    prices_in(tariff);
    EXPECT_THAT(warnings(), ElementsAre(HasSubstr(warning)));
  }
}

TEST_F(Carriers, ZoneChartsAsTheyArePublished) {
  const std::string plain = ">010-027=2 >941-941=8 ";
  for (const std::string chart :
       {"zone,to,to_through\n2,010,027\n8,941,\n",
        "Dest. ZIP,Air,Ground\n006-009,225,-\n010-027,202,002\n941,208,008\n995-999,224,[1]\n",
        "ZIP Code,Zone,ZIP Code,Zone\n010---027,2*,941,8+\n* At a depot\n",
        "dest_zip3_from,dest_zip3_to,zone\n010,027,2\n941,941,8\n",
        "Service,Destination,Zone\nAir,010,3\nGround,010 \u2013 027,2\nGround,941,8\n"}) {
    EXPECT_EQ(zones_in(chart), plain) << chart;
    EXPECT_THAT(warnings(), IsEmpty()) << chart;
    EXPECT_EQ(zones_in(chart, ""), plain) << chart;
  }
  EXPECT_EQ(zones_in("origin_zip3,dest_zip3_from,dest_zip3_to,zone\n71,10,27,2\n895,100,119,8\n895,941,941,3\n"),
            "071>010-027=2 895>100-119=8 895>941-941=3 ");
  EXPECT_EQ(zones_in("to,zone\n\"E1, N\",2\nAB10-AB16,3\nOther,8\n"), ">AB10-AB16=3 >E1-E1=2 >N-N=2 >-=8 ");
  EXPECT_EQ(zones_in("Dest. ZIP,Ground\n967,3\n96701-96709,8\n"), ">96701-96709=8 >967-967=3 ");
}

TEST_F(Carriers, ACellOfPostcodesIsReadWholeOrRefused) {
  for (const auto& [cell, ranges] : {std::pair("PA20 TO PA99", ">PA20-PA99=2 "),
                                     {"\"PA20-49, 60-78\"", ">PA20-PA49=2 >PA60-PA78=2 "},
                                     {"KW15*-KW17*", ">KW15-KW17=2 "},
                                     {"100xx-102xx", ">100-102=2 "},
                                     {"AB10 AB11 and AB12", ">AB10-AB10=2 >AB11-AB11=2 >AB12-AB12=2 "},
                                     {"E14 5", ">E14 5-E14 5=2 "},
                                     {"96701-09", ">96701-96709=2 "},
                                     {"100-0001", ">100-0001-100-0001=2 "},
                                     {"00-001 - 04-999", ">00-001-04-999=2 "},
                                     {"1000-001-1999-999", ">1000-001-1999-999=2 "},
                                     {"All other postcodes", ">-=2 "}}) {
    EXPECT_EQ(zones_in("to,zone\n" + std::string(cell) + ",2\n"), ranges) << cell;
  }
  for (const std::string cell : {"1*5", "010-020-030", "010 (not 011)", "010-", "BT ex BT1"}) {
    extras[1].text = "to,zone\n" + cell + ",2\n";
    EXPECT_THAT(error(), AllOf(HasSubstr("row 2"), HasSubstr("not understood"))) << cell;
  }
}

TEST_F(Carriers, ListsOfStatesAndCountriesGiveARowForEach) {
  orders = "order,item,quantity,zip,country,state\n1,mug,1,02139,US,MA\n";
  zones_in(
      "Countries,States,Zone\nRest of the world,,8\nUS,,3\nUS,\"MA, New York\",2\n\"Korea, Republic of\",,3\nFR / "
      "DE,,3\n");
  const Batch read = batch();
  std::string text;
  for (const ZoneRow& row : read.services[0].zones) text += row.country + ':' + row.region + ' ';
  EXPECT_EQ(text, "US:MA US:New York US: Korea, Republic of: FR: DE: : ");
  EXPECT_THAT(read.warnings, IsEmpty());
  zones_in("Country,State,Zone\nScandinavia,,8\nUS,Midwest,2\n");
  EXPECT_THAT(warnings(),
              ElementsAre(AllOf(HasSubstr("no order could meet"), HasSubstr("Scandinavia"), HasSubstr("Midwest"))));
}

TEST_F(Carriers, ARowWithinAnEarlierOneComesFirstAndNoOtherMoves) {
  EXPECT_EQ(zones_in("from,to,zone\n071,021,2\n071,000-999,8\n071,010-099,3\n895,021,3\n"),
            "071>021-021=2 071>010-099=3 071>000-999=8 895>021-021=3 ");
  EXPECT_EQ(zones_in("from,to,zone\n071,010-099,2\n071,050-199,3\n"), "071>010-099=2 071>050-199=3 ");
  EXPECT_EQ(zones_in("max_km,zone\n2000,3\n500,2\n,8\n"), ">-=2 >-=3 >-=8 ");
  zones_in("to,zone\n021,2\n021,3\n");
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("row 3 after x.csv, row 2")));
}

TEST_F(Carriers, AStateStaysAConditionWhereItTellsRowsApart) {
  orders = "order,item,quantity,zip,state\n1,mug,1,02139,MA\n";
  zones_in("ZIP,State,Zone\n000-999,AK,8\n000-999,,2\n");
  EXPECT_EQ(batch().services[0].zones[0].region, "AK");
}

TEST_F(Carriers, AChartOfPostcodesIsForTheStoresCountry) {
  orders =
      "order,item,quantity,zip,country\n1,mug,1,02139,\n2,mug,1,10115,Germany\n3,mug,1,00901,PR\n4,mug,1,94103,US\n";
  EXPECT_EQ(zones_in("Dest. ZIP,Zone\n000-999,2\n"), ">000-999=2 >000-999=2 ");
  const Batch read = batch();
  EXPECT_EQ(read.services[0].zones[0].country + read.services[0].zones[1].country, "PRUS");
  EXPECT_EQ(read.address(read.orders[0].address).country, "US");
  EXPECT_THAT(read.warnings, ElementsAre(AllOf(HasSubstr("another country"), HasSubstr("row 3"))));
}

TEST_F(Carriers, PricesForFurtherWeightAreSpeltOut) {
  for (const std::string tariff :
       {"lb,2\n1,5\nEach additional lb up to 3 lb,2\n", "lb,2\n1,5\nAdd per lb over 1 lb,\n1.1 - 3,2\n",
        "Zone,First 1 lb,Each additional lb to 3 lb\n2,5,2\n", "zone,lb,cost,Per extra 16 oz to 3 lb\n2,1,5,2\n"}) {
    EXPECT_EQ(prices_in(tariff), "2: 1lb=5 2lb=7 3lb=9; ") << tariff;
    EXPECT_THAT(warnings(), IsEmpty()) << tariff;
  }
  EXPECT_EQ(prices_in("lb,2,3\n1,5,6\nPrice per pound,,\n2 - 9,4,5\n"), "2: 1lb=5; 3: 1lb=6; ");
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("2 - 9")));
}

TEST_F(Carriers, BandsMayBeGivenByTheirLeastWeight) {
  for (const std::string tariff :
       {"From (kg),2\n0,5\n2,9\n", "kg,2\n0,5\n2+,9\n", "Weight (kg),2\nfrom 0,5\n2 and above,9\n"}) {
    prices_in(tariff);
    const std::vector<Band> bands = batch().services[0].zone_prices[0].bands;
    ASSERT_EQ(bands.size(), 2) << tariff;
    EXPECT_NEAR(bands[0].max_kg, 2, 1e-4);
    EXPECT_LT(bands[0].max_kg + kKgSlack, 2);
    EXPECT_GT(bands[1].max_kg, 1000);
  }
}

TEST_F(Carriers, ASecondGridKeepsItsOwnZonesAndLeavesTheFirstsPrices) {
  EXPECT_EQ(prices_in("lb,2\n1,5\nAbroad\nWeight (lb),Zones,\n,51,52\n1,3,4\n"), "2: 1lb=5; 51: 1lb=3; 52: 1lb=4; ");
  EXPECT_THAT(warnings(), IsEmpty());
  EXPECT_EQ(prices_in("lb,2\n1,5\n2,6\nSaver\nlb,2\n0.5,2\n1,3\n2,4\n"), "2: 1lb=5 2lb=6; ");
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("second grid")));
}

TEST_F(Carriers, PricesByCountryNeedNoChart) {
  orders = "order,item,quantity,country\n1,mug,1,FR\n";
  for (const std::string tariff :
       {"Country,kg,Price\n*,2,20\nFR,2,9\n", "Country,2 kg\nFR,9\nOther,20\n", "kg,France,Rest of World\n2,9,20\n"}) {
    extras = {{TableKind::tariff, tariff}};
    const Batch read = batch();
    const Service& service = read.services.at(0);
    ASSERT_EQ(service.zones.size(), 2) << tariff;
    EXPECT_THAT(service.zones[0].country, testing::StartsWith("F"));
    EXPECT_EQ(service.zone_prices[service.zones[0].zone].bands.at(0).cost, 9);
    EXPECT_EQ(service.zones[1].country, "");
    EXPECT_EQ(service.zone_prices[service.zones[1].zone].bands.at(0).cost, 20);
  }
}

TEST_F(Carriers, ZipCodesUnderAFootnoteAreNotTakenForZones) {
  EXPECT_EQ(zones_in("Dest. ZIP,Ground,Air\n010,2,202\n\"[2] For Hawaii, these are Zone 44:\",,\n96701,96706,96707\n"),
            ">010-010=2 ");
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("Hawaii")));
}

TEST_F(Carriers, ServicesChartsAndSizesComeTogether) {
  items = "sku,Weight (lb),Length (in),Width (in),Height (mm)\nmug,1,10,10,100\n";
  extras = {{TableKind::services, "Service,Surcharge,Dim divisor,Transit days\nGround,16%,139,4\nAir,0.2,5000,1\n"},
            {TableKind::tariff, "lb,2,8\n1,5,7\n", "ground"},
            {TableKind::tariff, "kg,cost\n30,40\n", "air"},
            {TableKind::zones, "to,zone,days\n021,2,1\n941,8,\n", "ground", "A"}};
  const Batch read = batch();
  EXPECT_THAT(read.warnings, IsEmpty());
  ASSERT_EQ(read.services.size(), 2);
  const Service& ground = read.services[0];
  EXPECT_EQ(ground.surcharge, 0.16);
  EXPECT_NEAR(ground.kg_per_l, 0.19914, 1e-5);
  EXPECT_EQ(read.services[1].kg_per_l, 0.2);
  EXPECT_EQ(ground.zones.at(0).days, 1);
  EXPECT_EQ(ground.zones.at(1).days, 4);
  EXPECT_FALSE(read.admits(ground.zones[0].filter, 1));
  EXPECT_EQ(read.services[1].zones.size(), 1);
  EXPECT_EQ(read.items.back().volume_l, 6.4516);
  EXPECT_EQ(read.address(read.orders[0].address).postcode, "02139");
}

TEST_F(Carriers, FourDigitsHaveLostAZeroOnlyBesideFive) {
  const auto postcode = [this] {
    const Batch read = batch();
    return read.address(read.orders[0].address).postcode;
  };
  extras = {{TableKind::tariff, "lb,cost\n1,5\n"},
            {TableKind::postcodes, "zip,lat,lon\n02139,1,2\n07114,1,2\n89502,1,2\n"}};
  EXPECT_EQ(postcode(), "02139");
  EXPECT_THAT(warnings(), IsEmpty());
  extras.pop_back();
  stores = "id,postcode\nA,2000\nB,3000\n";
  EXPECT_EQ(postcode(), "2139");
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("four digits")));
}

TEST_F(Carriers, AStoreWithoutAChartIsWarnedOf) {
  extras = {{TableKind::tariff, "lb,2\n1,5\n", "ground"}, {TableKind::zones, "to,zone\n0,2\n", "ground", "A"}};
  EXPECT_THAT(warnings(), ElementsAre(AllOf(HasSubstr("no zone chart"), HasSubstr("\"B\""))));
}

TEST_F(Carriers, WhatIsMissingNamesItsFlag) {
  extras = {{TableKind::tariff, "lb,2,8\n1,5,7\n", "ground"}, {TableKind::zones, "to,zone\n0,2\n", "air"}};
  EXPECT_THAT(error(), AllOf(HasSubstr("--zones 'ground=FILE'"), HasSubstr("--tariff 'air=FILE'")));
  extras[1] = {TableKind::zones, "Dest. ZIP,Ground Saver,Ground Plus\n010,2,2\n", "ground"};
  EXPECT_THAT(error(), HasSubstr("\"Ground Saver\", \"Ground Plus\""));
  rates = "package_cost\n5\n";
  EXPECT_THAT(error(), HasSubstr("--rates and --tariff"));
}

class Postcodes : public Importing {
 protected:
  Postcodes() {
    rates = "max_km,package_cost\n500,5\n";
    stores = "id,lat,lon\nA,40.7,-74.2\nB,39.5,-119.8\n";
  }

  // 0 for no place.
  double latitude_of(const std::string& postcode, const std::string& country = "") {
    const Batch read = with_orders("order,item,quantity,Billing Zip,Ship-to Postal Code,Country\n1,mug,1,99501," +
                                   postcode + ',' + country);
    return read.orders[0].place.value_or(Place(0, 0)).lat();
  }
};

TEST_F(Postcodes, ZipCodesNeedNoFlag) {
  for (const std::string zip : {"02139", "'02139", "2139", "2139.0", "02139-1234", "021391234", "21391234"}) {
    EXPECT_NEAR(latitude_of(zip), 42.36, 0.01) << zip;
    EXPECT_NEAR(latitude_of(zip, "United States"), 42.36, 0.01) << zip;
    EXPECT_THAT(warnings(), IsEmpty());
  }
  EXPECT_NEAR(latitude_of("02199x"), 0, 0.01);
  EXPECT_NEAR(latitude_of("02123"), 42.3, 0.1);
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("\"02123\" by \"0212\"")));
  EXPECT_EQ(latitude_of("00501"), 0) << "it is in New York, and its neighbours by number are in Puerto Rico";
}

TEST_F(Postcodes, FiveDigitsAreNotAZipCodeAbroad) {
  EXPECT_EQ(latitude_of("10115", "Germany"), 0);
  EXPECT_THAT(warnings(), Contains(HasSubstr("--postcodes")));
  stores = "id,lat,lon\nA,52.5,13.4\nB,48.1,11.6\n";
  EXPECT_EQ(latitude_of("10115"), 0);
}

TEST_F(Postcodes, CoordinatesUnderEachOthersHeadersAreWarnedOf) {
  orders = "order,item,quantity,lat,lon\n1,mug,1,48.1,11.6\n";
  stores = "id,lat,lon\nA,13.4,52.5\nB,10,53.5\n";
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("swapped")));
  stores = "id,lat,lon\nA,52.5,13.4\nB,53.5,10\n";
  EXPECT_THAT(warnings(), IsEmpty());
  stores = "id,zip,lat,lon\nA,07114,40.7,74.2\nB,,40,-83\n";
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("row 2 is far from its postcode")));
}

TEST_F(Postcodes, AMissingPackageIsNamed) {
  request.zctas_path = "";
  EXPECT_EQ(latitude_of("02139"), 0);
  EXPECT_THAT(warnings(), Contains(HasSubstr("weather-util-data")));
}

TEST_F(Postcodes, TablesOfAnyKind) {
  for (const std::string table :
       {"ZIP;Latitude;Longitude\n2139;1,5;2\n", "GEOID\tALAND\tINTPTLAT\tINTPTLONG   \n02139\t9\t1.5\t-2  \n",
        "02139,1,2\n02139,2,2\n", "US\t02139\tCambridge\t\t\t\t\t\t\t1.5\t2\t4\n",
        "US\t02139\tCambridge\t\t\t\t\t\t\t1.5\t2\t4\t\n"}) {
    extras = {{TableKind::postcodes, table}};
    EXPECT_EQ(latitude_of("02139-1234"), 1.5) << table;
  }
  extras = {{TableKind::postcodes,
             "country,postcode,lat,lon\nGB,E1,1,1\nGB,E14,2,1\nGB,NE1,3,1\nCA,K1A,4,1\nNL,1012,5,1\nAU,1012,6,1\n"}};
  EXPECT_EQ(latitude_of("e145ab"), 2);
  EXPECT_EQ(latitude_of("E1 4AB", "UK"), 1);
  EXPECT_EQ(latitude_of("N1 9GU"), 0);
  EXPECT_EQ(latitude_of("k1a0b1"), 4);
  EXPECT_EQ(latitude_of("1012 AB"), 5);
  EXPECT_EQ(latitude_of("1012", "Australia"), 6);
  extras = {{TableKind::postcodes, "postcode,lat,lon\n1,95,0\n"}};
  EXPECT_THAT(error(), HasSubstr("x.csv, row 2"));
}

}  // namespace
}  // namespace domsolve

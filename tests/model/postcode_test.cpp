#include "domsolve/model/postcode.hpp"

#include <gtest/gtest.h>

namespace domsolve {
namespace {

using Texts = std::vector<std::string>;

TEST(Postcode, ACountryGoesByCodeOrName) {
  for (const char* text : {"US", "us", "USA", "U.S.A.", " United States ", "united states of america",
                           "United States (US)", "États-Unis"}) {
    EXPECT_EQ(country_code(text), "US") << text;
  }
  for (const char* text : {"GB", "UK", "GBR", "Great Britain", "Scotland"}) EXPECT_EQ(country_code(text), "GB") << text;
  EXPECT_EQ(country_code("DEUTSCHLAND"), "DE");
  EXPECT_EQ(country_code("ÖSTERREICH"), "AT");
  EXPECT_EQ(country_code("Bosnia and Herzegovina"), "BA");
  EXPECT_EQ(country_code("Saint Lucia"), "LC");
  EXPECT_EQ(country_code("NA"), "NA");
  for (const char* text : {"", "-", "Atlantis", "(x)"}) EXPECT_EQ(country_code(text), std::nullopt) << text;
  EXPECT_EQ(country_key("Atlantis"), country_key("ATLANTIS"));
}

TEST(Postcode, ARegionGoesByCodeOrName) {
  for (const char* text : {"NY", "ny", "N.Y.", "New York", "US-NY"}) EXPECT_EQ(region_key(text), "NY") << text;
  EXPECT_EQ(region_key("QUÉBEC"), "QC");
  EXPECT_EQ(region_key("Baden-Württemberg"), region_key("BADEN WÜRTTEMBERG"));
  EXPECT_NE(region_key("Virginia"), region_key("West Virginia"));
}

TEST(Postcode, IsReadAsItsCountryMeansIt) {
  const Texts cases[] = {// written, its country, the code, the country
                         {"02139-1234", "", "021391234", "US"},
                         {"2139-1234", "", "021391234", "US"},
                         {"21391234", "US", "021391234", "US"},
                         {"'02139", "USA", "02139", "US"},
                         {"=\"02139\"", "", "02139", ""},
                         {"2139", "US", "02139", "US"},
                         {"2139.0", "US", "02139", "US"},
                         {"601", "PR", "00601", "PR"},
                         {"021", "US", "021", "US"},
                         {"2139", "AU", "2139", "AU"},
                         {"800", "Australia", "0800", "AU"},
                         {"2139", "", "2139", ""},
                         {"1067", "Germany", "01067", "DE"},
                         {"D-01067", "", "01067", "DE"},
                         {"e145ab", "", "E14 5AB", "GB"},
                         {" sw1a  1aa", "UK", "SW1A 1AA", "GB"},
                         {"E1 45AB", "GB", "E14 5AB", "GB"},
                         {"e14", "GB", "E14", "GB"},
                         {"BFPO 1", "GB", "BFPO1", "GB"},
                         {"k1a 0b1", "", "K1A0B1", "CA"},
                         {"1012 ab", "", "1012AB", "NL"},
                         {"D02 AF30", "", "D02AF30", ""},
                         {"〒１００－０００１", "JP", "1000001", "JP"},
                         {"", "", "", ""}};
  for (const Texts& texts : cases) {
    const Postcode postcode = read_postcode(texts[0], texts[1]);
    EXPECT_EQ(postcode.code, texts[2]) << texts[0];
    EXPECT_EQ(postcode.country, texts[3]) << texts[0];
    EXPECT_EQ(read_postcode(postcode.code, postcode.country).code, postcode.code) << texts[0];
  }
}

TEST(Postcode, EnclosingPrefixesHaveAMeaning) {
  const auto prefixes = [](const char* text) { return enclosing_prefixes(read_postcode(text, "")); };
  EXPECT_EQ(prefixes("NE14 5AB"), (Texts{"NE14 5AB", "NE14 5A", "NE14 5", "NE14", "NE"}));
  EXPECT_EQ(prefixes("W1A 1AA"), (Texts{"W1A 1AA", "W1A 1A", "W1A 1", "W1A", "W1", "W"}));
  EXPECT_EQ(prefixes("02139-1234"), (Texts{"021391234", "02139", "0213", "021", "02", "0"}));
  EXPECT_EQ(prefixes(""), Texts{});
}

}  // namespace
}  // namespace domsolve

#include "domsolve/util/text.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace domsolve {
namespace {

TEST(Text, PrintableEscapesWhatCouldForgeALogLine) {
  EXPECT_EQ(printable("a\nb\r\t\x1b[2J\x7f"), R"(a\nb\r\t\u001b[2J\u007f)");
  const std::string right_to_left{'\xe2', '\x80', '\xae'};
  EXPECT_EQ(printable("\xc2\x9b" + right_to_left + "\xe2\x80\xa8"), R"(\u009b\u202e\u2028)");
  EXPECT_EQ(printable("M\xfcller \xc0\x80"), R"(M\xfcller \xc0\x80)");
  EXPECT_EQ(printable("Köln 東京 🛒"), "Köln 東京 🛒");
  EXPECT_EQ(printable(printable("\n\xff")), printable("\n\xff"));
}

TEST(Text, LongQuotesAreCutBetweenCharacters) {
  EXPECT_EQ(in_quotes(std::string(79, 'x') + "ö and more"), '"' + std::string(79, 'x') + "...\"");
}

TEST(Text, JsonStringsAreEscaped) {
  std::string out;
  append_json_string(out, "\"ö\"\\\n\x01\xff");
  EXPECT_EQ(out, R"("\"ö\"\\\n\u0001\ufffd")");
}

TEST(Text, TrimKnowsUnicodeSpaces) {
  EXPECT_EQ(trim("\t\u00a0a b\u3000\r\n"), "a b");
  EXPECT_EQ(trim("  "), "");
  EXPECT_EQ(trim("à"), "à");  // its last byte is that of a no-break space
}

TEST(Text, CaseFoldsInAnyScript) {
  EXPECT_EQ(fold_case("Mug-1"), "mug-1");
  EXPECT_EQ(fold_case("KÖLN МОСКВА Straße"), fold_case("köln москва STRASSE"));
}

TEST(Text, FindsInvalidUtf8) {
  EXPECT_EQ(find_invalid_utf8("Köln"), std::string_view::npos);
  EXPECT_EQ(find_invalid_utf8("K\xf6ln"), 1);
  EXPECT_EQ(find_invalid_utf8("ab\xed\xa0\x80"), 2);  // a surrogate
  EXPECT_EQ(find_invalid_utf8("a\xc3"), 1);
}

TEST(Text, NearestWordWeighsEditsByLength) {
  constexpr std::array<std::string_view, 4> kWords{"id", "item", "price", "quantity"};
  EXPECT_EQ(nearest_word("PRISE", kWords), "price");
  EXPECT_EQ(nearest_word("qty", kWords), "quantity");
}

TEST(Text, DecimalsAreShortAndNeverMinusZero) {
  EXPECT_EQ(format_decimal(9.0899999999), "9.09");
  EXPECT_EQ(format_decimal(1200), "1200");
  EXPECT_EQ(format_decimal(1200.4, 0), "1200");
  EXPECT_EQ(format_decimal(-1e-9), "0");
  EXPECT_EQ(format_decimal(123456789012.1), "123456789012.1");
  EXPECT_EQ(format_decimal(1e21), "1000000000000000000000");
  EXPECT_EQ(format_decimal(std::nan("")), "null");
}

TEST(Text, ExactNumbersReadBack) {
  for (const double value : {0.1 + 0.2, 1.0 / 3, -2.5e-13, 1e300, 1e5}) {
    EXPECT_EQ(parse_number(format_exact(value)), value);
  }
  EXPECT_EQ(format_exact(1e5), "100000");
  EXPECT_EQ(format_exact(-0.0), "0");
}

TEST(Text, QuantitiesAreExact) {
  EXPECT_EQ(format_quantity(20000), "20");
  EXPECT_EQ(format_quantity(1050), "1.05");
  EXPECT_EQ(format_quantity(-1), "-0.001");
}

TEST(Text, OnlyPlainNumbersParse) {
  EXPECT_EQ(parse_number("+1.5e2"), 150);
  for (const char* text : {"", "1,5", "2 kg", "nan", "inf", "0x10", "+-1", "1e999"}) {
    EXPECT_FALSE(parse_number(text)) << text;
  }
}

}  // namespace
}  // namespace domsolve

// Bad input, encodings and limits: each refusal names its place and its cause.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "domsolve/model/errors.hpp"
#include "formats/batch_text.hpp"

namespace domsolve {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

std::string refusal(std::istream& input, const ReadLimits& limits = {}) {
  try {
    read_batch(input, limits);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::string refusal(const std::string& json, const ReadLimits& limits = {}) {
  std::istringstream input(json);
  return refusal(input, limits);
}

void expect_refusals(const std::vector<std::pair<BatchText, std::string>>& cases) {
  for (const auto& [text, message] : cases) EXPECT_THAT(refusal(text.json()), StartsWith(message));
}

TEST(BatchRefusals, ValuesOutOfRange) {
  expect_refusals({
      {{.stores = R"({"id": "A", "package_cost": -1})"}, "stores[0].package_cost: -1 must not be negative"},
      {{.stores = R"({"id": "A", "unit_cost": -1.1e12})"}, "stores[0].unit_cost: -1.1e12 is below the limit"},
      {{.stores = R"({"id": "A", "lat": 91, "lon": 0})"}, "stores[0].lat: 91 is impossible"},
      {{.stores = R"({"id": "A", "lat": 1})"}, "stores[0].lon: is missing"},
      {{.stores = R"({"id": "A", "max_packages": 1.5})"}, "stores[0].max_packages: expected a whole number"},
      {{.stores = R"({"id": "A", "max_units": -1})"}, "stores[0].max_units: -1 must not be negative"},
      {{.rates = R"({}, {"package_cost_per_km": -1})"}, "rates[1].package_cost_per_km: -1 must not be negative"},
      {{.items = R"({"id": "x", "weight_kg": -1})"}, "items[0].weight_kg: -1 must not be negative"},
      {{.order = R"("id": "o", "priority": 0)"}, "orders[0].priority: 0 must be above 0"},
      {{.order = R"("id": "o", "lat": 0, "lon": -181)"}, "orders[0].lon: -181 is impossible"},
      {{.order = R"("id": ")" + std::string(1025, 'x') + '"'}, "orders[0].id: the id has 1025 bytes"},
      {{.order = R"("id": ")" + std::string(1024, 'x') + '"'}, "accepted"},
      {{.lines = R"({"item": "x", "quantity": 1000000001})"}, "orders[0].lines[0].quantity: 1000000001 is above"},
      {{.lines = R"({"item": "x", "quantity": 1e9, "price": -1e12})"}, "accepted"},
      {{.lines = R"({"item": "x", "quantity": 1e999})"}, "orders[0].lines[0].quantity: the number is too large"},
  });
}

TEST(BatchRefusals, ValuesOfTheWrongKind) {
  expect_refusals({
      {{.stores = R"("A")"}, R"(stores[0]: expected an object, found "A")"},
      {{.stores = R"({"id": true})"}, "stores[0].id: expected an id, found true"},
      {{.stores = R"({"id": ["A"]})"}, "stores[0].id: expected a single value, found a list"},
      {{.stores = R"({"id": "A", "enabled": 2})"}, "stores[0].enabled: expected true or false"},
      {{.order = R"("id": "o", "split": "all")"}, R"(orders[0].split: expected one of "none", "lines", "units")"},
      {{.order = R"("id": "o", "allowed_stores": "A")"}, "orders[0].allowed_stores: expected a list"},
      {{.order = R"("id": "o", "allowed_stores": [null])"}, "orders[0].allowed_stores: expected an id"},
      {{.order = R"("id": "o", "lanes": [{"store": "A", "item_costs": {"x": "?"}}])"},
       R"(orders[0].lanes[0].item_costs["x"]: expected a number)"},
      {{.lines = R"({"item": "x", "quantity": "NaN"})"}, "orders[0].lines[0].quantity: expected a number"},
      {{.lines = R"({"item": "x", "quantity": "1,5"})"},
       R"(orders[0].lines[0].quantity: expected a number, found "1,5"; write it with a decimal point)"},
  });
  EXPECT_THAT(refusal("[]"), StartsWith("a batch is an object"));
}

TEST(BatchRefusals, WhatIsMissing) {
  expect_refusals({
      {{.rates = ""}, "orders[0]: the order has no lanes and the batch has no rates"},
      {{.rates = "", .order = R"("id": "o", "lanes": [])"}, "accepted"},
      {{.order = R"("id": " ")"}, "orders[0].id: is required"},
      {{.lines = R"({"item": "x", "qty": 1})"},
       R"(orders[0].lines[0].quantity: is required, but missing or empty; is "qty" meant for it?)"},
  });
  EXPECT_THAT(refusal(R"({"stores": [], "inventory": null, "orders": []})"), StartsWith("inventory: is required"));
}

TEST(BatchRefusals, WhatIsRepeated) {
  expect_refusals({
      {{.stores = R"({"id": 1}, {"id": "1 "})"}, R"(stores[1].id: "1" is repeated: stores[0] has the same id)"},
      {{.stores = R"({"id": "A", "lat": null, "lat": 1})"}, "stores[0].lat: the key appears twice"},
      {{.stores = R"({"id": "A", "meta": 1, "meta": 1})"}, "stores[0].meta: the key appears twice"},
      {{.stores = R"({"id": "A", "name": 1, "name": 1})"}, R"("name" in stores[0]: the key appears twice)"},
      {{.items = R"({"id": "x"}, {"id": "x"})"}, R"(items[1].id: "x" is repeated: items[0])"},
      {{.inventory = R"({"store": "A", "item": "x", "quantity": 1, "unit_cost": 1},
                        {"store": "a", "item": "x", "quantity": 1, "unit_cost": 2})"},
       "inventory[1].unit_cost: 2 differs from the 1 of inventory[0]"},
      {{.order = R"("id": "o", "lines": []}, {"id": "o")"}, R"(orders[1].id: "o" is repeated: orders[0])"},
      {{.order = R"("id": "o", "lanes": [{"store": "A"}, {"store": "a"}])"}, "orders[0].lanes[1].store: the order"},
      {{.order = R"("id": "o", "lanes": [{"store": "A", "item_costs": {"x": 1, "x": 1}}])"},
       R"(orders[0].lanes[0].item_costs["x"]: the key appears twice)"},
      {{.order = R"("id": "o", "lanes": [{"store": "A", "item_costs": {"x": 1, "X": 1}}])"},
       R"(orders[0].lanes[0].item_costs: item "x" is named twice)"},
      {{.lines = R"({"id": "a", "item": "x", "quantity": 1}, {"id": "a", "item": "x", "quantity": 1})"},
       R"(orders[0].lines[1].id: "a" is repeated: orders[0].lines[0])"},
      {{.lines = R"({"id": 2, "item": "x", "quantity": 1}, {"item": "x", "quantity": 1})"},
       R"(orders[0].lines[0].id: "2" is repeated: orders[0].lines[1])"},
  });
}

TEST(BatchRefusals, ANewerVersion) { EXPECT_THAT(refusal(R"({"version": 4})"), StartsWith("version: 4 is newer")); }

TEST(BatchRefusals, SyntaxErrorsNameLineAndColumn) {
  EXPECT_THAT(refusal("{\n  \"stores\": [{\"id\": 1,}]"), AllOf(HasSubstr("line 2, column 23"), HasSubstr("comma")));
  EXPECT_THAT(refusal("{\"stores\": [{\"i"), AllOf(HasSubstr("line 1, column 16"), HasSubstr("cut short")));
  EXPECT_THAT(refusal("// tonight\n{}"), HasSubstr("no comments"));
  EXPECT_THAT(refusal(BatchText().json() + "{}"), HasSubstr("one JSON object"));
  EXPECT_THAT(refusal(BatchText().json() + '\0' + "more"), HasSubstr("NUL byte"));
  EXPECT_EQ(refusal(" \n"), "the input is empty");
  EXPECT_LT(refusal("{\"meta\": \"" + std::string(100'000, 'x') + "\x1b\"}").size(), 300);
}

TEST(BatchRefusals, AFileOfAnotherKindIsNamed) {
  EXPECT_THAT(refusal(R"({"status": "complete", "shipments": []})"), HasSubstr("this is a plan, not a batch"));
  EXPECT_THAT(refusal("order,item,quantity\n1,x,1\n"), HasSubstr("domsolve import"));
  EXPECT_THAT(refusal("InvoiceNo,StockCode\n1,x\n"), HasSubstr("domsolve import"));
  EXPECT_THAT(refusal(R"({"version": Infinity})"), HasSubstr("JSON has no NaN"));
}

TEST(BatchRefusals, ControlCharactersStayOutOfMessages) {
  EXPECT_THAT(refusal(BatchText{.stores = R"({"id": "\u001bA\nB"}, {"id": "\u001bA\nB"})"}.json()),
              HasSubstr(R"("\u001bA\nB" is repeated)"));
  EXPECT_THAT(refusal(R"({"a\nb": [?)"), StartsWith(R"(a\nb[0]: line 1)"));
}

TEST(BatchRefusals, NestingBeyond64) {
  const auto nested = [](std::size_t depth) {  // the batch, its orders and the order are three levels
    return BatchText{.order = R"("id": "o", "meta": )" + std::string(depth - 3, '[') + std::string(depth - 3, ']')};
  };
  EXPECT_EQ(refusal(nested(64).json()), "accepted");
  EXPECT_THAT(refusal(nested(65).json()), HasSubstr("nesting is deeper than the limit of 64"));
}

// A start, and then the same text for ever.
class EndlessBuffer : public std::streambuf {
 public:
  EndlessBuffer(std::string start, const std::string& filler) : start_(std::move(start)) {
    while (filler_.size() < 4096) filler_ += filler;
    setg(start_.data(), start_.data(), start_.data() + start_.size());
  }

 private:
  int_type underflow() override {
    setg(filler_.data(), filler_.data(), filler_.data() + filler_.size());
    return traits_type::to_int_type(filler_.front());
  }

  std::string start_;
  std::string filler_;
};

std::string endless_refusal(const std::string& start, const std::string& filler, const ReadLimits& limits = {}) {
  EndlessBuffer buffer(start, filler);
  std::istream input(&buffer);
  return refusal(input, limits);
}

TEST(BatchRefusals, EndlessInput) {
  EXPECT_THAT(endless_refusal(R"({"meta": [)", "1,", {1}), HasSubstr("larger than 1 MB; --max-input-mb"));
  EXPECT_THAT(endless_refusal(R"({"meta": ")", "x"), AllOf(StartsWith("meta: "), HasSubstr("limit of 64 MB")));
  EXPECT_THAT(endless_refusal(R"({"rates": [)", "{},"), StartsWith("rates[1000000]: a batch is limited"));
  EXPECT_THAT(endless_refusal(R"({"orders": [)", R"({"id": 1, "lines": []},)"), HasSubstr("is repeated"));
  EXPECT_THAT(endless_refusal("", std::string(1, '\0')), HasSubstr("NUL byte"));
}

TEST(BatchRefusals, AnOversizedFileIsNotReadToItsEnd) {
  std::string json = BatchText().json();
  json.resize(1 << 20, ' ');
  EXPECT_EQ(refusal(json, {1}), "accepted");
  std::istringstream input(json + ' ');
  EXPECT_THAT(refusal(input, {1}), HasSubstr("larger than 1 MB"));
  EXPECT_LT(input.tellg(), 1 << 17);
}

template <class Unit>
std::string bytes_of(const std::basic_string<Unit>& text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t byte = 0; byte < sizeof unit; ++byte) {
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof unit - 1 - byte : byte));
    }
  }
  return bytes;
}

template <class Unit>
void expect_wide_text_to_read(const std::basic_string<Unit>& id) {
  const auto widen = [](const std::string& ascii) { return std::basic_string<Unit>(ascii.begin(), ascii.end()); };
  // Long, and with and without a mark, so that some piece of the input ends inside a surrogate pair.
  std::basic_string<Unit> json = widen(R"({"inventory": [], "orders": [], "meta": ")" + std::string(600, ' '));
  for (int count = 0; count < 40'000; ++count) json += id.substr(1);
  json += widen(R"(", "stores": [{"id": ")") + id + widen(R"("}]})");
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(batch_from(bytes_of(json, big_endian)).stores[0].id, "ö🛒");
    EXPECT_EQ(batch_from(bytes_of(Unit{0xFEFF} + json, big_endian)).stores[0].id, "ö🛒");
  }
}

TEST(Encodings, Utf16) { expect_wide_text_to_read<char16_t>(u"ö🛒"); }
TEST(Encodings, Utf32) { expect_wide_text_to_read<char32_t>(U"ö🛒"); }
TEST(Encodings, Utf8WithAMark) { EXPECT_EQ(refusal("\xEF\xBB\xBF" + BatchText().json()), "accepted"); }

TEST(Encodings, OthersAreNamed) {
  EXPECT_THAT(refusal(BatchText{.stores = "{\"id\": \"K\xf6ln\"}"}.json()),
              AllOf(StartsWith("stores[0].id: line 1"), HasSubstr("legacy code page")));
  EXPECT_THAT(refusal(bytes_of<char16_t>(u"{\"\xDC00\": 1}", false)), HasSubstr("broken character at byte 5"));
  EXPECT_THAT(refusal(bytes_of<char16_t>(u"{\"a", true) + 'x'), HasSubstr("UTF-16BE, with a broken character"));
  EXPECT_THAT(refusal("\x1F\x8B\x08"), HasSubstr("gzip"));
}

}  // namespace
}  // namespace domsolve

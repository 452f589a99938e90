// The scanner against nlohmann's parser: the same events, and the same words for a fault, wherever a block ends.
#include <gtest/gtest.h>

#include <bit>

#include "domsolve/formats/json_remainder.hpp"
#include "domsolve/util/parallel.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kSmallestBlock = std::size_t{1} << 16;  // one piece of the decoder

constexpr std::string_view kSample =
    "{\"a\": [1, -0, -0.0, 2.50, -1e-3, 1E+2, 123456789012345678901, 0.1234567890123456789],\r\n"
    "\t\"k\\u00e9y\": {\"\": \"K\u00f6ln \\ud83d\\uded2\\n\\\"\\\\\\/\\u0000\", \"b\": [[], {}, true, false, null]},\n"
    " \"skip\": [{\"c\": 7\n}], \"last\": \"a longer string of plain letters\"}";

class Recorder final : public JsonHandler {
 public:
  bool begin(Container container) override {
    log += container_name(container);
    return true;
  }
  void end() override { log += "end\n"; }
  bool key(std::string_view name) override {
    (log += name) += ':';
    return name != "skip";
  }
  void value(const Scalar& value) override {
    log += std::to_string(static_cast<int>(value.type));
    log += value.text;
    log += std::to_string(std::bit_cast<std::uint64_t>(value.number));
  }

  std::string log;
};

std::string scanned(const std::string& json) {
  std::istringstream input(json);
  JsonText text(input, {});
  Recorder recorder;
  try {
    parse_json(text, recorder, kSmallestBlock);
  } catch (const InputError& error) {
    recorder.log += error.what();
  }
  return recorder.log;
}

std::string parsed(const std::string& json) {
  std::istringstream input(json);
  JsonText text(input, {});
  Recorder recorder;
  JsonEvents events(recorder);
  try {
    parse_remainder({}, text, events);
  } catch (const InputError& error) {
    recorder.log += events.path().empty() ? error.what() : events.path() + ": " + error.what();
  }
  return recorder.log;
}

// With the end of the first block that many bytes into the sample.
std::string across_blocks(const std::string& sample, std::size_t offset) {
  const std::string start = "{\"skip\":\n\"";
  const std::string between = R"(", "x": )";
  return start + std::string(kSmallestBlock - offset - start.size() - between.size(), '.') + between + sample + '}';
}

TEST(JsonScanner, TakesAllOfWellFormedText) {
  std::istringstream input{std::string(kSample)};
  JsonText text(input, {});
  JsonScanner scanner(text, kSmallestBlock);
  JsonBlock block;
  scanner.scan(block);
  EXPECT_TRUE(scanner.complete());
}

TEST(JsonScanner, ABlockMayEndAnywhere) {
  const std::string expected = parsed(across_blocks(std::string(kSample), 0));
  with_threads(2, [&] {
    for (std::size_t offset = 0; offset < kSample.size() + 3; ++offset) {
      ASSERT_EQ(scanned(across_blocks(std::string(kSample), offset)), expected) << offset;
    }
  });
}

TEST(JsonScanner, AnyOneByteWrongGivesTheSameWords) {
  constexpr std::string_view kBytes{"\"\\,:{}[]0-.eud \n\x01\x80\xC3\0", 20};
  for (std::size_t at = 0; at < kSample.size(); ++at) {
    std::vector<std::string> texts{std::string(kSample.substr(0, at)), std::string(kSample).erase(at, 1)};
    for (const char byte : kBytes) {
      texts.push_back(std::string(kSample).replace(at, 1, 1, byte));
      texts.push_back(std::string(kSample).insert(at + 1, 1, byte));
    }
    for (const std::string& json : texts) ASSERT_EQ(scanned(json), parsed(json)) << json;
  }
}

TEST(JsonScanner, AFaultNearTheEndOfABlockGivesTheSameWords) {
  for (std::size_t at = 0; at < kSample.size(); at += 3) {
    const std::string json = across_blocks(std::string(kSample).insert(at, 1, '\x01'), at + at % 5);
    ASSERT_EQ(scanned(json), parsed(json)) << at;
  }
}

TEST(JsonScanner, WhatItCannotTakeIsStillRead) {
  const std::string long_text(3 * kSmallestBlock, ' ');
  for (const std::string& value :
       {std::string("1e-999"), '"' + long_text + '"', long_text + '1', std::string(70, '[') + std::string(70, ']')}) {
    const std::string json = R"({"a": [{"b": )" + value + R"(, "c": 2}], "d": [3]})";
    EXPECT_EQ(scanned(json), parsed(json));
  }
}

TEST(JsonScanner, NumbersHaveTheSameBits) {
  Random random(1);
  std::string json = "[0";
  for (int count = 0; count < 20'000; ++count) {
    std::string digits = std::to_string(random.next() >> random.below(64));
    if (const std::size_t point = 1 + random.below(20); point < digits.size()) digits.insert(point, 1, '.');
    (json += count % 2 == 0 ? "," : ",-") += digits;
  }
  json += ']';
  EXPECT_TRUE(scanned(json) == parsed(json));
}

}  // namespace
}  // namespace domsolve

// Cuts well-formed JSON into tokens, a block at a time and several times as fast as nlohmann's parser. It has no words
// for a fault: it stops before anything that it cannot take, and says where a full parser should go on.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "domsolve/formats/json_text.hpp"

namespace domsolve {

struct JsonToken {
  enum class Kind : std::uint8_t { object, list, end, key, string, number, boolean, null };

  const char* start = nullptr;
  std::uint32_t size = 0;
  Kind kind = Kind::null;
  double number = 0;

  // Without quotes or escapes.
  [[nodiscard]] std::string_view text() const { return {start, size}; }
};

// Tokens, and the text that they point into.
struct alignas(64) JsonBlock {  // or two threads would share a cache line
  std::string text;
  std::string unescaped;
  std::vector<JsonToken> tokens;
};

// The objects and lists around a point of the text, and what may come there.
struct JsonContext {
  enum class Next : std::uint8_t { value, value_or_end, key, key_or_end, comma_or_end };

  std::uint64_t objects = 0;  // a bit for each level, set for an object; the innermost is the lowest
  std::uint32_t depth = 0;
  Next next = Next::value;
};

// What the scanner has not turned into tokens. It begins with a string or a number, or else is the whole input.
struct JsonRemainder {
  JsonContext context;
  std::string text;          // the rest is still in the JsonText
  std::uint64_t lines = 0;   // that end before it
  std::uint64_t column = 0;  // bytes of its first line before it
};

class JsonScanner {
 public:
  JsonScanner(JsonText& text, std::size_t block_bytes) : text_(text), block_bytes_(block_bytes) {}

  // Overwrites the block with the next one. Call it only while not stopped.
  void scan(JsonBlock& block);

  [[nodiscard]] bool stopped() const { return stopped_; }
  // Whether the tokens were one whole value, and the input has ended.
  [[nodiscard]] bool complete() const { return complete_; }
  [[nodiscard]] const JsonRemainder& remainder() const { return remainder_; }

 private:
  void leave(std::string_view text, std::size_t taken);

  JsonText& text_;
  std::size_t block_bytes_;
  JsonRemainder remainder_;
  bool stopped_ = false;
  bool complete_ = false;
};

}  // namespace domsolve

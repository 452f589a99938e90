#include "domsolve/formats/json_scanner.hpp"

#include <unicode/utf16.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cstring>

#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using Kind = JsonToken::Kind;
using Next = JsonContext::Next;

// A block ends in NUL bytes, which no token has, so that no loop needs to look for its end.
constexpr std::size_t kPadding = 16;

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

const char* skip_spaces(const char* at) {
  while (*at <= ' ' && (*at == ' ' || *at == '\n' || *at == '\t' || *at == '\r')) ++at;
  return at;
}

// Up to a quote, a backslash, a control character or a byte beyond ASCII, eight bytes at a time.
const char* skip_plain_letters(const char* at) {
  static_assert(std::endian::native == std::endian::little);
  constexpr std::uint64_t kOnes = 0x0101010101010101;
  for (;; at += sizeof(std::uint64_t)) {
    std::uint64_t word = 0;
    std::memcpy(&word, at, sizeof word);
    const std::uint64_t special =
        (((word ^ kOnes * '"') - kOnes) | ((word ^ kOnes * '\\') - kOnes) | (word - kOnes * ' ') | word) & kOnes * 0x80;
    if (special != 0) return at + std::countr_zero(special) / 8;
  }
}

// Each read_ function takes the start of something and returns its end, or nullptr if it is faulty or cut off.

// Of \uXXXX.
const char* read_code_unit(const char* at, std::uint32_t& unit) {
  constexpr int kHex = 16;
  return at[0] == '\\' && at[1] == 'u' && std::from_chars(at + 2, at + 6, unit, kHex).ptr == at + 6 ? at + 6 : nullptr;
}

const char* read_escape(const char* at, std::string& out) {
  if (const std::size_t known = std::string_view("\"\\/bfnrt").find(at[1]); known != std::string_view::npos) {
    out += "\"\\/\b\f\n\r\t"[known];
    return at + 2;
  }
  std::uint32_t code = 0;
  at = read_code_unit(at, code);
  if (at == nullptr || U16_IS_TRAIL(code)) return nullptr;
  if (U16_IS_LEAD(code)) {
    std::uint32_t trail = 0;
    at = read_code_unit(at, trail);
    if (at == nullptr || !U16_IS_TRAIL(trail)) return nullptr;
    code = U16_GET_SUPPLEMENTARY(code, trail);
  }
  std::array<std::uint8_t, U8_MAX_LENGTH> bytes{};
  std::size_t count = 0;
  U8_APPEND_UNSAFE(bytes, count, code);
  out.append(bytes.begin(), bytes.begin() + count);
  return at;
}

// `out` has room for all the block's strings, so that none moves.
[[gnu::noinline]] const char* read_mixed_string(const char* at, std::string& out, JsonToken& token) {
  const std::size_t start = out.size();
  while (at != nullptr && *at != '"') {
    const char* end = at;
    while (static_cast<unsigned char>(*end) >= ' ' && *end != '"' && *end != '\\') ++end;
    if (find_invalid_utf8({at, end}) != std::string_view::npos) return nullptr;
    if (*end != '"' && *end != '\\') return nullptr;
    out.append(at, end);
    at = *end == '"' ? end : read_escape(end, out);
  }
  token.start = out.data() + start;
  token.size = static_cast<std::uint32_t>(out.size() - start);
  return at == nullptr ? nullptr : at + 1;
}

const char* read_string(const char* at, std::string& unescaped, JsonToken& token) {
  const char* end = skip_plain_letters(++at);
  if (*end != '"') return read_mixed_string(at, unescaped, token);
  token.start = at;
  token.size = static_cast<std::uint32_t>(end - at);
  return end + 1;
}

// Adds to `digits`, which may wrap around.
const char* read_digits(const char* at, std::uint64_t& digits) {
  if (!is_digit(*at)) return nullptr;
  for (; is_digit(*at); ++at) digits = digits * 10 + static_cast<std::uint64_t>(*at - '0');
  return at;
}

const char* read_number(const char* start, JsonToken& token) {
  // Up to this many digits and their power of ten are exact in a double, so one division rounds rightly (Clinger).
  static constexpr std::array kPowers{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
  const char* const first = *start == '-' ? start + 1 : start;
  std::uint64_t digits = 0;
  const char* const point = *first == '0' ? first + 1 : read_digits(first, digits);
  const char* end = point != nullptr && *point == '.' ? read_digits(point + 1, digits) : point;
  if (end == nullptr) return nullptr;
  if (*end == 'e' || *end == 'E') {
    end = read_digits(end + (end[1] == '+' || end[1] == '-' ? 2 : 1), digits);
    if (end == nullptr || std::from_chars(start, end, token.number).ec != std::errc{}) return nullptr;
  } else if (end - first > std::ssize(kPowers)) {
    if (std::from_chars(start, end, token.number).ec != std::errc{}) return nullptr;
  } else if (end == point) {
    const auto whole = static_cast<std::int64_t>(digits);
    token.number = static_cast<double>(first == start ? whole : -whole);
  } else {
    const double size = static_cast<double>(static_cast<std::int64_t>(digits)) / kPowers[end - point - 1];
    token.number = first == start ? size : -size;
  }
  token.start = start;
  token.size = static_cast<std::uint32_t>(end - start);
  return end;
}

const char* read_word(const char* at, JsonToken& token) {
  const std::string_view word = *at == 't' ? "true" : *at == 'f' ? "false" : "null";
  if (std::string_view(at, word.size()) != word) return nullptr;
  token = *at == 'n' ? JsonToken{} : JsonToken{at, size32(word), Kind::boolean};
  return at + word.size();
}

// Follows the grammar through one block.
class Walk {
 public:
  // The start of the last string or number. nlohmann's lexer forgets all before such a point, so when it starts there
  // it describes a fault in the same words as if it had read the whole input.
  struct Mark {
    const char* at;
    JsonContext context;
    std::size_t tokens;
  };

  Walk(JsonBlock& block, JsonContext context)
      : block_(block), at_(block.text.data()), context_(context), mark_{at_, context, 0} {}

  // Returns the end of the outermost value and the spaces after it, or nullptr if it stops sooner.
  const char* run() {
    while (at_ != nullptr) {
      at_ = skip_spaces(at_);
      if (context_.next == Next::comma_or_end) {
        if (context_.depth == 0) return at_;
        read_comma_or_end();
      } else if (context_.next != Next::key && context_.next != Next::value && *at_ == closing()) {
        close();
      } else if (context_.next == Next::key || context_.next == Next::key_or_end) {
        read_key();
      } else {
        read_value();
      }
    }
    return nullptr;
  }

  [[nodiscard]] const Mark& mark() const { return mark_; }

 private:
  [[nodiscard]] bool in_object() const { return (context_.objects & 1) != 0; }
  [[nodiscard]] char closing() const { return in_object() ? '}' : ']'; }
  void set_mark() { mark_ = {at_, context_, block_.tokens.size()}; }

  JsonToken& add(Kind kind) {
    JsonToken& token = block_.tokens.emplace_back();
    token.kind = kind;
    return token;
  }

  void open(bool object) {
    add(object ? Kind::object : Kind::list);
    context_ = {context_.objects << 1 | (object ? 1U : 0U), context_.depth + 1,
                object ? Next::key_or_end : Next::value_or_end};
    at_ = context_.depth > kMaxNesting ? nullptr : at_ + 1;
  }

  void close() {
    add(Kind::end);
    context_ = {context_.objects >> 1, context_.depth - 1, Next::comma_or_end};
    ++at_;
  }

  void read_comma_or_end() {
    if (*at_ == closing()) return close();
    context_.next = in_object() ? Next::key : Next::value;
    at_ = *at_ == ',' ? at_ + 1 : nullptr;
  }

  void read_key() {
    if (*at_ != '"') {
      at_ = nullptr;
      return;
    }
    set_mark();
    at_ = read_string(at_, block_.unescaped, add(Kind::key));
    if (at_ == nullptr) return;
    at_ = skip_spaces(at_);
    at_ = *at_ == ':' ? at_ + 1 : nullptr;
    context_.next = Next::value;
  }

  void read_value() {
    if (*at_ == '"') {
      set_mark();
      at_ = read_string(at_, block_.unescaped, add(Kind::string));
    } else if (is_digit(*at_) || *at_ == '-') {
      set_mark();
      at_ = read_number(at_, add(Kind::number));
    } else if (*at_ == '{' || *at_ == '[') {
      return open(*at_ == '{');
    } else {
      at_ = read_word(at_, add(Kind::null));
    }
    context_.next = Next::comma_or_end;
  }

  JsonBlock& block_;
  const char* at_;
  JsonContext context_;
  Mark mark_;
};

}  // namespace

void JsonScanner::scan(JsonBlock& block) {
  block.text = remainder_.text;
  bool more = true;
  while (more && block.text.size() < remainder_.text.size() + block_bytes_) more = text_.read(block.text);
  const std::size_t size = block.text.size();
  block.text.append(kPadding, '\0');
  block.unescaped.clear();
  block.unescaped.reserve(size);
  block.tokens.clear();

  Walk walk(block, remainder_.context);
  const char* const end = walk.run();
  complete_ = !more && !text_.failed() && end == block.text.data() + size;
  // The end of a block stops the walk just as a fault does. Only a fault stops it at the same mark again.
  const auto taken = static_cast<std::size_t>(walk.mark().at - block.text.data());
  stopped_ = !more || taken == 0;
  if (complete_) return;
  block.tokens.resize(walk.mark().tokens);
  remainder_.context = walk.mark().context;
  leave({block.text.data(), size}, taken);
}

void JsonScanner::leave(std::string_view text, std::size_t taken) {
  remainder_.text = text.substr(taken);
  text = text.substr(0, taken);
  for (std::size_t end = 0; (end = text.find('\n')) != std::string_view::npos; text.remove_prefix(end + 1)) {
    ++remainder_.lines;
    remainder_.column = 0;
  }
  remainder_.column += text.size();
}

}  // namespace domsolve

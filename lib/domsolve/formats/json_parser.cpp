#include "domsolve/formats/json_parser.hpp"

#include <array>
#include <charconv>
#include <iterator>
#include <nlohmann/json.hpp>
#include <utility>

#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// The lexer keeps all it has read since the last string or number, so this caps its memory.
constexpr std::size_t kMaxTokenMb = 64;

class Source {
 public:
  explicit Source(JsonText& text) : text_(text) {}

  [[gnu::noinline]] std::string_view next() {
    if (token_bytes_ > kMaxTokenMb << 20) {
      throw ValueError("one string, number or gap between them is longer than the limit of " +
                       std::to_string(kMaxTokenMb) + " MB");
    }
    // The piece before this one counts only if no token ended in it.
    token_bytes_ = std::exchange(token_ended_, false) ? 0 : token_bytes_ + piece_.size();
    piece_.clear();
    text_.read(piece_);
    empty_ = empty_ && trim(piece_).empty();
    return piece_;
  }

  void end_token() { token_ended_ = true; }
  [[nodiscard]] bool ended() const { return piece_.empty(); }
  [[nodiscard]] bool empty() const { return empty_ && ended(); }

 private:
  JsonText& text_;
  std::string piece_;
  std::size_t token_bytes_ = 0;
  bool token_ended_ = false;
  bool empty_ = true;
};

// The least input iterator that nlohmann accepts: a byte costs one comparison. It is only ever compared with the end.
class Cursor {
 public:
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = char;

  explicit Cursor(Source& source) : source_(&source) {}

  char operator*() const { return *at_; }
  Cursor& operator++() {
    ++at_;
    return *this;
  }
  bool operator==(const Cursor& /*end*/) const {
    if (at_ != stop_) [[likely]] {
      return false;
    }
    const std::string_view piece = source_->next();
    at_ = piece.data();
    stop_ = at_ + piece.size();
    return piece.empty();
  }

 private:
  Source* source_;
  mutable const char* at_ = nullptr;
  mutable const char* stop_ = nullptr;
};

// Where the parser stands, such as orders[12].lines[0].quantity.
class Path {
 public:
  void push(Container container) {
    if (depth_ == kMaxNesting) throw ValueError("nesting is deeper than the limit of " + std::to_string(kMaxNesting));
    Level& level = levels_[++depth_];
    level.container = container;
    level.index = 0;
    level.key_bytes = 0;
  }
  void pop() { --depth_; }
  void set_key(std::string_view key) {
    Level& level = levels_[depth_];
    level.key_bytes = key.copy(level.key.data(), level.key.size());
  }
  void end_value() {
    ++levels_[depth_].index;
    levels_[depth_].key_bytes = 0;
  }
  [[nodiscard]] std::size_t depth() const { return depth_; }

  [[nodiscard]] std::string text() const {
    constexpr std::size_t kMostLevels = 8;
    std::string text;
    for (const Level& level : std::span(levels_).subspan(1, std::min(depth_, kMostLevels))) {
      if (level.container == Container::list) {
        text += '[' + std::to_string(level.index) + ']';
      } else if (level.key_bytes > 0) {
        text += (text.empty() ? "" : ".") + printable({level.key.data(), level.key_bytes});
      }
    }
    return depth_ > kMostLevels ? text + "..." : text;
  }

 private:
  struct Level {
    Container container = Container::object;
    std::uint64_t index = 0;
    std::array<char, 64> key{};
    std::size_t key_bytes = 0;
  };

  std::array<Level, kMaxNesting + 1> levels_;
  std::size_t depth_ = 0;
};

constexpr const char* kNulByte = "a NUL byte, which JSON does not allow";

// Words for the usual ways in which a file is nearly JSON.
const char* syntax_hint(std::string_view cause, std::string_view token, bool inside) {
  if (cause.starts_with("unexpected '}'; expected string") || cause.starts_with("unexpected ']'; expected '['")) {
    return " (JSON allows no comma after the last entry)";
  }
  if (cause.ends_with("expected end of input")) return " (the input must be one JSON object)";
  if (!cause.starts_with("invalid literal")) return "";
  if (token.ends_with('/') || token.ends_with('#')) return " (JSON has no comments; use a \"meta\" key)";
  if (!inside) return " (the input must be one JSON object; domsolve import makes a batch from CSV files)";
  if (token.ends_with('N') || token.ends_with('I')) return " (JSON has no NaN, Infinity or None; use null)";
  return token.ends_with('\'') ? " (JSON strings take double quotes)" : "";
}

// nlohmann's message, as "line 1, column 5: ..." and without the token, which can be huge.
std::string syntax_message(std::string_view what, const std::string& token, const Source& source, bool inside) {
  if (source.empty()) return "the input is empty";
  const std::size_t line = what.substr(0, 80).find("line ");
  if (line == std::string_view::npos) return "the number is too large";
  what.remove_prefix(line);
  const std::string position(what.substr(0, what.find(": ") + 2));
  std::string cause(what.substr(what.find(" - ") + 3, 200));
  if (source.ended()) return position + "the input ends before the JSON does; is the file cut short?";
  if (cause.starts_with("unexpected end of input")) return position + kNulByte;
  constexpr std::size_t kTailBytes = 24;
  const std::string_view tail = std::string_view(token).substr(token.size() - std::min(token.size(), kTailBytes));
  if (cause.starts_with("invalid string: ill-formed UTF-8")) {
    return position + "the text is not UTF-8, near " + in_quotes(tail) +
           "; it looks like a legacy code page such as Windows-1252. Save the file as UTF-8, or convert it with"
           " iconv -f WINDOWS-1252 -t UTF-8";
  }
  if (const std::size_t last_read = cause.find("; last read"); last_read != std::string::npos) {
    cause = cause.substr(0, last_read) + ", near " + in_quotes(tail);
  }
  return position + "not valid JSON: " + cause + syntax_hint(cause, token, inside);
}

// The receiver of nlohmann's SAX events.
class Relay {
 public:
  Relay(Source& source, JsonHandler& handler) : source_(source), handler_(handler) {}

  bool null() { return scalar({}); }
  bool boolean(bool value) { return scalar({Scalar::Type::boolean, value ? "true" : "false"}); }
  // Only what has a minus sign comes here. An id keeps the text it was written in.
  bool number_integer(std::int64_t value) { return value == 0 ? token({Scalar::Type::number, "-0"}) : integer(value); }
  bool number_unsigned(std::uint64_t value) { return integer(value); }
  bool number_float(double value, const std::string& text) { return token({Scalar::Type::number, text, value}); }
  bool string(std::string& text) { return token(Scalar::of_text(text)); }
  static bool binary(nlohmann::json::binary_t& /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) { return begin(Container::object); }
  bool start_array(std::size_t /*size*/) { return begin(Container::list); }
  bool end_object() { return end(); }
  bool end_array() { return end(); }

  bool key(std::string& name) {
    source_.end_token();
    path_.set_key(name);
    if (!skipping() && !handler_.key(name)) skip_depth_ = path_.depth();
    return true;
  }

  bool parse_error(std::size_t /*offset*/, const std::string& token, const nlohmann::json::exception& error) {
    throw ValueError(syntax_message(error.what(), token, source_, path_.depth() > 0));
  }

  [[nodiscard]] const Path& path() const { return path_; }

 private:
  static constexpr std::size_t kNotSkipping = kMaxNesting + 1;

  [[nodiscard]] bool skipping() const { return skip_depth_ != kNotSkipping; }

  template <class Integer>
  bool integer(Integer value) {
    std::array<char, 24> digits;
    char* end = std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr;
    return token({Scalar::Type::number, {digits.data(), end}, static_cast<double>(value)});
  }

  bool token(const Scalar& value) {
    source_.end_token();
    return scalar(value);
  }

  bool scalar(const Scalar& value) {
    if (!skipping()) handler_.value(value);
    return end_value();
  }

  bool begin(Container container) {
    if (!skipping() && !handler_.begin(container)) skip_depth_ = path_.depth();
    path_.push(container);
    return true;
  }

  bool end() {
    path_.pop();
    if (!skipping()) handler_.end();
    return end_value();
  }

  bool end_value() {
    if (skip_depth_ == path_.depth()) skip_depth_ = kNotSkipping;
    path_.end_value();
    return true;
  }

  Source& source_;
  JsonHandler& handler_;
  Path path_;
  std::size_t skip_depth_ = kNotSkipping;  // the depth of the value that is being passed over
};

}  // namespace

void refuse_shape(std::optional<Container> expected, const std::string& found) {
  throw ValueError(std::string("expected ") + (expected ? container_name(*expected) : "a single value") + ", found " +
                   found);
}

void parse_json(JsonText& text, JsonHandler& handler) {
  Source source(text);
  Relay relay(source, handler);
  try {
    nlohmann::json::sax_parse(Cursor(source), Cursor(source), &relay);
  } catch (const ValueError& error) {
    const std::string path = relay.path().text();
    throw InputError(path.empty() ? error.what() : path + ": " + error.what());
  }
  // nlohmann takes a NUL byte for the end of the input.
  if (!source.ended()) throw InputError(std::string("after the end of the JSON comes ") + kNulByte);
}

}  // namespace domsolve

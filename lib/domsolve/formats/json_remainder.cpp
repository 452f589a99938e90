#include "domsolve/formats/json_remainder.hpp"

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

// Text that puts the parser inside the same objects and lists as the remainder.
struct Opening {
  std::string text;
  std::size_t events = 0;
  std::uint64_t lines = 0;
  std::uint64_t column = 0;

  // Turns the parser's "line 1, column 5: " into the place in the input.
  [[nodiscard]] std::string position(const std::string& parsed) const {
    const std::uint64_t line = std::stoull(parsed.substr(parsed.find(' ')));
    std::uint64_t bytes = std::stoull(parsed.substr(parsed.find(' ', parsed.find("column"))));
    if (line == 1 && bytes > 0) bytes = bytes - text.size() + column;
    return "line " + std::to_string(lines + line) + ", column " + std::to_string(bytes) + ": ";
  }
};

Opening opening_of(const JsonRemainder& remainder) {
  const JsonContext& context = remainder.context;
  Opening opening{.lines = remainder.lines, .column = remainder.column};
  for (std::uint32_t level = context.depth; level-- > 0;) {
    const bool is_object = (context.objects >> level & 1) != 0;
    const bool after_key = is_object && (level > 0 || context.next == JsonContext::Next::value);
    opening.text += after_key ? R"({"":)" : is_object ? "{" : "[";
    opening.events += after_key ? 2 : 1;
  }
  return opening;
}

class Source {
 public:
  Source(std::string start, JsonText& text) : start_(std::move(start)), text_(text) {}

  [[gnu::noinline]] std::string_view next() {
    if (token_bytes_ > kMaxTokenMb << 20) {
      throw ValueError("one string, number or gap between them is longer than the limit of " +
                       std::to_string(kMaxTokenMb) + " MB");
    }
    // The piece before this one counts only if no token ended in it.
    token_bytes_ = std::exchange(token_ended_, false) ? 0 : token_bytes_ + piece_.size();
    piece_ = std::exchange(start_, {});
    if (piece_.empty() && !text_.read(piece_)) text_.throw_failure();
    empty_ = empty_ && trim(piece_).empty();
    return piece_;
  }

  void end_token() { token_ended_ = true; }
  [[nodiscard]] bool ended() const { return piece_.empty(); }
  [[nodiscard]] bool empty() const { return empty_ && ended(); }

 private:
  std::string start_;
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
std::string syntax_message(std::string_view what, const std::string& token, const Source& source,
                           const Opening& opening, bool inside) {
  if (source.empty()) return "the input is empty";
  const std::size_t line = what.substr(0, 80).find("line ");
  if (line == std::string_view::npos) return "the number is too large";
  what.remove_prefix(line);
  const std::string position = opening.position(std::string(what.substr(0, what.find(": "))));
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
  Relay(Source& source, const Opening& opening, JsonEvents& events)
      : source_(source), opening_(opening), events_(events), to_drop_(opening.events) {}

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
    if (drop()) return true;
    events_.key(name, JsonEvents::Lasting::no);
    return true;
  }

  bool parse_error(std::size_t /*offset*/, const std::string& token, const nlohmann::json::exception& error) {
    throw ValueError(syntax_message(error.what(), token, source_, opening_, events_.depth() > 0));
  }

 private:
  // Whether the event at hand is one of the opening's.
  bool drop() { return to_drop_ > 0 && to_drop_-- > 0; }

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
    events_.value(value);
    return true;
  }

  bool begin(Container container) {
    if (!drop()) events_.begin(container);
    return true;
  }

  bool end() {
    events_.end();
    return true;
  }

  Source& source_;
  const Opening& opening_;
  JsonEvents& events_;
  std::size_t to_drop_;
};

}  // namespace

void parse_remainder(const JsonRemainder& remainder, JsonText& text, JsonEvents& events) {
  const Opening opening = opening_of(remainder);
  Source source(opening.text + remainder.text, text);
  Relay relay(source, opening, events);
  nlohmann::json::sax_parse(Cursor(source), Cursor(source), &relay);
  // nlohmann takes a NUL byte for the end of the input.
  if (!source.ended()) throw InputError(std::string("after the end of the JSON comes ") + kNulByte);
}

}  // namespace domsolve

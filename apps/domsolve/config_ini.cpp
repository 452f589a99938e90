// INI: a value needs no quotes, a key alone is a switch, and a key repeated on the next line adds a value.
#include <algorithm>

#include "config_file.hpp"
#include "domsolve/model/errors.hpp"

namespace domsolve::cli {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;
constexpr std::string_view kSpaces = " \t\r\v\f";
constexpr std::string_view kQuotes = "\"'`";

bool is_among(char character, std::string_view set) { return set.find(character) != kNowhere; }

std::string_view stripped(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kSpaces), text.size()));
  return text.substr(0, text.find_last_not_of(kSpaces) + 1);
}

bool is_bracketed(std::string_view text) { return text.starts_with('[') && text.ends_with(']'); }

std::string_view inside(std::string_view text) { return stripped(text.substr(1, text.size() - 2)); }

// Where the quote at `open` is closed, if there is one. \" does not close it, unless nothing else does: "C:\plans\".
std::size_t closing_quote(std::string_view text, std::size_t open) {
  if (!is_among(text[open], kQuotes)) return kNowhere;
  std::size_t close = text.find(text[open], open + 1);
  while (close != kNowhere && text[close - 1] == '\\' && text.find(text[open], close + 1) != kNowhere) {
    close = text.find(text[open], close + 1);
  }
  return close;
}

// The first of `marks` outside quotes. A quote within a word, as in O'Hare, opens nothing.
std::size_t find_unquoted(std::string_view text, std::string_view marks) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (is_among(text[at], marks)) return at;
    const std::size_t close = at == 0 || is_among(text[at - 1], "=,.[ \t") ? closing_quote(text, at) : kNowhere;
    if (close != kNowhere) at = close;
  }
  return kNowhere;
}

std::string unquoted(std::string_view word) {
  if (word.size() < 2 || !is_among(word.front(), kQuotes)) return std::string(word);
  if (closing_quote(word, 0) != word.size() - 1)
    throw InputError("a value must end with the quote that it starts with");
  std::string text;
  for (std::size_t at = 1; at + 1 < word.size(); ++at) {
    const bool escapes = word[at] == '\\' && word[at + 1] == word.front() && at + 2 < word.size();
    if (!escapes) text += word[at];
  }
  return text;
}

std::vector<std::string> split_at(std::string_view text, std::string_view separators) {
  std::vector<std::string> words;
  for (text = stripped(text); !text.empty();) {
    const std::size_t end = std::min(find_unquoted(text, separators), text.size());
    words.push_back(unquoted(stripped(text.substr(0, end))));
    text = stripped(text.substr(std::min(end + 1, text.size())));
  }
  return words;
}

class IniReader {
 public:
  explicit IniReader(std::string_view text) : rest_(text) {}

  std::vector<ConfigEntry> read() {
    try {
      while (!rest_.empty()) read_line(next_line());
    } catch (const InputError& error) {
      throw InputError("line " + std::to_string(line_number_) + ": " + error.what());
    }
    return entries_;
  }

 private:
  // Without its comment. A semicolon after a value is part of it: `delimiter = ;`.
  std::string_view next_line() {
    const std::string_view line = stripped(rest_.substr(0, rest_.find('\n')));
    rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size() - 1) + 1);
    ++line_number_;
    return stripped(line.substr(0, find_unquoted(line, line.starts_with(';') || line.starts_with('[') ? "#;" : "#")));
  }

  void read_line(std::string_view line) {
    constexpr std::size_t kShortestLine = 3;  // anything shorter is a stray, such as DOS's end-of-file mark
    if (line.size() < kShortestLine) return;
    if (is_bracketed(line)) {
      section_ = split_at(is_bracketed(inside(line)) ? inside(inside(line)) : inside(line), ".");
      return;
    }
    const std::size_t equals = line.find('=');
    std::vector<std::string> key = split_at(line.substr(0, equals), ".");
    if (key.empty()) throw InputError("a value has no key");
    key.insert(key.begin(), section_.begin(), section_.end());
    if (entries_.empty() || entries_.back().key != key) entries_.push_back({.key = key});
    for (const std::string& value : read_values(equals == kNowhere ? "true" : stripped(line.substr(equals + 1)))) {
      entries_.back().values.push_back({value});
    }
  }

  std::vector<std::string> read_values(std::string_view text) {
    if (text.empty() || text == ",") return {std::string(text)};
    if (!text.starts_with('[')) return split_at(text, find_unquoted(text, ",") != kNowhere ? "," : " ");
    std::string list(text);
    while (!list.ends_with(']')) {
      if (rest_.empty()) throw InputError("a list is never closed");
      list += next_line();
    }
    return split_at(inside(list), ",");
  }

  std::string_view rest_;
  int line_number_ = 0;
  std::vector<std::string> section_;
  std::vector<ConfigEntry> entries_;
};

}  // namespace

std::vector<ConfigEntry> parse_ini(std::string_view text) { return IniReader(text).read(); }

}  // namespace domsolve::cli

#include "domsolve/import/cells/words.hpp"

#include <algorithm>

#include "domsolve/util/text.hpp"

namespace domsolve {

std::string header_word(std::string_view header) {
  std::string word = fold_case(plain_forms(trim(header)));
  std::erase_if(word, [](char letter) {
    return static_cast<unsigned char>(letter) < 0x80 && (letter < 'a' || letter > 'z') &&
           (letter < '0' || letter > '9');
  });
  return word;
}

bool among(std::string_view words, std::string_view wanted) {
  while (!words.empty()) {
    const std::size_t length = std::min(words.find(' '), words.size());
    if (words.substr(0, length) == wanted) return true;
    words.remove_prefix(std::min(length + 1, words.size()));
  }
  return false;
}

bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

bool fits(std::string_view pattern, std::string_view text) {
  const bool any_start = pattern.starts_with('*');
  if (any_start) pattern.remove_prefix(1);
  const bool any_end = pattern.ends_with('*');
  if (any_end) pattern.remove_suffix(1);
  if (any_start) return any_end ? contains(text, pattern) : text.ends_with(pattern);
  return any_end ? text.starts_with(pattern) : text == pattern;
}

std::optional<bool> read_boolean(std::string_view cell) {
  const std::string word = fold_case(plain_forms(cell));
  if (among("true yes y t 1 1.0 1,0 on ja wahr vrai oui verdadero si s\u00ed vero waar", word)) return true;
  if (among("false no n f 0 0.0 0,0 off nein falsch faux non falso nee onwaar", word)) return false;
  return std::nullopt;
}

bool is_error_value(std::string_view cell) {
  return cell.starts_with('#') &&
         (cell == kNotCalculated ||
          among("#REF! #N/A #VALUE! #NAME? #DIV/0! #NULL! #NUM! #SPILL! #CALC! #ERROR! #BEZUG! #WERT! #NV", cell) ||
          (cell.size() > 3 && cell.find_first_not_of('#') == std::string_view::npos));
}

bool has_digit(std::string_view text) { return text.find_first_of("0123456789") != std::string_view::npos; }

std::vector<std::string> words_in(std::string_view text) {
  std::vector<std::string> words(1);
  for (const char letter : fold_case(text)) {
    if ((letter >= 'a' && letter <= 'z') || static_cast<unsigned char>(letter) >= 0x80) {
      words.back() += letter;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

bool has_word(std::string_view text, std::string_view words) {
  return std::ranges::any_of(words_in(text), [words](const std::string& word) { return among(words, word); });
}

std::vector<std::string_view> split_at_any(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> parts;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, at), text.size());
    if (const std::string_view part = trim(text.substr(at, end - at)); !part.empty()) parts.push_back(part);
    at = end + 1;
  }
  return parts;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t at = 0; at <= text.size();) {
    const std::size_t end = std::min(text.find(separator, at), text.size());
    parts.push_back(trim(text.substr(at, end - at)));
    at = end + 1;
  }
  return parts;
}

std::vector<std::string_view> entries_listed(std::string_view cell) {
  const bool bracketed = cell.starts_with('[') && cell.ends_with(']');
  if (bracketed) cell = cell.substr(1, cell.size() - 2);
  constexpr std::string_view kSeparators = "\n|;,";
  const auto* used =
      std::ranges::find_if(kSeparators, [cell](char mark) { return cell.find(mark) != std::string_view::npos; });
  std::vector<std::string_view> entries = split(cell, used == kSeparators.end() ? ',' : *used);
  for (std::string_view& entry : entries) {
    if (bracketed && entry.size() >= 2 && entry.front() == entry.back() && (entry[0] == '"' || entry[0] == '\'')) {
      entry = entry.substr(1, entry.size() - 2);
    }
  }
  std::erase(entries, "");
  std::ranges::sort(entries);
  return entries;
}

std::string shell_quoted(std::string_view text) {
  std::string word = "'";
  for (const char letter : printable(text)) word += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return word + '\'';
}

}  // namespace domsolve

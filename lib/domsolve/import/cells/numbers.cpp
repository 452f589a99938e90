#include "domsolve/import/cells/numbers.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::string_view kDigits = "0123456789";

void replace_all(std::string& text, std::string_view from, char to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at))
    text.replace(at, from.size(), 1, to);
}

// Takes `mark` off either end.
bool strip(std::string_view& text, std::string_view mark) {
  if (text.starts_with(mark)) {
    text = trim(text.substr(mark.size()));
  } else if (text.ends_with(mark)) {
    text = trim(text.substr(0, text.size() - mark.size()));
  } else {
    return false;
  }
  return true;
}

// Takes it off either end.
std::string_view strip_currency(std::string_view& text) {
  constexpr std::string_view kFigures = "0123456789.,-+()";
  const std::size_t first = text.find_first_of(kFigures);
  if (first == std::string_view::npos) return {};
  const std::string_view mark = first > 0 ? text.substr(0, first) : text.substr(text.find_last_of(kFigures) + 1);
  const std::string_view currency = currency_named(mark);
  if (!currency.empty()) strip(text, mark);
  return currency;
}

bool strip_minus(std::string_view& text) {
  if (!text.starts_with('(') || !text.ends_with(')')) return strip(text, "-");
  text = trim(text.substr(1, text.size() - 2));
  return true;
}

// Groups are of three digits, or in India of two before the last, and all have the same mark between them.
std::optional<std::string> ungrouped(std::string_view text, char thousands_mark) {
  const std::size_t first = text.find_first_not_of(kDigits);
  const char mark = text[first];
  if (mark != thousands_mark && mark != ' ' && mark != '\'') return std::nullopt;
  if (first == 0 || first > 3 || text[0] == '0' || (text.size() - first) < 4) return std::nullopt;
  const std::size_t size = first < 3 && text[first + 3] == mark ? 2 : 3;
  std::string digits(text.substr(0, first));
  for (text.remove_prefix(first); !text.empty();) {
    const std::size_t length = text.size() == 4 ? 3 : size;
    if (text.size() < 4 || text[0] != mark || !all_digits(text.substr(1, length))) return std::nullopt;
    digits += text.substr(1, length);
    text.remove_prefix(length + 1);
    if (text.empty() && length != 3) return std::nullopt;
  }
  return digits;
}

}  // namespace

std::string format_significant(double value, int digits) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.begin(), text.end(), value, std::chars_format::general, digits).ptr};
}

std::string_view currency_named(std::string_view text) {
  // clang-format off
  constexpr auto kSpellings = std::to_array<std::string_view>({
      "$", "USD US$", "EUR \u20ac", "GBP \u00a3", "CAD C$ CA$", "AUD A$ AU$", "NZD NZ$", "JPY", "CNY RMB", "\u00a5",
      "INR \u20b9", "CHF", "SEK", "NOK", "DKK", "PLN z\u0142", "CZK K\u010d", "HUF", "RON", "MXN MX$", "BRL R$", "ZAR",
      "SGD S$", "HKD HK$", "KRW \u20a9", "TRY \u20ba", "AED", "SAR", "ILS \u20aa", "THB", "MYR", "PHP", "IDR"});
  // clang-format on
  std::string word(trim(text));
  std::erase(word, ' ');
  for (const std::string_view spellings : kSpellings) {
    if (!word.empty() && among(spellings, word)) return spellings.substr(0, spellings.find(' '));
  }
  return {};
}

WrittenNumber::WrittenNumber(std::string_view text, Measure measure, bool money)
    : may_group_(measure != Measure::angle) {
  constexpr std::size_t kMaxBytes = 400;
  if (text.size() > kMaxBytes) return;
  std::string plain = plain_forms(text);
  replace_all(plain, "\u2212", '-');
  replace_all(plain, "\u2019", '\'');
  text = plain;
  // The unit may itself end in a digit, as m3 does.
  const std::size_t end = std::min(text.find_first_not_of("0123456789+-.,' eE"), text.size());
  if (end < text.size()) unit_ = unit_named(measure, text.substr(end));
  if (unit_) text = trim(text.substr(0, end));
  // The currency may be outside the sign or inside it: $-5 and -$5.
  if (money) currency_ = strip_currency(text);
  negative_ = strip_minus(text);
  if (money && currency_.empty()) currency_ = strip_currency(text);
  if (!negative_ && text.starts_with('+')) text.remove_prefix(1);
  const std::size_t exponent = std::min(text.find_first_of("eE"), text.size());
  digits_ = text.substr(0, exponent);
  exponent_ = text.substr(exponent);
  may_group_ = may_group_ && exponent_.empty();
}

std::optional<std::string> WrittenNumber::read_with(DecimalMark mark) const {
  const bool point = mark == DecimalMark::point;
  const std::string_view text = digits_;
  const std::size_t at = std::min(text.find(point ? '.' : ','), text.size());
  const std::string_view fraction = text.substr(std::min(at + 1, text.size()));
  std::optional<std::string> whole(text.substr(0, at));
  if (!all_digits(*whole)) whole = may_group_ ? ungrouped(*whole, point ? ',' : '.') : std::nullopt;
  if (!whole || !all_digits(fraction) || (whole->empty() && fraction.empty())) return std::nullopt;
  std::string number(negative_ ? 1 : 0, '-');
  number += whole->empty() ? std::string_view("0") : *whole;
  if (!fraction.empty()) (number += '.') += fraction;
  number += exponent_;
  if (!exponent_.empty() && !parse_number(number)) return std::nullopt;
  return number;
}

}  // namespace domsolve

#include "domsolve/model/postcode.hpp"

#include <algorithm>
#include <utility>

#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return c >= 'A' && c <= 'Z'; }
bool all_digits(std::string_view text) { return !text.empty() && std::ranges::all_of(text, is_digit); }

// In a form, A stands for a letter, 9 for a digit, and anything else for itself.
bool has_form(std::string_view text, std::string_view form) {
  return std::ranges::equal(text, form, [](char c, char f) {
    return f == 'A' ? is_letter(c) : f == '9' ? is_digit(c) : c == f;
  });
}

// Of a list of two-letter codes with spaces between.
bool is_among(std::string_view country, std::string_view list) {
  return country.size() == 2 && list.find(country) != std::string_view::npos;
}
bool has_zip_codes(std::string_view country) { return is_among(country, "US PR VI GU AS MP"); }
bool has_british_codes(std::string_view country) { return is_among(country, "GB GG JE IM GI"); }

// For countries whose codes are so many digits, and may begin with 0. Otherwise 0.
std::size_t digits_in(std::string_view country) {
  if (is_among(country, "AU NO NZ DK ZA PH")) return 4;
  if (is_among(country, "DE FR IT ES FI PL MX MY KR TR UA LT SK")) return 5;
  if (is_among(country, "RO SG")) return 6;
  if (country == "JP") return 7;
  return country == "BR" ? 8 : 0;
}

// In capitals, with one space for each run of spaces and hyphens, and without what spreadsheets add.
std::string tidy(std::string_view written) {
  std::string plain;
  std::string_view text = written;
  if (std::ranges::any_of(text, [](char c) { return static_cast<unsigned char>(c) >= 0x80; })) {
    plain = plain_forms(trim(text));
    for (const std::string_view mark : {"\u2010", "\u2013", "\u2014", "\u2212", "\u2018", "\u2019", "\u3012"}) {
      for (std::size_t at = 0; (at = plain.find(mark, at)) != std::string::npos;)
        std::fill_n(&plain[at], mark.size(), ' ');
    }
    text = plain;
  }
  std::string result;
  for (const char c : text) {
    if (c == '\'' || c == '"' || c == '=') continue;
    if (c != ' ' && c != '-' && c != '\t') {
      result += c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    } else if (!result.empty() && result.back() != ' ') {
      result += ' ';
    }
  }
  if (result.ends_with(' ')) result.pop_back();
  if (result.ends_with(".0") && all_digits(result.substr(0, result.size() - 2))) result.resize(result.size() - 2);
  return result;
}

// Takes off the letters of D-10115 or CH-8001, which are no part of the code, and returns their country.
std::string_view take_country_letters(std::string_view written, std::string& text) {
  constexpr std::pair<std::string_view, std::string_view> kLetters[] = {
      {"A", "AT"},  {"AT", "AT"}, {"B", "BE"},  {"BE", "BE"}, {"CH", "CH"}, {"CZ", "CZ"}, {"D", "DE"},
      {"DE", "DE"}, {"DK", "DK"}, {"F", "FR"},  {"FI", "FI"}, {"FR", "FR"}, {"I", "IT"},  {"IT", "IT"},
      {"L", "LU"},  {"NL", "NL"}, {"NO", "NO"}, {"PL", "PL"}, {"S", "SE"},  {"SE", "SE"}};
  const std::size_t gap = text.find(' ');
  if (gap > 2 || !is_digit(text[gap + 1]) || written.find('-') == std::string_view::npos) return {};
  for (const auto& [letters, country] : kLetters) {
    if (std::string_view(text).substr(0, gap) != letters) continue;
    text.erase(0, gap + 1);
    return country;
  }
  return {};
}

std::string without_spaces(std::string text) {
  std::erase(text, ' ');
  return text;
}

// A British postcode or its beginning: SW, 1, A and 2AA.
struct BritishParts {
  std::string area;
  std::string district;
  std::string subdistrict;
  std::string inward;

  [[nodiscard]] std::string code() const {
    return area + district + subdistrict + (inward.empty() ? "" : " " + inward);
  }
  [[nodiscard]] std::string key() const {
    std::string key = area.size() == 1 ? area + ' ' : area;
    if (!district.empty()) key += district.size() == 1 ? '0' + district : district;
    key += subdistrict.empty() && !inward.empty() ? " " : subdistrict;
    return key + inward;
  }
};

std::optional<BritishParts> british_parts(const std::string& tidied) {
  const std::string text = without_spaces(tidied);
  const std::string_view view = text;
  const auto letters = static_cast<std::size_t>(std::ranges::find_if_not(view, is_letter) - view.begin());
  if (letters == 0 || letters > 2) return std::nullopt;
  // A whole code shows where its inward part begins, wherever the spaces are. E1 4 needs its space.
  std::size_t inward = std::min(text.size(), letters + 2);
  if (text.size() > letters + 3 && has_form(view.substr(text.size() - 3), "9AA")) {
    inward = text.size() - 3;
  } else if (tidied.find(' ') == letters + 1) {
    inward = letters + 1;
  }
  const std::string_view district = view.substr(letters, inward - letters);
  const std::string_view rest = view.substr(inward);
  const bool lettered = has_form(district, "9A");
  if (!(lettered || has_form(district, std::string_view("99").substr(0, district.size()))) ||
      !has_form(rest, std::string_view("9AA").substr(0, rest.size()))) {
    return std::nullopt;
  }
  return BritishParts{text.substr(0, letters), std::string(district.substr(0, lettered ? 1 : 2)),
                      std::string(lettered ? district.substr(1) : ""), std::string(rest)};
}

std::string_view country_by_form(const std::string& text) {
  if (has_form(text, "99999 9999") || has_form(text, "9999 9999")) return "US";
  if (all_digits(text)) return {};
  const std::string compact = without_spaces(text);
  if (has_form(compact, "A9A9A9")) return "CA";
  if (has_form(compact, "9999AA")) return "NL";
  const std::optional<BritishParts> parts = british_parts(text);
  return parts && parts->inward.size() == 3 ? "GB" : "";
}

// A spreadsheet reads a code as a number, which loses every leading zero.
void restore_zeros(std::string_view country, std::string& code) {
  if (!all_digits(code) || code[0] == '0') return;
  const std::size_t size = code.size();
  std::size_t whole = digits_in(country) == size + 1 ? size + 1 : size;
  if (has_zip_codes(country) && (size == 4 || size == 8 || ((size == 3 || size == 7) && code >= "501"))) {
    whole = size < 5 ? 5 : 9;
  }
  code.insert(0, whole - size, '0');
}

}  // namespace

Postcode read_postcode(std::string_view text, std::string_view country) {
  std::string tidied = tidy(text);
  Postcode postcode{country.empty() ? std::string() : country_key(country)};
  if (!has_british_codes(postcode.country)) {
    const std::string_view lettered = take_country_letters(text, tidied);
    if (postcode.country.empty()) postcode.country = lettered.empty() ? country_by_form(tidied) : lettered;
  }
  const auto parts = has_british_codes(postcode.country) ? british_parts(tidied) : std::nullopt;
  postcode.code = parts ? parts->code() : without_spaces(tidied);
  restore_zeros(postcode.country, postcode.code);
  return postcode;
}

std::vector<std::string> enclosing_prefixes(const Postcode& postcode) {
  std::vector<std::string> prefixes;
  if (auto parts = has_british_codes(postcode.country) ? british_parts(postcode.code) : std::nullopt) {
    for (; !parts->inward.empty(); parts->inward.pop_back()) prefixes.push_back(parts->code());
    if (!parts->subdistrict.empty()) prefixes.push_back(parts->code());
    if (!parts->district.empty()) prefixes.push_back(parts->area + parts->district);
    prefixes.push_back(parts->area);
    return prefixes;
  }
  for (std::size_t size = postcode.code.size(); size > 0; --size) {
    const bool within_plus_four = has_zip_codes(postcode.country) && size > 5 && size < postcode.code.size();
    if (!within_plus_four) prefixes.push_back(postcode.code.substr(0, size));
  }
  return prefixes;
}

PostcodeKey key_of(const Postcode& postcode) {
  const auto parts = has_british_codes(postcode.country) ? british_parts(postcode.code) : std::nullopt;
  return {parts.has_value(), parts ? parts->key() : postcode.code};
}

std::optional<std::string> prefix_key(std::string_view text, bool british) {
  std::string tidied = tidy(text);
  if (british) {
    const std::optional<BritishParts> parts = british_parts(tidied);
    return parts ? std::optional(parts->key()) : std::nullopt;
  }
  take_country_letters(text, tidied);
  return without_spaces(tidied);
}

}  // namespace domsolve

// Countries, regions and postcodes, however they are written, in forms that can be compared.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace domsolve {

// The ISO 3166 two-letter code of a country, from its code of two or three letters or its name, in any letter case.
std::optional<std::string> country_code(std::string_view text);

// Equal for two spellings of one country: its code, or else the text without case or punctuation.
std::string country_key(std::string_view text);

// The same for a region. States, provinces and territories of the US, Canada and Australia go by code or by name, and
// any code may have its country's before it, as in US-NY.
std::string region_key(std::string_view text);

struct Postcode {
  // A country_key. Without one given, it is the country that the form shows (E14 5AB, 02139-1234), or else empty.
  std::string country;
  // In capitals, with lost leading zeros put back. British codes keep one space before the inward part, as in E14 5AB,
  // and others have no spaces or hyphens. A ZIP+4 has all nine digits.
  std::string code;
};

// `country` is as written, and may be empty. Digits alone are then left as they are, since 2139 is a whole postcode in
// many countries; pass the country that the rest of the data suggests.
Postcode read_postcode(std::string_view text, std::string_view country);

// The code and then ever shorter beginnings that its country gives a meaning: E14 5AB, E14 5A, E14 5, E14, E.
std::vector<std::string> enclosing_prefixes(const Postcode& postcode);

// Characters to compare postcodes by: one code begins with another just when its key does, and keys sort as codes do.
// A British key has fixed places for area, district, sector and unit, and is comparable only with another such.
struct PostcodeKey {
  bool british = false;
  std::string text;
};
PostcodeKey key_of(const Postcode& postcode);

// The key of the beginning of a postcode, as in a zone chart. Nothing if `british` and no British code begins so.
std::optional<std::string> prefix_key(std::string_view text, bool british);

}  // namespace domsolve

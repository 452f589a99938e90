// The countries and regions of postcode.hpp.
#include <unicode/locid.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "domsolve/model/postcode.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using Codes = std::unordered_map<std::string, std::string>;

// Each is a code and its names, with | between them.
constexpr std::string_view kOtherCountryNames[] = {
    "AE|UAE",
    "BN|Brunei Darussalam",
    "CD|Democratic Republic of the Congo|DR Congo",
    "CI|Ivory Coast|Cote d'Ivoire",
    "CN|People's Republic of China|Mainland China",
    "CV|Cape Verde|Cabo Verde",
    "CZ|Czech Republic|Czechia",
    "GB|UK|Great Britain|Britain|England|Scotland|Wales|Northern Ireland",
    "GB|United Kingdom of Great Britain and Northern Ireland",
    "GR|EL",
    "HK|Hong Kong|Hong Kong SAR",
    "IE|Eire|Republic of Ireland",
    "KR|Korea|Republic of Korea|Korea, Republic of|Korea, South",
    "MD|Republic of Moldova|Moldova, Republic of",
    "MK|Macedonia",
    "MM|Myanmar|Burma",
    "MO|Macao|Macau|Macao SAR",
    "NL|Holland|The Netherlands",
    "PS|Palestine",
    "RU|Russian Federation",
    "SK|Slovak Republic",
    "TR|Turkey|Turkiye|Türkiye",
    "US|United States of America",
    "VA|Holy See",
    "VN|Viet Nam",
    "XK|Kosovo",
    "ZA|RSA"};

constexpr std::string_view kRegionNames[] = {
    // clang-format off
    "AL|Alabama", "AK|Alaska", "AZ|Arizona", "AR|Arkansas", "CA|California", "CO|Colorado", "CT|Connecticut",
    "DE|Delaware", "DC|District of Columbia|Washington DC", "FL|Florida", "GA|Georgia", "HI|Hawaii", "ID|Idaho",
    "IL|Illinois", "IN|Indiana", "IA|Iowa", "KS|Kansas", "KY|Kentucky", "LA|Louisiana", "ME|Maine", "MD|Maryland",
    "MA|Massachusetts", "MI|Michigan", "MN|Minnesota", "MS|Mississippi", "MO|Missouri", "MT|Montana", "NE|Nebraska",
    "NV|Nevada", "NH|New Hampshire", "NJ|New Jersey", "NM|New Mexico", "NY|New York", "NC|North Carolina",
    "ND|North Dakota", "OH|Ohio", "OK|Oklahoma", "OR|Oregon", "PA|Pennsylvania", "RI|Rhode Island", "SC|South Carolina",
    "SD|South Dakota", "TN|Tennessee", "TX|Texas", "UT|Utah", "VT|Vermont", "VA|Virginia", "WA|Washington",
    "WV|West Virginia", "WI|Wisconsin", "WY|Wyoming", "AS|American Samoa", "GU|Guam", "MP|Northern Mariana Islands",
    "PR|Puerto Rico", "VI|Virgin Islands|US Virgin Islands",
    "AB|Alberta", "BC|British Columbia", "MB|Manitoba", "NB|New Brunswick", "NL|Newfoundland and Labrador|Newfoundland",
    "NS|Nova Scotia", "NT|Northwest Territories", "NU|Nunavut", "ON|Ontario", "PE|Prince Edward Island",
    "QC|Quebec|Québec", "SK|Saskatchewan", "YT|Yukon",
    "ACT|Australian Capital Territory", "NSW|New South Wales", "NT|Northern Territory", "QLD|Queensland",
    "SA|South Australia", "TAS|Tasmania", "VIC|Victoria", "WA|Western Australia"
    // clang-format on
};

// In ASCII capitals, without spaces or punctuation.
std::string name_key(std::string_view text) {
  std::string key;
  for (const char c : fold_case(plain_forms(trim(text)))) {
    if (c >= 'a' && c <= 'z') {
      key += static_cast<char>(c - 'a' + 'A');
    } else if (c == '&') {
      key += "AND";
    } else if ((c >= '0' && c <= '9') || static_cast<unsigned char>(c) >= 0x80) {
      key += c;
    }
  }
  return key.empty() ? std::string(trim(text)) : key;
}

void add_names(std::span<const std::string_view> entries, Codes& codes) {
  for (std::string_view names : entries) {
    const std::string code(names.substr(0, names.find('|')));
    while (names.find('|') != std::string_view::npos) {
      names.remove_prefix(names.find('|') + 1);
      codes.emplace(name_key(names.substr(0, names.find('|'))), code);
    }
  }
}

Codes by_iso_code() {
  Codes codes;
  for (const char* const* code = icu::Locale::getISOCountries(); *code != nullptr; ++code) {
    codes.emplace(*code, *code);
    codes.emplace(icu::Locale("", *code).getISO3Country(), *code);
  }
  codes.erase("");
  return codes;
}

Codes by_name() {
  Codes codes;
  add_names(kOtherCountryNames, codes);
  for (const char* language : {"en", "de", "fr", "es", "it", "nl", "pt", "pl", "sv", "da"}) {
    for (const char* const* code = icu::Locale::getISOCountries(); *code != nullptr; ++code) {
      icu::UnicodeString name;
      std::string text;
      icu::Locale("", *code).getDisplayCountry(icu::Locale(language), name).toUTF8String(text);
      codes.emplace(name_key(text), *code);
      if (text.starts_with("St. ")) codes.emplace(name_key("Saint" + text.substr(3)), *code);
    }
  }
  return codes;
}

const std::string* find(const Codes& codes, const std::string& key) {
  const auto found = codes.find(key);
  return found == codes.end() ? nullptr : &found->second;
}

const Codes& iso_codes() {
  static const Codes codes = by_iso_code();
  return codes;
}

}  // namespace

std::optional<std::string> country_code(std::string_view text) {
  const std::string key = name_key(text);
  if (key.empty()) return std::nullopt;
  if (const std::string* code = find(iso_codes(), key)) return *code;
  static const Codes names = by_name();
  if (const std::string* code = find(names, key)) return *code;
  // Some shops write "United Kingdom (UK)".
  if (const std::string* code = find(names, name_key(text.substr(0, text.find('('))))) return *code;
  return std::nullopt;
}

std::string country_key(std::string_view text) {
  const std::optional<std::string> code = country_code(text);
  return code ? *code : name_key(text);
}

std::string region_key(std::string_view text) {
  static const Codes names = [] {
    Codes codes;
    add_names(kRegionNames, codes);
    return codes;
  }();
  text = trim(text);
  const bool has_country = text.size() > 3 && text.size() <= 6 && text[2] == '-' &&
                           find(iso_codes(), name_key(text.substr(0, 2))) != nullptr;
  const std::string key = name_key(has_country ? text.substr(3) : text);
  const std::string* code = find(names, key);
  return code != nullptr ? *code : key;
}

}  // namespace domsolve

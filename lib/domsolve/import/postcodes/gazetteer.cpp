#include "domsolve/import/postcodes/gazetteer.hpp"

#include <cmath>
#include <istream>
#include <numbers>

#include "domsolve/files/gzip_buffer.hpp"
#include "domsolve/import/cells/numbers.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kZipDigits = 5;
constexpr std::size_t kMaxCodeBytes = 16;

// The territories share the ZIP codes of the states.
std::string postal_country(const std::string& country) { return among("PR VI GU AS MP", country) ? "US" : country; }

std::string key_for(const std::string& country, std::string_view code) { return country + ':' + std::string(code); }

// Whether the codes that begin so lie near each other. In the US, two digits may be shared by an island or an army.
bool is_an_area(const std::string& country, std::string_view prefix) {
  if (country == "US" && prefix.size() == 2) return !among("00 09 34 96", prefix);
  return prefix.size() > 1 || country == "GB";
}

}  // namespace

void Gazetteer::Mean::add(Coordinates place) {
  // An area may lie on both sides of the 180th meridian.
  const double gap = count == 0 ? 0 : place.lon - sum.lon / count;
  sum.lat += place.lat;
  sum.lon += place.lon + (gap > 180 ? -360 : gap < -180 ? 360 : 0);
  ++count;
}

Coordinates Gazetteer::Mean::value() const { return {sum.lat / count, std::remainder(sum.lon / count, 360)}; }

void Gazetteer::add(const Postcode& postcode, Coordinates place) {
  if (place.is_nowhere() || postcode.code.size() > kMaxCodeBytes) return;
  const std::string country = postal_country(postcode.country);
  countries_.insert(country);
  for (const std::string& prefix : enclosing_prefixes(postcode)) {
    const IdTable::Entry key = keys_.add(key_for(country, prefix));
    Entry& entry = key.is_new ? entries_.emplace_back() : entries_[key.index];
    (prefix == postcode.code ? entry.own : entry.within).add(place);
  }
}

void Gazetteer::add(const Table& table) {
  const std::size_t postcode = table.index("postcode");
  const std::size_t country = table.index("country");
  const std::size_t lat = table.index("lat");
  const std::size_t lon = table.index("lon");
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    const Coordinates place{table.number(row, lat).value_or(0), table.number(row, lon).value_or(0)};
    // The British directory gives this latitude to codes that have no place.
    if (place.lat > 99.9 && place.lat < 100) continue;
    if (std::abs(place.lat) > 90) throw InputError(table.shown(row, lat) + " is no latitude");
    if (std::abs(place.lon) > 180) throw InputError(table.shown(row, lon) + " is no longitude");
    if (table.cell(row, lat).empty() || table.cell(row, lon).empty()) continue;
    add(read_postcode(table.cell(row, postcode), table.cell(row, country)), place);
  }
}

// [02139]
// centroid = (0.7393618, -1.2409853)
void Gazetteer::add_zctas(std::istream& input) {
  constexpr std::string_view kCentroid = "centroid = (";
  constexpr double kDegrees = 180 / std::numbers::pi;
  GzipBuffer bytes(*input.rdbuf(), {});
  std::istream text(&bytes);
  text.exceptions(std::ios::badbit);
  std::string code;
  for (std::string line; std::getline(text, line);) {
    if (line.starts_with('[')) code = line.substr(1, kZipDigits);
    if (!line.starts_with(kCentroid) || !line.ends_with(')')) continue;
    line.pop_back();
    const std::vector<std::string_view> radians = split(std::string_view(line).substr(kCentroid.size()), ',');
    const std::optional<double> lat = parse_number(radians.front());
    const std::optional<double> lon = parse_number(radians.back());
    if (lat && lon) add({"US", code}, {*lat * kDegrees, *lon * kDegrees});
  }
}

std::optional<Coordinates> Gazetteer::place_of(const std::string& key, Mean Entry::*mean) const {
  const std::uint32_t index = keys_.find(key);
  if (index == kNone || (entries_[index].*mean).count == 0) return std::nullopt;
  return (entries_[index].*mean).value();
}

std::optional<Gazetteer::Found> Gazetteer::find(const Postcode& postcode) const {
  const std::string country = postal_country(postcode.country);
  const std::string& code = postcode.code;
  if (code.size() > kMaxCodeBytes) return std::nullopt;
  if (country == "US" && (!all_digits(code) || code.size() < kZipDigits || code.starts_with("00000")))
    return std::nullopt;
  for (const std::string& prefix : enclosing_prefixes(postcode)) {
    const bool whole = prefix == code || (country == "US" && prefix.size() == kZipDigits);
    // With no country to put them back by, the table or the code may lack the zeros that a spreadsheet took.
    const std::string_view bare =
        std::string_view(prefix).substr(whole ? std::min(prefix.find_first_not_of('0'), prefix.size()) : 0);
    const std::string padded = whole && country.empty() && code.size() == kZipDigits - 1 ? '0' + code : prefix;
    for (const std::string& key :
         {key_for(country, prefix), key_for("", prefix), key_for("", bare), key_for("", padded)}) {
      if (const std::optional<Coordinates> place = place_of(key, &Entry::own))
        return Found{*place, whole ? "" : prefix};
    }
    if (!is_an_area(country, prefix)) continue;
    for (const std::string& key : {key_for(country, prefix), key_for("", prefix)}) {
      if (const std::optional<Coordinates> place = place_of(key, &Entry::within)) return Found{*place, prefix};
    }
  }
  return std::nullopt;
}

}  // namespace domsolve

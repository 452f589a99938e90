#include "domsolve/import/postcodes/locator.hpp"

#include <algorithm>
#include <fstream>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/tables/table_reader.hpp"
#include "domsolve/import/tables/values.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kLongDigits = 5;
constexpr int kPlaceDecimals = 5;  // a metre

using Counts = std::map<std::string, std::uint64_t, std::less<>>;

void count(Counts& counts, std::string_view country) {
  if (country.empty()) return;
  const auto known = counts.find(country);
  ++(known != counts.end() ? known : counts.emplace(country, 0).first)->second;
}

std::string commonest(const Counts& as_written) {
  Counts counts;
  for (const auto& [country, times] : as_written) counts[country_key(country)] += times;
  return std::ranges::max_element(counts, {}, &Counts::value_type::second)->first;
}

bool is_long(std::string_view postcode) {
  return postcode.size() >= kLongDigits && all_digits(postcode.substr(0, kLongDigits));
}

bool has_zip_codes(std::string_view country) { return among("US PR VI GU AS MP", country); }

// British, Canadian and Dutch codes show their country, so those that do not are of the table's other one.
std::string country_of_table(const std::set<std::string>& countries, bool may_be_us, bool store_in_us) {
  std::set<std::string> others = countries;
  std::erase_if(others, [](const std::string& country) { return among("CA GB NL", country); });
  if (others.empty()) return may_be_us ? "US" : countries.size() == 1 ? *countries.begin() : "";
  if (may_be_us && store_in_us && (others.contains("") || others.contains("US"))) return "US";
  return others.size() == 1 ? *others.begin() : "";
}

}  // namespace

bool may_be_in_us(Coordinates place) {
  return (place.lat > 24 && place.lat < 49.5 && place.lon > -125 && place.lon < -66) ||
         (place.lat > 18 && place.lon < -130) ||
         (place.lat > 17.5 && place.lat < 18.6 && place.lon > -68 && place.lon < -64);
}

void Locator::read_table(const SourceFile& file, const TableOptions& options, const ReadContext& context) {
  has_table_ = true;
  Table table = domsolve::read_table(file, sheet_of(TableKind::postcodes), options, context);
  if (!findings_.attempt([&] { settle_values(table, options, findings_); })) return;
  for (const auto& [key, value] : options.defaults) table.fill(table.index(key), value);
  table_.add(table);
  table.count_as_used();
}

void Locator::show_store(std::string_view postcode, std::string_view country, std::optional<Coordinates> place) {
  has_long_codes_ = has_long_codes_ || is_long(postcode);
  count(store_countries_, country);
  if (place && !place->is_nowhere()) (may_be_in_us(*place) ? store_in_us_ : store_elsewhere_) = true;
}

void Locator::show_order(std::string_view postcode, std::string_view country) {
  has_long_codes_ = has_long_codes_ || is_long(postcode);
  count(order_countries_, country);
}

const std::string& Locator::home_country() {
  if (home_country_) return *home_country_;
  const bool looks_american = store_in_us_ || (!store_elsewhere_ && has_long_codes_);
  const bool stores_settle_it = store_in_us_ && !store_elsewhere_ && !has_table_;
  std::string country;
  if (!store_countries_.empty()) {
    country = commonest(store_countries_);
  } else if (!order_countries_.empty() && !stores_settle_it) {
    country = commonest(order_countries_);
  } else if (has_table_) {
    country =
        country_of_table(table_.countries(), !store_elsewhere_ && (store_in_us_ || has_long_codes_), store_in_us_);
  } else if (looks_american) {
    country = "US";
  }
  if (!country.empty()) findings_.note("postcodes without a country are taken to be of " + printable(country));
  return home_country_.emplace(country);
}

Postcode Locator::read(std::string_view postcode, std::string_view country) {
  const Postcode stated = read_postcode(postcode, country);
  return stated.country.empty() ? read_postcode(postcode, home_country()) : stated;
}

std::string Locator::restored(std::string_view postcode, std::string_view country) {
  // With a country beside it, whoever reads the batch can put the zeros back.
  if (postcode.empty() || !country.empty() || !all_digits(postcode)) return std::string(postcode);
  std::string code = read(postcode, country).code;
  if (code.size() != kLongDigits - 1 || !home_country().empty()) return code;
  if (has_long_codes_ && !store_elsewhere_) return '0' + code;
  if (!store_elsewhere_) {
    findings_.warn(
        "postcode of four digits and no country, kept as it is; if it has lost a zero, give its country with --set",
        [&] { return in_quotes(postcode); });
  }
  return code;
}

const Gazetteer* Locator::zctas() {
  if (!zctas_) {
    zctas_.emplace();
    std::ifstream file(zctas_path_, std::ios::binary);
    try {
      if (file) zctas_->add_zctas(file);
    } catch (const InputError& error) {
      throw InputError(zctas_path_ + ": " + error.what());
    }
  }
  return zctas_->countries().empty() ? nullptr : &*zctas_;
}

Locator::Result Locator::look_up(std::string_view written, std::string_view country) {
  const Postcode postcode = read(written, country);
  std::optional<Gazetteer::Found> found = table_.find(postcode);
  const bool covered = table_.countries().contains(postcode.country) || table_.countries().contains("");
  Outcome failure = covered ? Outcome::not_listed : Outcome::no_table;
  if (has_zip_codes(postcode.country) && (!found || !found->prefix.empty())) {
    const Gazetteer* census = zctas();
    failure = census != nullptr || covered ? Outcome::not_listed : Outcome::no_zctas;
    const std::optional<Gazetteer::Found> other = census != nullptr ? census->find(postcode) : std::nullopt;
    if (other && (!found || other->prefix.empty())) found = other;
  }
  if (!found) return {{}, failure};
  return {{format_decimal(found->place.lat, kPlaceDecimals), format_decimal(found->place.lon, kPlaceDecimals)},
          found->prefix.empty() ? Outcome::found : Outcome::by_prefix,
          found->prefix};
}

const Locator::Answer& Locator::find(std::string_view postcode, std::string_view country,
                                     const std::function<std::string()>& where) {
  const auto [entry, is_new] = results_.try_emplace(std::string(country) + '\n' + std::string(postcode));
  if (is_new) entry->second = look_up(postcode, country);
  const Result& result = entry->second;
  if (result.outcome == Outcome::found || !where) return result.answer;
  constexpr std::array<std::string_view, 5> kHeadings{
      "", "postcode that is not in the table, given the coordinates of its prefix",
      "postcode that is not in the table, so it gives no coordinates",
      "postcode of a country with no table, so it gives no coordinates; give one with --postcodes",
      "ZIP code that gives no coordinates; install the package weather-util-data, or give a table with --postcodes"};
  findings_.warn(kHeadings[static_cast<std::size_t>(result.outcome)], [&] {
    return where() + ' ' + in_quotes(postcode) + (result.prefix.empty() ? "" : " by " + in_quotes(result.prefix));
  });
  return result.answer;
}

}  // namespace domsolve

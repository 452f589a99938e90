#include "domsolve/import/records/chart_fit.hpp"

#include <algorithm>
#include <set>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/records/order_rows.hpp"
#include "domsolve/import/records/services.hpp"
#include "domsolve/model/postcode.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using PlaceKeys = std::set<std::string>;

PlaceKeys keys_in(const Table& table, std::string_view column, std::string (*key_of_text)(std::string_view)) {
  PlaceKeys keys;
  for (const std::string& value : values_of(table, column)) keys.insert(key_of_text(value));
  return keys;
}

void choose_region_column(Table& orders, const Table& zones, Findings& findings) {
  if (!orders.has("state") || !zones.has("region")) return;
  const PlaceKeys charted = keys_in(zones, "region", region_key);
  const auto matches_in = [&](std::string_view column) {
    return std::ranges::count_if(keys_in(orders, column, region_key),
                                 [&](const std::string& key) { return charted.contains(key); });
  };
  if (matches_in("state") <= matches_in("region")) return;
  const std::size_t state = orders.index("state");
  const std::size_t region = orders.index("region");
  orders.rewrite(region,
                 [&](std::uint32_t row) { return orders.cell(row, orders.is_in_file(row, state) ? state : region); });
  findings.note("the orders' regions are their states, of which the zone charts speak");
}

bool starts_with_digit(std::string_view code) { return has_digit(code.substr(0, 1)); }

class ForeignPostcodes {
 public:
  ForeignPostcodes(Table& orders, Table& zones) : orders_(orders), zones_(zones), rows_(orders) {}

  // Rows of postcodes that name no country.
  [[nodiscard]] bool is_open(std::uint32_t row) const {
    return !zones_.cell(row, to_).empty() && zones_.cell(row, zone_country_).empty();
  }

  [[nodiscard]] Postcode postcode_of(std::uint32_t first) const {
    return read_postcode(rows_.value(first, postcode_), rows_.value(first, country_));
  }

  void keep_off(const std::string& home, bool is_sure, Findings& findings) {
    const bool in_digits = !among("GB CA IE MT", home);
    const auto is_at_home = [&](std::uint32_t row) {
      return is_open(row) && starts_with_digit(zones_.cell(row, to_)) == in_digits;
    };
    std::set<std::string> countries{home};
    std::vector<std::uint32_t> foreign;
    bool any_at_home = is_sure;
    for (const std::uint32_t first : rows_.first_rows()) {
      const Postcode postcode = postcode_of(first);
      if (postcode.code.empty()) continue;
      if (home == "US" ? among("PR VI GU AS MP", postcode.country)
                       : home == "GB" && among("GG JE IM", postcode.country)) {
        countries.insert(postcode.country);
      } else if (postcode.country.empty() || postcode.country == home) {
        any_at_home = true;
      } else if (starts_with_digit(postcode.code) == in_digits) {
        foreign.push_back(first);
      }
    }
    std::vector<std::uint32_t> rows;
    std::vector<std::string> named;
    for (std::uint32_t row = 0; row < zones_.rows() && any_at_home && !foreign.empty(); ++row) {
      rows.insert(rows.end(), is_at_home(row) ? countries.size() : 1, row);
      if (is_at_home(row)) named.insert(named.end(), countries.begin(), countries.end());
      named.resize(rows.size());
    }
    if (std::ranges::all_of(named, &std::string::empty)) return;
    if (!zones_.has(zone_country_)) {
      for (const std::uint32_t first : foreign) {
        findings.warn("order for another country than " + printable(home) +
                          ", whose postcodes a zone chart is taken to "
                          "list; a column of countries in the chart says otherwise",
                      [&] { return orders_.shown(rows_.row_with(first, country_), country_); });
      }
    }
    zones_.select(rows);
    zones_.rewrite(zone_country_, [&](std::uint32_t row) {
      return named[row].empty() ? zones_.cell(row, zone_country_) : named[row];
    });
    orders_.rewrite(country_, [&](std::uint32_t row) -> std::string_view {
      const bool lacks_one =
          rows_.first_of(row) == row && postcode_of(row).country.empty() && !postcode_of(row).code.empty();
      return lacks_one ? home : orders_.cell(row, country_);
    });
  }

 private:
  Table& orders_;
  Table& zones_;
  OrderRows rows_;
  std::size_t postcode_ = orders_.index("postcode"), country_ = orders_.index("country");
  std::size_t to_ = zones_.index("to"), zone_country_ = zones_.index("country");
};

void keep_foreign_postcodes_off(Table& orders, Table& zones, Locator& locator, const ReadContext& context) {
  ForeignPostcodes postcodes(orders, zones);
  std::uint32_t open = 0;
  while (open < zones.rows() && !postcodes.is_open(open)) ++open;
  if (open == zones.rows() || !orders.has("postcode")) return;
  const bool of_zip_codes = contains(header_word(zones.field(open, zones.index("to")).header), "zip");
  std::string home = context.home_country;
  if (home.empty()) {
    home = of_zip_codes && keys_in(orders, "country", country_key).contains("US") ? "US" : locator.home_country();
  }
  if (!home.empty()) postcodes.keep_off(home, of_zip_codes && home == "US", context.findings);
}

void warn_of_unmet_conditions(const Table& orders, const Table& zones, Findings& findings) {
  constexpr std::string_view kHeading = "condition of a zone chart that no order could meet";
  const PlaceKeys countries = keys_in(orders, "country", country_key);
  const PlaceKeys regions = keys_in(orders, "region", region_key);
  const auto is_code = [](const std::string& key) { return key.size() <= 3; };
  const bool regions_are_codes = std::ranges::all_of(regions, is_code);
  const std::size_t country = zones.index("country");
  const std::size_t region = zones.index("region");
  std::set<std::pair<std::string_view, std::string_view>> seen;
  for (std::uint32_t row = 0; row < zones.rows() && orders.rows() > 0; ++row) {
    const std::string_view its_country = zones.cell(row, country);
    const std::string_view its_region = zones.cell(row, region);
    if (!seen.emplace(its_country, its_region).second) continue;
    if (!its_country.empty() && !country_code(its_country) && !countries.contains(country_key(its_country))) {
      findings.warn(kHeading, [&] { return zones.shown(row, country) + " is no country"; });
    }
    if (its_region.empty() || !(regions.empty() || (regions_are_codes && !is_code(region_key(its_region))))) continue;
    findings.warn(kHeading, [&] {
      return zones.shown(row, region) + (regions.empty() ? ", and no order has a region" : " is no state or province");
    });
  }
}

void warn_of_unknown_countries(const Table& orders, const Table& zones, Findings& findings) {
  if (!zones.has("country")) return;
  const PlaceKeys charted = keys_in(zones, "country", country_key);
  const OrderRows rows(orders);
  const std::size_t country = orders.index("country");
  const std::size_t postcode = orders.index("postcode");
  for (const std::uint32_t first : rows.first_rows()) {
    if (rows.value(first, postcode).empty() && rows.value(first, country).empty() && orders.part_of(first).is_implied)
      continue;
    const std::string key = read_postcode(rows.value(first, postcode), rows.value(first, country)).country;
    if (charted.contains(key) || country_code(key)) continue;
    findings.warn("order with no known country, so no row of a zone chart that names one holds for it",
                  [&] { return orders.shown(rows.row_with(first, country), country); });
  }
}

}  // namespace

std::string country_of_stores(const Table& stores) {
  std::set<std::string> countries;
  for (std::uint32_t row = 0; row < stores.rows(); ++row) {
    countries.insert(
        read_postcode(stores.cell(row, stores.index("postcode")), stores.cell(row, stores.index("country"))).country);
  }
  countries.erase("");
  return countries.size() == 1 ? *countries.begin() : "";
}

void fit_charts_to_orders(Tables& tables, Locator& locator, const ReadContext& context) {
  Table& orders = tables[TableKind::orders];
  Table& zones = tables[TableKind::zones];
  choose_region_column(orders, zones, context.findings);
  keep_foreign_postcodes_off(orders, zones, locator, context);
  warn_of_unmet_conditions(orders, zones, context.findings);
  warn_of_unknown_countries(orders, zones, context.findings);
}

}  // namespace domsolve

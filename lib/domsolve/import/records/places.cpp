#include "domsolve/import/records/places.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/records/chart_fit.hpp"
#include "domsolve/import/records/order_rows.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using enum TableKind;

bool distance_matters(const Tables& tables) {
  return tables[rates].has("max_km") || tables[rates].has("package_cost_per_km") ||
         tables[rates].has("unit_cost_per_km") || tables[stores].has("max_km") || tables[orders].has("max_km") ||
         tables[zones].has("max_km") || tables[rules].has("beyond_km");
}

double km_apart(Coordinates a, Coordinates b) { return Place(a.lat, a.lon).km_to(Place(b.lat, b.lon)); }

constexpr std::string_view kMisplaced = "coordinates that may be swapped, or lack a sign; check latitude and longitude";

// The stores or the orders. Like an order, a store is the rows that have its id.
class Sites {
 public:
  explicit Sites(Table& table)
      : table_(table),
        rows_(table),
        lat_(table.index("lat")),
        lon_(table.index("lon")),
        postcode_(table.index("postcode")),
        country_(table.index("country")) {}

  void forget_nowhere(Findings& findings) {
    if (!table_.has(lat_)) return;
    std::vector<bool> nowhere(table_.rows());
    for (std::uint32_t row = 0; row < table_.rows(); ++row) {
      nowhere[row] = table_.number(row, lat_) == 0.0 && table_.number(row, lon_) == 0.0;
      if (!nowhere[row] || !rows_.value(rows_.first_of(row), postcode_).empty()) continue;
      findings.warn("coordinates of 0, 0, taken for none", [&] { return table_.place(row); });
    }
    for (const std::size_t column : {lat_, lon_}) {
      table_.rewrite(column, [&](std::uint32_t row) { return nowhere[row] ? "" : table_.cell(row, column); });
    }
  }

  void show_to(Locator& locator) const {
    for (const std::uint32_t row : rows_.first_rows()) {
      if (table_.sheet().kind == orders) {
        locator.show_order(rows_.value(row, postcode_), rows_.value(row, country_));
        continue;
      }
      const std::optional<double> lat = table_.number(row, lat_);
      const std::optional<double> lon = table_.number(row, lon_);
      locator.show_store(table_.cell(row, postcode_), table_.cell(row, country_),
                         lat && lon ? std::optional(Coordinates{*lat, *lon}) : std::nullopt);
    }
  }

  [[nodiscard]] std::optional<Coordinates> place_of(std::uint32_t first) const {
    const std::optional<double> lat = table_.number(rows_.row_with(first, lat_), lat_);
    const std::optional<double> lon = table_.number(rows_.row_with(first, lon_), lon_);
    if (!lat || !lon || std::abs(*lat) > 90 || std::abs(*lon) > 180) return std::nullopt;
    return Coordinates{*lat, *lon};
  }

  // Returns whether it warned.
  bool warn_of_unlikely_places(Locator& locator, Findings& findings) const {
    constexpr double kAntarctica = -60;
    constexpr double kFarKm = 500;
    bool any = false;
    for (const std::uint32_t row : rows_.first_rows()) {
      const std::optional<Coordinates> place = place_of(row);
      if (!place) continue;
      const std::string_view postcode = rows_.value(row, postcode_);
      std::string doubt = place->lat < kAntarctica ? " is in Antarctica" : "";
      // The ZIP codes take a while to read, and are not worth it for a place in the US.
      if (doubt.empty() && !postcode.empty() && (locator.has_table() || (!may_be_in_us(*place) && is_american(row)))) {
        const Locator::Answer& answer = locator.find(postcode, rows_.value(row, country_), nullptr);
        const Coordinates listed{parse_number(answer.lat).value_or(place->lat),
                                 parse_number(answer.lon).value_or(place->lon)};
        if (km_apart(*place, listed) > kFarKm) doubt = " is far from its postcode " + in_quotes(postcode);
      }
      if (doubt.empty()) continue;
      findings.warn(kMisplaced, [&] { return table_.place(row) + doubt; });
      any = true;
    }
    return any;
  }

  // The median of each coordinate.
  [[nodiscard]] std::optional<Coordinates> middle() const {
    std::vector<double> lats;
    std::vector<double> lons;
    for (const std::uint32_t row : rows_.first_rows()) {
      const std::optional<Coordinates> place = place_of(row);
      if (!place) continue;
      lats.push_back(place->lat);
      lons.push_back(place->lon);
    }
    if (lats.empty()) return std::nullopt;
    std::ranges::sort(lats);
    std::ranges::sort(lons);
    return Coordinates{lats[lats.size() / 2], lons[lons.size() / 2]};
  }

  // Returns whether any was looked up.
  bool locate(Locator& locator, bool warn) {
    std::vector<const Locator::Answer*> answers(table_.rows());
    std::uint32_t source = 0;
    const std::function<std::string()> where = [&] { return table_.place(source, postcode_); };
    bool any = false;
    for (const std::uint32_t row : rows_.first_rows()) {
      source = rows_.row_with(row, postcode_);
      const std::string_view postcode = table_.cell(source, postcode_);
      if (postcode.empty() || !rows_.value(row, lat_).empty() || !rows_.value(row, lon_).empty()) continue;
      answers[row] = &locator.find(postcode, rows_.value(row, country_), warn ? where : nullptr);
      any = true;
    }
    if (!any) return false;
    table_.rewrite(
        lat_, [&](std::uint32_t row) { return answers[row] != nullptr ? answers[row]->lat : table_.cell(row, lat_); });
    table_.rewrite(
        lon_, [&](std::uint32_t row) { return answers[row] != nullptr ? answers[row]->lon : table_.cell(row, lon_); });
    return true;
  }

  void keep_address(Locator& locator, bool wanted) {
    if (wanted || table_.is_stated(postcode_)) {
      std::vector<std::string_view> countries(table_.rows());
      for (const std::uint32_t row : rows_.first_rows()) countries[row] = rows_.value(row, country_);
      table_.rewrite(postcode_, [&](std::uint32_t row) {
        return locator.restored(table_.cell(row, postcode_), countries[rows_.first_of(row)]);
      });
      return;
    }
    for (std::size_t column = 0; column < table_.columns(); ++column) {
      if (table_.column(column).kind == CellKind::address) table_.clear(column);
    }
  }

  // Those with lanes need none.
  void warn_of_missing_postcodes(const std::set<std::string_view>& with_lanes, Findings& findings) const {
    for (const std::uint32_t row : rows_.first_rows()) {
      const std::string_view postcode = rows_.value(row, postcode_);
      if ((!postcode.empty() && !is_error_value(postcode)) || with_lanes.contains(table_.cell(row, 0))) continue;
      findings.warn("no postcode, so no row of a zone chart that goes by postcodes holds for it",
                    [&] { return table_.place(row) + ' ' + in_quotes(table_.cell(row, 0)); });
    }
  }

 private:
  [[nodiscard]] bool is_american(std::uint32_t first) const {
    const std::string_view postcode = rows_.value(first, postcode_);
    const std::string country = read_postcode(postcode, rows_.value(first, country_)).country;
    return country == "US" || (country.empty() && contains(header_word(table_.field(first, postcode_).header), "zip") &&
                               looks_mirrored(first));
  }

  [[nodiscard]] bool looks_mirrored(std::uint32_t first) const {
    const Coordinates place = place_of(first).value_or(Coordinates());
    return may_be_in_us({place.lat, -place.lon});
  }

  Table& table_;
  OrderRows rows_;
  std::size_t lat_, lon_, postcode_, country_;
};

// A shop's customers are seldom far from its stores and yet near the stores' mirror image.
void warn_of_swapped_files(const Sites& stores_sites, const Sites& order_sites, const Tables& tables,
                           Findings& findings) {
  constexpr double kFarKm = 2000;
  const std::optional<Coordinates> from = stores_sites.middle();
  const std::optional<Coordinates> to = order_sites.middle();
  if (!from || !to || std::abs(from->lon) > 90) return;
  const double km = km_apart(*from, *to);
  if (km < kFarKm || km_apart({from->lon, from->lat}, *to) > km / 4) return;
  findings.warn(kMisplaced, [&] { return tables[stores].parts()[0].file + " or " + tables[orders].parts()[0].file; });
}

}  // namespace

void settle_places(Tables& tables, Locator& locator, const ReadContext& context) {
  Findings& findings = context.findings;
  std::array<Sites, 2> all{Sites(tables[stores]), Sites(tables[orders])};
  const bool matters = distance_matters(tables) || locator.has_table();
  const bool has_services = tables[services].rows() > 0;
  for (Sites& sites : all) {
    sites.forget_nowhere(findings);
    sites.show_to(locator);
  }
  bool misplaced = false;
  for (const Sites& sites : all) misplaced = (matters && sites.warn_of_unlikely_places(locator, findings)) || misplaced;
  bool located = false;
  for (Sites& sites : all) {
    // Under a tariff, places only draw the report's map.
    if (matters || has_services) located = sites.locate(locator, matters) || located;
  }
  for (Sites& sites : all) sites.keep_address(locator, has_services || located);
  if (matters && !misplaced) warn_of_swapped_files(all[0], all[1], tables, findings);
  std::set<std::string_view> with_lanes;
  for (std::uint32_t row = 0; row < tables[lanes].rows(); ++row) with_lanes.insert(tables[lanes].cell(row, 0));
  if (tables[zones].has("from")) all[0].warn_of_missing_postcodes({}, findings);
  if (tables[zones].has("to")) all[1].warn_of_missing_postcodes(with_lanes, findings);
  fit_charts_to_orders(tables, locator, context);
}

}  // namespace domsolve

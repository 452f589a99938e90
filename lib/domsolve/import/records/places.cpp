#include "domsolve/import/records/places.hpp"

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

  void warn_of_missing_postcodes(Findings& findings) const {
    for (const std::uint32_t row : rows_.first_rows()) {
      if (!rows_.value(row, postcode_).empty()) continue;
      findings.warn("no postcode, so no row of a zone chart that goes by postcodes holds for it",
                    [&] { return table_.place(row) + ' ' + in_quotes(table_.cell(row, 0)); });
    }
  }

 private:
  Table& table_;
  OrderRows rows_;
  std::size_t lat_, lon_, postcode_, country_;
};

}  // namespace

void settle_places(Tables& tables, Locator& locator, Findings& findings) {
  std::array<Sites, 2> all{Sites(tables[stores]), Sites(tables[orders])};
  const bool matters = distance_matters(tables) || locator.has_table();
  const bool has_services = tables[services].rows() > 0;
  for (Sites& sites : all) {
    sites.forget_nowhere(findings);
    sites.show_to(locator);
  }
  bool located = false;
  for (Sites& sites : all) {
    // Under a tariff, places only draw the report's map.
    if (matters || has_services) located = sites.locate(locator, matters) || located;
  }
  for (Sites& sites : all) sites.keep_address(locator, has_services || located);
  if (tables[zones].has("from")) all[0].warn_of_missing_postcodes(findings);
  if (tables[zones].has("to")) all[1].warn_of_missing_postcodes(findings);
}

}  // namespace domsolve

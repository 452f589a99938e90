#include "domsolve/import/records/services.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "domsolve/builder/id_table.hpp"
#include "domsolve/import/cells/numbers.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// Carriers state a divisor: cubic inches to the pound (139 or 166), or cubic centimetres to the kilogram (5000).
void find_densities(Table& services) {
  constexpr double kLeastMetricDivisor = 1000;
  const std::size_t density = services.index("kg_per_l");
  const std::size_t divisor = services.index("dim_divisor");
  const double pound_per_cubic_inch =
      unit_named(Measure::mass, "lb").value_or(1) / unit_named(Measure::volume, "in3").value_or(1);
  services.rewrite(density, [&](std::uint32_t row) {
    const std::optional<double> value = services.number(row, divisor);
    if (!value || !services.cell(row, density).empty()) return std::string(services.cell(row, density));
    if (*value <= 0) throw InputError(services.shown(row, divisor) + " must be above 0");
    return format_significant((*value < kLeastMetricDivisor ? pound_per_cubic_inch : 1000) / *value);
  });
}

void warn_of_percentages(const Table& services, Findings& findings) {
  const std::size_t surcharge = services.index("surcharge");
  for (std::uint32_t row = 0; row < services.rows(); ++row) {
    if (services.number(row, surcharge).value_or(0) <= 1) continue;
    findings.warn("surcharge of more than the whole price; write 16% or 0.16",
                  [&] { return services.shown(row, surcharge); });
  }
}

// Returns the services that the table's rows name.
std::set<std::string> respell_services(Table& table, const std::map<std::string, std::string>& ids) {
  const std::size_t service = table.index("service");
  std::map<std::string, std::string, std::less<>> spellings{{"", ""}};
  std::set<std::string> named;
  for (const std::string& name : values_of(table, "service")) {
    const auto known = ids.find(header_word(name));
    named.insert(spellings[name] = known == ids.end() ? name : known->second);
  }
  table.rewrite(
      service, [&](std::uint32_t row) -> std::string_view { return spellings.find(table.cell(row, service))->second; });
  return named;
}

// A row that no file has. Messages place it at the row of `source` that gave rise to it.
void add_implied_row(Table& table, const Table& source, std::uint32_t row) {
  table.add_row(table.add_part({source.part_of(row).file}), source.row_number(row));
}

void add_unlisted_services(Table& services, const Table& tariff, std::map<std::string, std::string>& ids) {
  const std::size_t service = tariff.index("service");
  for (std::uint32_t row = 0; row < tariff.rows(); ++row) {
    const std::string_view id = tariff.cell(row, service);
    if ((row > 0 && id == tariff.cell(row - 1, service)) || !ids.emplace(header_word(id), id).second) continue;
    add_implied_row(services, tariff, row);
    services.add_cell(0, id);
  }
}

// A tariff with one zone needs no chart.
void require_zones(Table& zones, const Table& tariff, const std::string& id, Findings& findings) {
  const std::size_t service = tariff.index("service");
  const std::size_t zone = tariff.index("zone");
  std::uint32_t first = kNone;
  for (std::uint32_t row = 0; row < tariff.rows(); ++row) {
    if (tariff.cell(row, service) != id) continue;
    first = std::min(first, row);
    if (tariff.cell(row, zone) == tariff.cell(first, zone)) continue;
    return findings.fault("the service " + in_quotes(id) + " has prices by zone, but no zone chart; give --zones " +
                          shell_quoted(id + "=FILE"));
  }
  add_implied_row(zones, tariff, first);
  zones.add_cell(zones.index("service"), id);
  zones.add_cell(zones.index("zone"), tariff.cell(first, zone));
}

}  // namespace

std::vector<std::string> values_of(const Table& table, std::string_view column) {
  const std::size_t index = table.index(column);
  IdTable seen;
  std::vector<std::string> values;
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    const std::string_view value = table.cell(row, index);
    if (!value.empty() && seen.add(value).is_new) values.emplace_back(value);
  }
  return values;
}

void warn_of_stores_without_zones(const Batch& batch, Findings& findings) {
  if (batch.services.empty()) return;
  std::vector<bool> charted(batch.stores.size());
  for (const Service& service : batch.services) {
    for (const ZoneRow& row : service.zones) {
      if (row.filter == kNone) return;
      const std::optional<std::vector<StoreIndex>>& stores = batch.filters[row.filter].allowed;
      if (!stores) return;
      for (const StoreIndex store : *stores) charted[store] = true;
    }
  }
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    if (charted[store] || !batch.stores[store].enabled) continue;
    findings.warn("store that no zone chart is for, so it can send no parcel; give --zones SERVICE@STORE=FILE",
                  [&] { return in_quotes(batch.stores[store].id); });
  }
}

void join_services(Tables& tables, Findings& findings) {
  Table& services = tables[TableKind::services];
  Table& tariff = tables[TableKind::tariff];
  Table& zones = tables[TableKind::zones];
  find_densities(services);
  warn_of_percentages(services, findings);
  std::map<std::string, std::string> ids;  // by word
  for (const std::string& id : values_of(services, "id")) ids.emplace(header_word(id), id);
  add_unlisted_services(services, tariff, ids);
  const std::set<std::string> priced = respell_services(tariff, ids);
  const std::set<std::string> charted = respell_services(zones, ids);
  bool has_common_chart = false;
  for (std::uint32_t row = 0; row < zones.rows(); ++row)
    has_common_chart |= zones.cell(row, zones.index("service")).empty();
  std::set<std::string> named = charted;
  for (const std::string& id : values_of(services, "id")) named.insert(id);
  for (const std::string& id : named) {
    if (!priced.contains(id)) {
      findings.fault("the service " + in_quotes(id) + " has no prices; give --tariff " + shell_quoted(id + "=FILE"));
    } else if (!charted.contains(id) && !has_common_chart) {
      require_zones(zones, tariff, id, findings);
    }
  }
}

}  // namespace domsolve

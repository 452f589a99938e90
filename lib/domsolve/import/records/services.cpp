#include "domsolve/import/records/services.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "domsolve/builder/id_table.hpp"
#include "domsolve/import/cells/numbers.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/records/destinations.hpp"
#include "domsolve/import/records/zone_order.hpp"
#include "domsolve/import/tables/grids.hpp"
#include "domsolve/model/postcode.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

bool is_priced_in_kilograms(const Table& tariff, std::string_view id) {
  const std::size_t service = tariff.index("service");
  for (std::uint32_t row = 0; row < tariff.rows(); ++row) {
    if (header_word(tariff.cell(row, service)) != header_word(id)) continue;
    const std::optional<double> unit = tariff.field(row, tariff.index("max_kg")).unit;
    return unit == 1.0 || unit == unit_named(Measure::mass, "g");
  }
  return false;
}

// Carriers state cubic centimetres to the kilogram (5000), cubic inches to the pound (139), or kilograms to the cubic
// metre (250).
void find_densities(Table& services, const Table& tariff, Findings& findings) {
  constexpr double kLeastMetricDivisor = 1000;
  const std::size_t density = services.index("kg_per_l");
  const std::size_t divisor = services.index("dim_divisor");
  const double pound_per_cubic_inch =
      unit_named(Measure::mass, "lb").value_or(1) / unit_named(Measure::volume, "in3").value_or(1);
  services.rewrite(density, [&](std::uint32_t row) {
    const std::optional<double> value = services.number(row, divisor);
    if (!value || !services.cell(row, density).empty()) return std::string(services.cell(row, density));
    if (*value <= 0) throw InputError(services.shown(row, divisor) + " must be above 0");
    if (*value >= kLeastMetricDivisor) return format_significant(1000 / *value);
    if (among("139 166 194", format_decimal(*value)) || !is_priced_in_kilograms(tariff, services.cell(row, 0))) {
      return format_significant(pound_per_cubic_inch / *value);
    }
    findings.warn("factor beside prices by the kilogram, read as kg for each cubic metre; a column kg_per_l settles it",
                  [&] { return services.shown(row, divisor); });
    return format_significant(*value / 1000);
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

void add_unlisted_services(Table& services, const Table& tariff, std::map<std::string, std::string>& ids) {
  const std::size_t service = tariff.index("service");
  for (std::uint32_t row = 0; row < tariff.rows(); ++row) {
    const std::string_view id = tariff.cell(row, service);
    if ((row > 0 && id == tariff.cell(row - 1, service)) || !ids.emplace(header_word(id), id).second) continue;
    services.add_implied_row(tariff, row);
    services.add_cell("id", id);
  }
}

// A tariff needs no chart if it has one zone, says where each zone is, or has countries for zones.
void imply_chart(Table& zones, const Table& tariff, const std::string& id, const ReadContext& context) {
  const std::size_t service = tariff.index("service");
  const std::size_t zone = tariff.index("zone");
  const std::array columns{zone, tariff.index("country"), tariff.index("region"), tariff.index("postcode")};
  std::set<std::array<std::string_view, 4>> seen;
  Table chart(zones.sheet());
  for (std::uint32_t row = 0; row < tariff.rows(); ++row) {
    const std::array cells{tariff.cell(row, columns[0]), tariff.cell(row, columns[1]), tariff.cell(row, columns[2]),
                           tariff.cell(row, columns[3])};
    if (tariff.cell(row, service) != id || !seen.insert(cells).second) continue;
    chart.add_implied_row(tariff, row);
    chart.add_cell("service", id);
    const std::array names{"zone", "country", "region", "to"};
    for (std::size_t index = 0; index < names.size(); ++index) chart.add_cell(names[index], cells[index]);
  }
  if (chart.rows() > 1 && !chart.has("country") && !chart.has("region") && !chart.has("to")) {
    const std::vector<std::string> names = values_of(chart, "zone");
    if (!std::ranges::all_of(names, [](const std::string& name) { return is_catch_all(name) || country_code(name); })) {
      return context.findings.fault("the service " + in_quotes(id) +
                                    " has prices by zone, but no zone chart; give --zones " +
                                    shell_quoted(id + "=FILE"));
    }
    chart.rewrite(chart.index("country"), [&](std::uint32_t row) { return names[row]; });
  }
  read_destinations(chart, context);
  zones.append(std::move(chart));
}

// Spells the services that a table lists as their own rows do.
void respell_service_lists(Table& table, std::string_view name, const std::map<std::string, std::string>& ids,
                           Findings& findings) {
  const std::size_t column = table.index(name);
  if (!table.has(column) || ids.empty()) return;
  table.rewrite(column, [&](std::uint32_t row) {
    std::string list;
    const std::string_view cell = table.cell(row, column);
    if (table.sheet().kind != TableKind::rules && !ids.contains(header_word(cell)) && is_catch_all(cell)) return list;
    for (const std::string_view entry : ids.contains(header_word(cell)) ? std::vector{cell} : entries_listed(cell)) {
      const auto known = ids.find(header_word(entry));
      if (known != ids.end()) {
        (list += known->second) += '|';
        continue;
      }
      std::vector<std::string> all;
      all.reserve(ids.size());
      for (const auto& id : ids) all.push_back(id.second);
      findings.fault(table.place(row, column) + ": no service is named " + in_quotes(entry) + "; they are " +
                     listed(all));
    }
    return list;
  });
}

void respell_zone_lists(Table& size_rules) {
  const std::size_t column = size_rules.index("zones");
  size_rules.rewrite(column, [&](std::uint32_t row) {
    std::string list;
    if (is_catch_all(size_rules.cell(row, column))) return list;
    for (const std::string_view entry : entries_listed(size_rules.cell(row, column))) {
      const std::vector<std::string> names = zones_named(entry);
      if (names.empty()) throw InputError(size_rules.shown(row, column) + " is no list of zones");
      for (const std::string& name : names) (list += name) += '|';
    }
    return list;
  });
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

void join_services(Tables& tables, const ReadContext& context) {
  Findings& findings = context.findings;
  Table& services = tables[TableKind::services];
  Table& tariff = tables[TableKind::tariff];
  Table& zones = tables[TableKind::zones];
  find_densities(services, tariff, findings);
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
      imply_chart(zones, tariff, id, context);
    }
  }
  uncover_hidden_rows(zones, findings);
  respell_service_lists(tables[TableKind::size_rules], "service", ids, findings);
  respell_service_lists(tables[TableKind::caps], "service", ids, findings);
  respell_service_lists(tables[TableKind::methods], "services", ids, findings);
  respell_service_lists(tables[TableKind::rules], "services", ids, findings);
  respell_zone_lists(tables[TableKind::size_rules]);
}

}  // namespace domsolve

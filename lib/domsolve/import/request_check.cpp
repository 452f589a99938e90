#include "domsolve/import/request_check.hpp"

#include <algorithm>

#include "domsolve/builder/scalar.hpp"
#include "domsolve/import/tables/values.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

void check_unit(const Sheet& sheet, const std::string& key, const std::string& unit, const std::string& place) {
  sheet.require_key(key, place);
  const Measure measure = sheet.find(key)->measure;
  if (unit_named(measure, unit)) return;
  throw InputError(place + ' ' + std::string(sheet.name) + '.' + key + ": " +
                   (measure == Measure::none
                        ? "has no unit"
                        : in_quotes(unit) + " is not a unit like " + std::string(own_unit(measure))));
}

void check_default(const Sheet& sheet, const std::string& key, const std::string& value) {
  sheet.require_key(key, "--set");
  try {
    if (find_invalid_utf8(value) != std::string::npos) throw ValueError("the value is not UTF-8");
    settled_default(*sheet.find(key), value);
  } catch (const ValueError& error) {
    throw InputError("--set " + std::string(sheet.name) + '.' + key + ": " + error.what());
  }
}

}  // namespace

void check_layout(const Layout& layout) {
  const auto sheet = std::ranges::find(all_sheets(), layout.table, &Sheet::name);
  if (sheet == all_sheets().end()) {
    throw InputError(layout.place + ": the layout must name its table, as in: table = orders" +
                     (layout.table.empty() ? "" : "; there is no table " + in_quotes(layout.table)));
  }
  for (const auto& column : layout.columns) sheet->require_key(column.first, layout.place + ": column");
  for (const auto& blank : layout.blanks) sheet->require_key(blank.first, layout.place + ": blank");
  for (const auto& [key, unit] : layout.units) check_unit(*sheet, key, unit, layout.place + ": unit");
}

void check_names(const ImportRequest& request, Findings& findings) {
  for (const Layout& layout : request.layouts) findings.attempt([&] { check_layout(layout); });
  for (const Sheet& sheet : all_sheets()) {
    const TableOptions& options = request[sheet.kind].options;
    for (const auto& column : options.columns) findings.attempt([&] { sheet.require_key(column.first, "--column"); });
    for (const auto& unit : options.units)
      findings.attempt([&] { check_unit(sheet, unit.first, unit.second, "--unit"); });
    for (const auto& value : options.defaults)
      findings.attempt([&] { check_default(sheet, value.first, value.second); });
    for (const SourceFile& file : request[sheet.kind].files) {
      if (find_invalid_utf8(file.service + file.store) == std::string::npos) continue;
      findings.fault("--" + std::string(sheet.name) + ": the name of the service or store is not UTF-8");
    }
  }
}

void check_tables_given(const ImportRequest& request, Findings& findings) {
  using enum TableKind;
  const auto given = [&request](TableKind kind) { return !request[kind].files.empty(); };
  for (const TableKind kind : {orders, inventory, stores}) {
    if (!given(kind)) findings.fault("--" + std::string(sheet_of(kind).name) + " is required");
  }
  if (given(rates) && given(tariff)) findings.fault("--rates and --tariff cannot both price a batch; give one");
  if (given(sales) && !request.past) findings.fault("--sales is history, and needs --past");
  if (!given(tariff) && std::ranges::any_of(std::array{zones, services, cartons, size_rules, caps}, given)) {
    findings.fault("--zones, --services, --cartons, --size-rules and --caps need the carrier's prices; give --tariff");
  } else if (!given(rates) && !given(tariff) && !given(lanes)) {
    findings.fault("--rates is required, or else --tariff or --lanes: nothing says what shipping costs");
  }
}

}  // namespace domsolve

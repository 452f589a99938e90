#include "domsolve/import/import.hpp"

#include <algorithm>

#include "domsolve/import/file_import.hpp"
#include "domsolve/import/records/feed.hpp"
#include "domsolve/import/records/items.hpp"
#include "domsolve/import/records/orders.hpp"
#include "domsolve/import/records/places.hpp"
#include "domsolve/import/records/rates.hpp"
#include "domsolve/import/records/services.hpp"
#include "domsolve/import/records/stock.hpp"
#include "domsolve/import/request_check.hpp"

namespace domsolve {
namespace {

using enum TableKind;

ReadContext context_for(const ImportRequest& request, Findings& findings) {
  ReadContext context{.findings = findings, .limits = request.limits, .today = request.today.value_or(local_date())};
  for (const Layout& layout : request.layouts) context.layouts.push_back(&layout);
  if (request.known_layouts) {
    for (const Layout& layout : known_layouts()) context.layouts.push_back(&layout);
  }
  context.needs.set(Need::services, !request[tariff].files.empty());
  context.needs.set(Need::rules, !request[rules].files.empty());
  context.needs.set(Need::calendar, request.today || request.horizon_days);
  context.needs.set(Need::ages, request.oldest_first);
  return context;
}

// Reads every file, whatever is wrong with the others.
Tables read_tables(const ImportRequest& request, Locator& locator, ReadContext& context) {
  Findings& findings = context.findings;
  Tables tables;
  for (const Sheet& sheet : all_sheets()) {
    Table& table = tables[sheet.kind];
    std::vector<std::uint32_t> file_starts;
    for (const SourceFile& file : request[sheet.kind].files) {
      file_starts.push_back(table.rows());
      findings.attempt([&] {
        if (sheet.kind == postcodes) return locator.read_table(file, request[postcodes].options, context);
        table.append(import_file(file, sheet.kind, request, context));
      });
    }
    if (sheet.kind == stores) context.store_ids = values_of(table, "id");
    if (sheet.kind == services) context.service_ids = values_of(table, "id");
    if (sheet.kind == tariff) context.service_ids = values_of(table, "service");
    if (sheet.kind == orders) warn_of_orders_in_several_files(table, file_starts, findings);
  }
  return tables;
}

// A failed export is often a header alone.
void check_for_rows(const Tables& tables, Findings& findings) {
  const auto file_of = [&tables](TableKind kind) { return tables[kind].parts()[0].file; };
  if (tables[orders].rows() == 0) {
    return findings.warn("no orders to ship", [&] { return file_of(orders); });
  }
  for (const TableKind kind : {stores, inventory}) {
    if (tables[kind].rows() == 0)
      findings.warn("file with no rows, so nothing can ship", [&] { return file_of(kind); });
  }
  if (!tables[rates].parts().empty() && tables[rates].rows() == 0 && tables[lanes].rows() == 0) {
    findings.fault(file_of(rates) + ": has no rows, and no order can ship without a rate");
  }
}

// Makes the tables agree on what things are called and how they are counted.
void reconcile(Tables& tables, const ReadContext& context) {
  Findings& findings = context.findings;
  gather_bins(tables[inventory], context);
  drop_lines_that_need_no_shipping(tables[orders], tables[items], findings);
  respell_items(tables[orders], "item", tables[inventory]);
  respell_items(tables[items], "id", tables[inventory]);
  match_units(tables[orders], tables[inventory], findings);
  restore_ordered_units(tables[inventory], tables[orders], findings);
  join_services(tables, findings);
  std::vector<std::string> offered = values_of(tables[tables[services].rows() > 0 ? services : rates], "method");
  const bool chosen_by_name = !offered.empty();
  for (std::string& id : values_of(tables[services], "id")) offered.push_back(std::move(id));
  match_methods(tables[orders], offered, chosen_by_name, findings);
}

}  // namespace

Tables import_tables(const ImportRequest& request) {
  Findings findings(request.on_note);
  check_names(request, findings);
  findings.refuse_faults();
  ReadContext context = context_for(request, findings);
  context.keeps_file_rows = true;
  Locator locator(request.zctas_path, findings);
  Tables tables = read_tables(request, locator, context);
  findings.refuse_faults();
  findings.attempt([&] { reconcile(tables, context); });
  findings.refuse_faults();
  return tables;
}

Batch import_batch(const ImportRequest& request) {
  Findings findings(request.on_note);
  check_names(request, findings);
  findings.refuse_faults();
  check_tables_given(request, findings);
  ReadContext context = context_for(request, findings);
  Locator locator(request.zctas_path, findings);
  Tables tables = read_tables(request, locator, context);
  findings.refuse_faults();

  Batch batch;
  findings.attempt([&] {
    reconcile(tables, context);
    check_for_rows(tables, findings);
  });
  findings.refuse_faults();
  findings.attempt([&] {
    settle_places(tables, locator, findings);
    batch = build_batch(tables, request.horizon_days, findings);
  });
  findings.refuse_faults();

  warn_of_unreachable_rates(batch, tables[rates], findings);
  warn_of_stores_without_zones(batch, findings);
  warn_of_items_without_weight(batch, tables[items], findings);
  const std::vector<std::string> warnings = findings.warnings();
  batch.warnings.insert(batch.warnings.begin(), warnings.begin(), warnings.end());
  return batch;
}

}  // namespace domsolve

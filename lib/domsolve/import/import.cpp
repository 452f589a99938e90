#include "domsolve/import/import.hpp"

#include <algorithm>

#include "domsolve/import/file_import.hpp"
#include "domsolve/import/records/calendars.hpp"
#include "domsolve/import/records/chart_fit.hpp"
#include "domsolve/import/records/feed.hpp"
#include "domsolve/import/records/items.hpp"
#include "domsolve/import/records/kits.hpp"
#include "domsolve/import/records/methods.hpp"
#include "domsolve/import/records/orders.hpp"
#include "domsolve/import/records/places.hpp"
#include "domsolve/import/records/promises.hpp"
#include "domsolve/import/records/rates.hpp"
#include "domsolve/import/records/sales.hpp"
#include "domsolve/import/records/services.hpp"
#include "domsolve/import/records/sizes.hpp"
#include "domsolve/import/records/stock_fit.hpp"
#include "domsolve/import/request_check.hpp"

namespace domsolve {
namespace {

using enum TableKind;

ReadContext context_for(const ImportRequest& request, Findings& findings) {
  ReadContext context{.findings = findings,
                      .limits = request.limits,
                      .today = request.today.value_or(current_date(request.time_zone.value_or(TimeZone()))),
                      .time_zone = request.time_zone,
                      .today_is_given = request.today.has_value()};
  for (const Layout& layout : request.layouts) context.layouts.push_back(&layout);
  if (request.known_layouts) {
    for (const Layout& layout : known_layouts()) context.layouts.push_back(&layout);
  }
  context.needs.set(Need::services, !request[tariff].files.empty());
  context.needs.set(Need::rules, !request[rules].files.empty());
  context.needs.set(Need::calendar, request.today || request.horizon_days);
  context.needs.set(Need::closings, context.needs.has(Need::calendar) || !request[services].files.empty());
  context.needs.set(Need::ages, request.oldest_first || request.past);
  context.needs.set(Need::past, request.past);
  return context;
}

// Reads every file, whatever is wrong with the others.
Tables read_tables(const ImportRequest& request, Locator& locator, ReadContext& context) {
  Findings& findings = context.findings;
  Tables tables;
  Table listed_kits(sheet_of(kits));
  context.listed_kits = &listed_kits;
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
    if (sheet.kind == stores) context.home_country = country_of_stores(table);
    if (sheet.kind == services) context.service_ids = values_of(table, "id");
    if (sheet.kind == tariff) context.service_ids = values_of(table, "service");
    if (sheet.kind == orders) warn_of_orders_in_several_files(table, file_starts, findings);
  }
  context.listed_kits = nullptr;
  findings.refuse_faults();
  findings.attempt([&] { gather_kits(tables, listed_kits); });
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
  for (const TableKind kind : {cartons, size_rules, caps, methods, kits, sales}) {
    if (tables[kind].parts().empty() || tables[kind].rows() > 0) continue;
    findings.warn("file with no rows to use", [&] { return file_of(kind); });
  }
  if (!tables[rates].parts().empty() && tables[rates].rows() == 0 && tables[lanes].rows() == 0) {
    findings.fault(file_of(rates) + ": has no rows, and no order can ship without a rate");
  }
}

void reconcile_items(Tables& tables, Findings& findings) {
  drop_unwanted_without_skus(tables);
  for (const TableKind kind : {orders, sales, kits}) respell_items(tables[kind], "item", tables[inventory]);
  respell_items(tables[kits], "kit", tables[inventory]);
  respell_items(tables[kits], "kit", tables[kits]);
  respell_items(tables[items], "id", tables[inventory]);
  if (tables[kits].rows() > 0) {
    // A kit has no stock to take its spelling from.
    respell_items(tables[kits], "kit", tables[orders]);
    respell_items(tables[kits], "item", tables[orders]);
    respell_items(tables[items], "id", tables[orders]);
  }
  drop_what_needs_no_shipping(tables, findings);
  flatten_kits(tables[kits]);
  place_kits(tables, findings);
}

// An export's column is kept only where something uses it, so that it does not raise the batch's version for nothing.
void keep_what_is_of_use(Tables& tables, Findings& findings) {
  const auto drop_false = [](Table& table, std::string_view name) {
    const std::size_t column = table.index(name);
    table.rewrite(column,
                  [&](std::uint32_t row) { return table.cell(row, column) == "false" ? "" : table.cell(row, column); });
  };
  drop_false(tables[items], "ships_alone");
  drop_false(tables[services], "round_nearest");
  drop_false(tables[orders], "residential");
  const std::size_t residential = tables[orders].index("residential");
  if (!tables[services].has("residential_cost") && !tables[zones].has("residential") &&
      !tables[orders].is_stated(residential)) {
    tables[orders].clear(residential);
  }
  const bool sides_matter = tables[cartons].rows() > 0 || tables[size_rules].rows() > 0 ||
                            tables[items].has("ships_alone") || tables[items].is_stated(tables[items].index("size_cm"));
  settle_item_sizes(tables[items], sides_matter, findings);
}

// Makes the tables agree on what things are called and how they are counted.
void reconcile(Tables& tables, const ImportRequest& request, const ReadContext& context) {
  Findings& findings = context.findings;
  gather_bins(tables, context);
  reconcile_items(tables, findings);
  match_units(tables[orders], tables[inventory], findings);
  fit_stock_to_orders(tables, findings);
  join_services(tables, context);
  apply_methods(tables, context);
  add_sales_as_orders(tables);
  count_days_off(tables, request.horizon_days.value_or(0), request[stores].options, request[services].options, context);
  keep_what_is_of_use(tables, findings);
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
  findings.attempt([&] { reconcile(tables, request, context); });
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
    reconcile(tables, request, context);
    check_for_rows(tables, findings);
  });
  findings.refuse_faults();
  findings.attempt([&] {
    settle_places(tables, locator, context);
    batch = build_batch(tables, request.horizon_days, findings);
  });
  findings.refuse_faults();

  relax_broken_promises(batch, tables[orders], findings);
  warn_of_unreachable_rates(batch, tables[rates], findings);
  warn_of_stores_without_zones(batch, findings);
  warn_of_items_without_weight(batch, tables[items], findings);
  const std::vector<std::string> warnings = findings.warnings();
  batch.warnings.insert(batch.warnings.begin(), warnings.begin(), warnings.end());
  if (!request.on_account) return batch;
  for (const Sheet& sheet : all_sheets()) tables[sheet.kind].count_as_used();
  for (const std::shared_ptr<FileAccount>& account : findings.accounts()) request.on_account(account->text());
  return batch;
}

}  // namespace domsolve

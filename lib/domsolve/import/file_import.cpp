#include "domsolve/import/file_import.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "domsolve/import/records/items.hpp"
#include "domsolve/import/records/kits.hpp"
#include "domsolve/import/records/order_rows.hpp"
#include "domsolve/import/records/orders.hpp"
#include "domsolve/import/records/rates.hpp"
#include "domsolve/import/records/sales.hpp"
#include "domsolve/import/records/sizes.hpp"
#include "domsolve/import/records/stock.hpp"
#include "domsolve/import/records/tariff_bands.hpp"
#include "domsolve/import/records/tariffs.hpp"
#include "domsolve/import/records/zone_charts.hpp"
#include "domsolve/import/tables/table_reader.hpp"
#include "domsolve/import/tables/values.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using enum TableKind;

// "allowed_stores" is the order's or the line's, so beside a column that says which it would be given twice.
void refuse_doubled_lists(const Table& table) {
  for (const std::string_view key : {"allowed_stores", "excluded_stores"}) {
    const auto is_there = [&](const std::string& name) {
      return !table.parts()[0].fields[table.index(name)].header.empty();
    };
    const std::string name(key);
    if (!is_there(name) || !(is_there("order_" + name) || is_there("line_" + name))) continue;
    throw InputError(table.parts()[0].file + ": there is more than one column of " + name +
                     ", so each header must start with order_ or line_");
  }
}

// A system lists every product, whether or not it has a SKU or its stock is counted.
void drop_rows_of_nothing(Table& table, const ReadContext& context) {
  const TableKind kind = table.sheet().kind;
  if (kind == orders) drop_rows_without_items(table, context.findings);
  if (kind != inventory && kind != items && kind != kits && kind != sales) return;
  const std::size_t item = table.index(kind == items ? "id" : "item");
  table.keep_rows("with no item", [&](std::uint32_t row) { return !table.cell(row, item).empty(); });
  if (kind != inventory) return;
  const std::size_t quantity = table.index("quantity");
  table.keep_rows("with no quantity", [&](std::uint32_t row) {
    return !table.is_in_file(row, quantity) || !table.cell(row, quantity).empty();
  });
}

// In a grid every further column was taken for a zone or a store, but one without a single figure is of remarks.
void drop_remarks(Table& table, std::string_view values) {
  if (table.parts().size() == 1) return;
  const std::size_t column = table.index(values);
  std::set<const TablePart*> with_figures;
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    const bool has_figure = table.cell(row, column).find_first_of("0123456789") != std::string_view::npos;
    if (has_figure) with_figures.insert(&table.part_of(row));
  }
  table.keep_rows("with no figures", [&](std::uint32_t row) { return with_figures.contains(&table.part_of(row)); });
}

// The one service that the other tables speak of, or else the name of the sheet or the file.
std::string service_of_tariff(const SourceFile& file, const ImportRequest& request, const ReadContext& context) {
  if (!file.service.empty()) return file.service;
  std::set<std::string> named(context.service_ids.begin(), context.service_ids.end());
  for (const SourceFile& chart : request[zones].files) named.insert(chart.service);
  named.erase("");
  if (named.size() == 1 && request[tariff].files.size() == 1) return *named.begin();
  const std::string name = std::filesystem::path(file.name).filename().string();
  const std::string stem = printable(trim(file.sheet.empty() ? name.substr(0, name.find('.')) : file.sheet));
  return stem.empty() ? "tariff" : stem;
}

void apply_defaults(Table& table, const TableOptions& options) {
  for (const auto& [key, written] : options.defaults) {
    const std::size_t column = table.index(key);
    const std::string value = settled_default(table.column(column), written);
    table.state(column);
    if (table.column(column).record != Record::order || column == 0) {
      table.fill(column, value);
      continue;
    }
    const OrderRows rows(table);
    table.rewrite(column, [&](std::uint32_t row) -> std::string_view {
      return rows.first_of(row) == row && rows.value(row, column).empty() ? value : table.cell(row, column);
    });
  }
}

void require_cells(const Table& table, Findings& findings) {
  for (std::size_t column = 0; column < table.columns(); ++column) {
    if (!table.column(column).required) continue;
    CellFaults faults;
    for (std::uint32_t row = 0; row < table.rows(); ++row) {
      if (!table.cell(row, column).empty()) continue;
      const bool may_fill_down = (table.sheet().kind == orders || table.sheet().kind == kits) && column == 0 && row > 0;
      faults.add([&] {
        return table.place(row, column) + ": is required, but empty" +
               (may_fill_down ? "; if the row belongs to the one above it, give --fill-down" : "");
      });
    }
    faults.report(findings);
  }
}

// As a rate, a note would ship everything for nothing.
void refuse_notes(const Table& table) {
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    bool has_value = false;
    for (std::size_t column = 0; column < table.columns(); ++column) has_value |= !table.cell(row, column).empty();
    if (!has_value) throw InputError(table.place(row) + ": has text, but none in the columns that are read");
  }
}

void tidy_text(Table& table, const SourceFile& file, const ImportRequest& request, const ReadContext& context) {
  const TableKind kind = table.sheet().kind;
  if (kind == orders && context.listed_kits != nullptr) take_packed_items(table, *context.listed_kits);
  if (kind == inventory) mark_uncounted_stock(table);
  name_variants(table);
  fall_back_on_names(table);
  if (table.parts()[0].layout != nullptr) drop_rows_of_nothing(table, context);
  if (kind == tariff || kind == inventory) drop_remarks(table, kind == tariff ? "cost" : "quantity");
  if (kind == orders) refuse_doubled_lists(table);
  if (kind == rates) refuse_notes(table);
  if (kind == items || kind == cartons) tidy_sizes(table, context.findings);
  if (kind == tariff)
    tidy_tariff(table, service_of_tariff(file, request, context), !file.service.empty(), context.findings);
  if (kind == zones) tidy_zone_chart(table, file, context);
}

void settle_records(Table& table, const ImportRequest& request, const ReadContext& context) {
  const TableKind kind = table.sheet().kind;
  const TableOptions& options = request[kind].options;
  if (kind == rates || kind == lanes) warn_of_free_rates(table, context.findings);
  if (kind == tariff) settle_bands(table, context.findings);
  if (kind == cartons) settle_cartons(table, context.findings);
  if (kind == kits) settle_kits(table);
  if (kind == sales) settle_sales(table, options, context);
  if (kind == items) settle_items(table, context.findings);
  if (kind == inventory) settle_stock(table, request.horizon_days, options, context);
  if (kind == orders) settle_orders(table, request.oldest_first, options, context);
}

}  // namespace

Table import_file(const SourceFile& file, TableKind kind, const ImportRequest& request, const ReadContext& context) {
  const TableOptions& options = request[kind].options;
  Findings& findings = context.findings;
  Table table(sheet_of(kind));
  // The cells of a row that is shifted would each be a fault too.
  if (!findings.attempt([&] { table = read_table(file, sheet_of(kind), options, context); })) return table;
  tidy_text(table, file, request, context);
  const bool sound = findings.attempt([&] {
    settle_values(table, options, findings);
    apply_defaults(table, options);
    const bool may_omit_store = kind == sales || (kind == inventory && table.parts()[0].layout != nullptr);
    if (may_omit_store && !table.has("store") && context.store_ids.size() == 1) {
      table.fill(table.index("store"), context.store_ids[0]);
    }
    require_cells(table, findings);
  });
  if (sound) settle_records(table, request, context);
  return table;
}

}  // namespace domsolve

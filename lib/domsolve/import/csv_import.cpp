#include "domsolve/import/csv_import.hpp"

#include <algorithm>
#include <map>

#include "domsolve/import/orders.hpp"
#include "domsolve/import/values.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using Tables = std::map<Record, Table>;

bool has_values(const Table& table, std::uint32_t row) {
  for (std::size_t field = 0; field < table.fields(); ++field) {
    if (!table.cell(row, field).empty()) return true;
  }
  return false;
}

void require_cells(const Table& table) {
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    // As a rate, it would ship everything for nothing.
    if (!has_values(table, row))
      throw InputError(table.place(row) + ": has text, but none in the columns that are read");
    for (std::size_t field = 0; field < table.fields(); ++field) {
      if (table.column(field).required && table.cell(row, field).empty()) {
        throw InputError(table.place(row, field) + ": is required, but empty");
      }
    }
  }
}

// "allowed_stores" is the order's or the line's, so beside a column that says which it would be given twice.
void refuse_doubled_lists(const Table& orders) {
  for (const Field& either : orders.layout.fields) {
    if (either.column->record != Record::batch) continue;
    const auto same_key = [&](const Field& field) { return field.column->key == either.column->key; };
    if (std::ranges::count_if(orders.layout.fields, same_key) == 1) continue;
    throw InputError(orders.file + ": there is more than one column of " + std::string(either.column->name) +
                     ", so each header must start with order_ or line_");
  }
}

Tables read_tables(const CsvFiles& files, const ReadLimits& limits, WarningLog& warnings) {
  Tables tables;
  for (const auto& [record, file] : {std::pair(Record::store, &files.stores),
                                     {Record::rate, &files.rates},
                                     {Record::item, &files.items},
                                     {Record::inventory, &files.inventory},
                                     {Record::line, &files.orders}}) {
    if (file->input == nullptr && record == Record::item) continue;
    if (file->input == nullptr) throw InputError("--" + std::string(sheet_of(record).name) + " is required");
    Table& table = tables[record] = read_table(*file, sheet_of(record), limits, warnings);
    settle_values(table, file->decimal, warnings);
    require_cells(table);
    if (files.on_read) files.on_read(table.summary());
  }
  refuse_doubled_lists(tables.at(Record::line));
  if (tables.at(Record::rate).rows() == 0 && tables.at(Record::line).rows() > 0) {
    throw InputError(tables.at(Record::rate).file + ": has no rows, and no order can ship without a rate");
  }
  return tables;
}

std::string name_spot(const Tables& tables, const OrderRows& orders, const Spot& spot) {
  const auto found = tables.find(spot.record == Record::order ? Record::line : spot.record);
  if (found == tables.end()) return "the batch";
  const Table& table = found->second;
  for (std::size_t field = 0; field < table.fields(); ++field) {
    const Column& column = table.column(field);
    if (column.key != spot.key || (column.record != spot.record && column.record != Record::batch)) continue;
    return table.place(spot.record == Record::order ? orders.row_with(spot.index, field) : spot.index, field);
  }
  return table.place(spot.index) + (spot.key == Key::none ? "" : ", column " + std::string(key_name(spot.key)));
}

void feed_rows(const Table& table, BatchBuilder& builder) {
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    builder.begin(table.sheet->record, row);
    for (std::size_t field = 0; field < table.fields(); ++field) {
      builder.set(table.column(field).key, Scalar::of_text(table.cell(row, field)));
    }
    builder.end();
  }
}

}  // namespace

Batch import_csv(const CsvFiles& files, const ReadLimits& limits) {
  WarningLog warnings;
  const Tables tables = read_tables(files, limits, warnings);
  const OrderRows orders(tables.at(Record::line));
  BatchBuilder builder([&](const Spot& spot) { return name_spot(tables, orders, spot); });
  for (const auto& [record, table] : tables) {
    if (record != Record::line) feed_rows(table, builder);
  }
  orders.feed(builder, tables.at(Record::store), warnings);
  Batch batch = builder.finish();
  const std::vector<std::string> texts = warnings.texts();
  batch.warnings.insert(batch.warnings.begin(), texts.begin(), texts.end());
  return batch;
}

}  // namespace domsolve

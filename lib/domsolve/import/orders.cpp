#include "domsolve/import/orders.hpp"

#include <algorithm>
#include <bitset>

#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::size_t kIdField = 0;  // of orders and of stores: required, and the first of their columns

// "A|B", "A; B", "A, B" or ["A", "B"], sorted. Only the first of those separators that occurs is one.
std::vector<std::string_view> stores_listed(std::string_view cell, const IdTable& stores) {
  if (cell.empty()) return {};
  if (stores.find(cell) != kNone) return {cell};
  const bool bracketed = cell.starts_with('[') && cell.ends_with(']');
  if (bracketed) cell = cell.substr(1, cell.size() - 2);
  constexpr std::string_view kSeparators = "\n|;,";
  const auto* used =
      std::ranges::find_if(kSeparators, [cell](char mark) { return cell.find(mark) != std::string_view::npos; });
  const char separator = used == kSeparators.end() ? ',' : *used;
  std::vector<std::string_view> ids;
  while (!cell.empty()) {
    const std::size_t length = std::min(cell.find(separator), cell.size());
    std::string_view id = trim(cell.substr(0, length));
    if (bracketed && id.size() >= 2 && id.front() == id.back() && (id.front() == '"' || id.front() == '\'')) {
      id = id.substr(1, id.size() - 2);
    }
    if (!id.empty()) ids.push_back(id);
    cell.remove_prefix(std::min(length + 1, cell.size()));
  }
  std::ranges::sort(ids);
  return ids;
}

}  // namespace

OrderRows::OrderRows(const Table& table) : table_(table), next_rows_(table.rows(), kNone) {
  IdTable ids;
  std::vector<std::uint32_t> last_rows;
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    const auto [order, is_new] = ids.add(table.cell(row, kIdField));
    if (is_new) {
      first_rows_.push_back(row);
      last_rows.push_back(row);
    } else {
      next_rows_[std::exchange(last_rows[order], row)] = row;
    }
  }
}

std::uint32_t OrderRows::row_with(std::uint32_t first_row, std::size_t field) const {
  for (std::uint32_t row = first_row; row != kNone; row = next_rows_[row]) {
    if (!table_.cell(row, field).empty()) return row;
  }
  return first_row;
}

bool OrderRows::agree(std::uint32_t row, std::uint32_t other, std::size_t field, const IdTable& stores) const {
  const std::string_view a = table_.cell(row, field);
  const std::string_view b = table_.cell(other, field);
  const Column& column = table_.column(field);
  if (a == b) return true;
  if (a.empty() || b.empty()) return false;
  if (column.numeric()) return parse_number(a) == parse_number(b);
  if (column.kind == CellKind::store_list) return stores_listed(a, stores) == stores_listed(b, stores);
  return column.kind == CellKind::word && fold_case(a) == fold_case(b);
}

std::uint32_t OrderRows::first_to_differ(std::uint32_t row, std::size_t field, bool blanks_too,
                                         const IdTable& stores) const {
  std::uint32_t other = next_rows_[row];
  while (other != kNone && ((!blanks_too && table_.cell(other, field).empty()) || agree(row, other, field, stores))) {
    other = next_rows_[other];
  }
  return other;
}

void OrderRows::feed_cell(std::uint32_t row, std::size_t field, BatchBuilder& builder, const IdTable& stores) const {
  const std::string_view cell = table_.cell(row, field);
  const Column& column = table_.column(field);
  if (column.kind != CellKind::store_list) return builder.set(column.key, Scalar::of_text(cell));
  for (const std::string_view store : stores_listed(cell, stores))
    builder.add_store_to(column.key, Scalar::of_text(store));
}

void OrderRows::feed_order(std::uint32_t first_row, BatchBuilder& builder, const IdTable& stores,
                           WarningLog& warnings) const {
  builder.begin(Record::order, first_row);
  std::bitset<32> of_lines;  // by field
  for (std::size_t field = 0; field < table_.fields(); ++field) {
    const Record owner = table_.column(field).record;
    of_lines[field] = owner == Record::line;
    if (owner == Record::line) continue;
    const std::uint32_t row = owner == Record::order ? row_with(first_row, field) : first_row;
    const std::uint32_t other = first_to_differ(row, field, owner != Record::order, stores);
    if (other == kNone) {
      feed_cell(row, field, builder, stores);
    } else if (owner == Record::order) {
      throw InputError(table_.place(other, field) + ": " + in_quotes(table_.cell(other, field)) + " disagrees with " +
                       in_quotes(table_.cell(row, field)) + " in row " + std::to_string(table_.row_numbers[row]) +
                       ", and both rows are of order " + in_quotes(table_.cell(row, kIdField)));
    } else {
      of_lines[field] = true;
      warnings.add(Warning::list_by_line,
                   [&] { return table_.place(other, field) + " and row " + std::to_string(table_.row_numbers[row]); });
    }
  }
  for (std::uint32_t row = first_row; row != kNone; row = next_rows_[row]) {
    builder.begin(Record::line, row);
    for (std::size_t field = 0; field < table_.fields(); ++field) {
      if (of_lines[field]) feed_cell(row, field, builder, stores);
    }
    builder.end();
  }
  builder.end();
}

void OrderRows::feed(BatchBuilder& builder, const Table& stores, WarningLog& warnings) const {
  IdTable store_ids;
  for (std::uint32_t row = 0; row < stores.rows(); ++row) store_ids.add(stores.cell(row, kIdField));
  for (const std::uint32_t first_row : first_rows_) feed_order(first_row, builder, store_ids, warnings);
}

}  // namespace domsolve

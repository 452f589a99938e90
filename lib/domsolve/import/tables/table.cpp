#include "domsolve/import/tables/table.hpp"

#include <algorithm>

#include "domsolve/util/text.hpp"

namespace domsolve {

std::optional<double> Table::number(std::uint32_t row, std::size_t column) const {
  const std::string_view text = cell(row, column);
  return text.empty() ? std::nullopt : parse_number(text);
}

bool Table::is_stated(std::size_t column) const {
  return std::ranges::any_of(parts_, [column](const TablePart& part) { return part.fields[column].stated; });
}

std::string Table::place(std::uint32_t row) const {
  return part_of(row).file + ", row " + std::to_string(row_number(row));
}

std::string Table::place(std::uint32_t row, std::size_t column) const {
  const std::string& header = field(row, column).header;
  return place(row) + ", column " + (header.empty() ? std::string(sheet_->columns[column].name) : in_quotes(header));
}

std::string Table::shown(std::uint32_t row, std::size_t column) const {
  return place(row, column) + ": " + in_quotes(cell(row, column));
}

std::uint32_t Table::add_part(TablePart part) {
  part.fields.resize(columns());
  parts_.push_back(std::move(part));
  return size32(parts_) - 1;
}

void Table::add_implied_row(const Table& source, std::uint32_t row) {
  const TablePart& origin = source.part_of(row);
  const auto is_like_it = [&origin](const TablePart& part) {
    return part.file == origin.file && part.account == origin.account && part.is_implied;
  };
  if (parts_.empty() || !is_like_it(parts_.back())) {
    add_part({.file = origin.file, .account = origin.account, .is_implied = true});
  }
  add_row(size32(parts_) - 1, source.row_number(row));
}

void Table::count_as_used() const {
  for (std::uint32_t row = 0; row < rows(); ++row) {
    if (part_of(row).account) part_of(row).account->use(row_number(row));
  }
}

void Table::append(Table other) {
  if (parts_.empty()) {
    *this = std::move(other);
    return;
  }
  for (std::size_t column = 0; column < columns(); ++column) {
    if (!other.has(column)) continue;
    cells_[column].pad_to(rows());
    for (std::uint32_t row = 0; row < other.rows(); ++row) cells_[column].add(other.cell(row, column));
  }
  for (const RowOrigin& origin : other.origins_)
    origins_.push_back({origin.part + size32(parts_), origin.number, origin.scale});
  for (TablePart& part : other.parts_) parts_.push_back(std::move(part));
}

void Table::fill(std::size_t column, std::string_view text) {
  rewrite(column, [&](std::uint32_t row) { return cell(row, column).empty() ? text : cell(row, column); });
}

void Table::state(std::size_t column) {
  for (TablePart& part : parts_) part.fields[column].stated = true;
}

void Table::select(const std::vector<std::uint32_t>& rows) {
  for (CellList& cells : cells_) {
    CellList kept;
    if (cells.bytes() > 0) {
      for (const std::uint32_t row : rows) kept.add(cells[row]);
    }
    cells = std::move(kept);
  }
  std::vector<RowOrigin> origins;
  origins.reserve(rows.size());
  for (const std::uint32_t row : rows) origins.push_back(origins_[row]);
  origins_ = std::move(origins);
}

}  // namespace domsolve

// The rows of one table, from any number of files, with only the columns that are in use.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "domsolve/import/layouts/layout.hpp"
#include "domsolve/import/rows/cell_list.hpp"
#include "domsolve/import/tables/account.hpp"
#include "domsolve/import/tables/columns.hpp"
#include "domsolve/import/tables/file_rows.hpp"
#include "domsolve/util/index.hpp"

namespace domsolve {

// Where one column of some rows came from.
struct FieldOrigin {
  std::string header;  // empty if the file has no such column
  std::optional<double> unit;
  bool stated = false;  // the user named it: by --column, by --set, or by giving it its key as the header
  std::vector<std::size_t> positions;  // in the file; the first with a value counts
  bool unit_goes_unsaid = false;       // a bare number is in the batch's unit, with no warning
};

// Rows that were read alike. A file has several parts if each of its rows holds several of the table's.
struct TablePart {
  std::string file;  // printable
  const Layout* layout = nullptr;
  std::vector<FieldOrigin> fields;            // by column
  char delimiter = 0;                         // none in a workbook
  std::shared_ptr<const FileRows> file_rows;  // only with ReadContext::keeps_file_rows
  std::shared_ptr<FileAccount> account;
  std::uint32_t header_row = 0;
  bool is_implied = false;  // by rows of another table
};

// Columns go by their position in the sheet. One that no file has is empty in every row.
class Table {
 public:
  explicit Table(const Sheet& sheet) : sheet_(&sheet), cells_(sheet.columns.size()) {}

  [[nodiscard]] const Sheet& sheet() const { return *sheet_; }
  [[nodiscard]] std::size_t columns() const { return cells_.size(); }
  [[nodiscard]] const Column& column(std::size_t column) const { return sheet_->columns[column]; }
  [[nodiscard]] std::size_t index(std::string_view name) const { return sheet_->index(name); }
  [[nodiscard]] std::uint32_t rows() const { return size32(origins_); }
  [[nodiscard]] std::string_view cell(std::uint32_t row, std::size_t column) const { return cells_[column][row]; }
  // Once its numbers are settled.
  [[nodiscard]] std::optional<double> number(std::uint32_t row, std::size_t column) const;
  // Whether any row has a value there.
  [[nodiscard]] bool has(std::size_t column) const { return cells_[column].bytes() > 0; }
  [[nodiscard]] bool has(std::string_view name) const { return has(index(name)); }
  // Whether the row's file has that column, with a value or not.
  [[nodiscard]] bool is_in_file(std::uint32_t row, std::size_t column) const {
    return !field(row, column).header.empty();
  }
  [[nodiscard]] bool is_stated(std::size_t column) const;

  [[nodiscard]] const std::vector<TablePart>& parts() const { return parts_; }
  [[nodiscard]] const TablePart& part_of(std::uint32_t row) const { return parts_[origins_[row].part]; }
  [[nodiscard]] const FieldOrigin& field(std::uint32_t row, std::size_t column) const {
    return part_of(row).fields[column];
  }
  // As a spreadsheet shows it.
  [[nodiscard]] std::uint32_t row_number(std::uint32_t row) const { return origins_[row].number; }
  // How many of the batch's units one unit of the row's own is.
  [[nodiscard]] double scale(std::uint32_t row) const { return origins_[row].scale; }
  void rescale(std::uint32_t row, double factor) { origins_[row].scale *= factor; }
  // Such as: orders.csv, row 12, column "Qty"
  [[nodiscard]] std::string place(std::uint32_t row) const;
  [[nodiscard]] std::string place(std::uint32_t row, std::size_t column) const;
  // That, and the cell in quotes.
  [[nodiscard]] std::string shown(std::uint32_t row, std::size_t column) const;

  std::uint32_t add_part(TablePart part);
  void add_row(std::uint32_t part, std::uint32_t number) { origins_.push_back({part, number}); }
  // A row that no file has as such. Messages and the account place it at the row of `source` that gave rise to it.
  void add_implied_row(const Table& source, std::uint32_t row);
  // Of the last row, at most once for each column.
  void add_cell(std::size_t column, std::string_view text) {
    cells_[column].pad_to(rows() - 1);
    cells_[column].add(text);
  }
  void add_cell(std::string_view column, std::string_view text) { add_cell(index(column), text); }
  void append(Table other);

  // `text_of` returns each row's new cell, and may read the old ones.
  template <class TextOf>
  void rewrite(std::size_t column, const TextOf& text_of) {
    CellList cells;
    for (std::uint32_t row = 0; row < rows(); ++row) cells.add(text_of(row));
    cells_[column] = std::move(cells);
  }
  // Puts `text` into every empty cell.
  void fill(std::size_t column, std::string_view text);
  void state(std::size_t column);
  void clear(std::size_t column) { cells_[column] = {}; }

  // Leaves these rows, in this order. One may come several times.
  void select(const std::vector<std::uint32_t>& rows);
  // Returns how many were left out. The reason follows a count of rows in the account, as "with no item" does.
  template <class Wanted>
  std::uint32_t keep_rows(std::string_view reason, const Wanted& wanted) {
    std::vector<std::uint32_t> kept;
    for (std::uint32_t row = 0; row < rows(); ++row) {
      if (wanted(row)) {
        kept.push_back(row);
      } else if (part_of(row).account) {
        part_of(row).account->drop(row_number(row), reason);
      }
    }
    const std::uint32_t dropped = rows() - size32(kept);
    if (dropped > 0) select(kept);
    return dropped;
  }
  // Tells the accounts of their files that these rows are in the batch.
  void count_as_used() const;

 private:
  struct RowOrigin {
    std::uint32_t part = 0;
    std::uint32_t number = 0;
    double scale = 1;
  };

  const Sheet* sheet_;
  std::vector<TablePart> parts_;
  std::vector<RowOrigin> origins_;
  std::vector<CellList> cells_;
};

}  // namespace domsolve

// The rows of one file below its header, with only the columns that are in use.
#pragma once

#include "domsolve/import/layout.hpp"
#include "domsolve/import/row_parser.hpp"

namespace domsolve {

struct Table {
  std::string file;  // its name, printable
  const Sheet* sheet = nullptr;
  Layout layout;
  std::vector<std::uint32_t> row_numbers;  // as a spreadsheet shows them
  CellList cells;                          // row by row, one for each field

  [[nodiscard]] std::uint32_t rows() const { return size32(row_numbers); }
  [[nodiscard]] std::size_t fields() const { return layout.fields.size(); }
  [[nodiscard]] const Column& column(std::size_t field) const { return *layout.fields[field].column; }
  [[nodiscard]] std::string_view cell(std::uint32_t row, std::size_t field) const {
    return cells[row * fields() + field];
  }

  // Such as: orders.csv, row 12, column "Qty"
  [[nodiscard]] std::string place(std::uint32_t row) const;
  [[nodiscard]] std::string place(std::uint32_t row, std::size_t field) const;
  // One line on how the file was read.
  [[nodiscard]] std::string summary() const;
};

Table read_table(const CsvFile& given, const Sheet& sheet, const ReadLimits& limits, WarningLog& warnings);

}  // namespace domsolve

// The table of orders has a row for each line. This gathers the rows into orders.
#pragma once

#include "domsolve/import/tables/table.hpp"

namespace domsolve {

// Rows with the same id in the first column, which need not be next to each other. It is void once rows are dropped.
class OrderRows {
 public:
  explicit OrderRows(const Table& table);

  [[nodiscard]] const std::vector<std::uint32_t>& first_rows() const { return first_rows_; }
  [[nodiscard]] std::uint32_t first_of(std::uint32_t row) const { return first_of_[row]; }
  // kNone after the last of its order.
  [[nodiscard]] std::uint32_t next(std::uint32_t row) const { return next_rows_[row]; }
  // The first row of that order that has a value in the column, or else `first_row`.
  [[nodiscard]] std::uint32_t row_with(std::uint32_t first_row, std::size_t column) const;
  [[nodiscard]] std::string_view value(std::uint32_t first_row, std::size_t column) const {
    return table_.cell(row_with(first_row, column), column);
  }

 private:
  const Table& table_;
  std::vector<std::uint32_t> first_rows_;  // by order
  std::vector<std::uint32_t> first_of_;    // by row
  std::vector<std::uint32_t> next_rows_;   // by row
};

// Leaves out the rows that are marked, but keeps what only they say of their order. Returns how many.
std::uint32_t drop_lines(Table& orders, std::string_view reason, const std::vector<bool>& marked);

}  // namespace domsolve

// The orders file has a row for each line. This gathers the rows into orders.
#pragma once

#include "domsolve/builder/batch_builder.hpp"
#include "domsolve/builder/id_table.hpp"
#include "domsolve/import/table.hpp"

namespace domsolve {

// Rows of one order need not be next to each other. A field of the order may be blank in some of them, and must be the
// same in the rest.
class OrderRows {
 public:
  explicit OrderRows(const Table& table);

  // `stores` is the stores file. An order's index in the builder is its first row, and a line's its own.
  void feed(BatchBuilder& builder, const Table& stores, WarningLog& warnings) const;

  // The first row of that order that has a value in the field, or else `first_row`.
  [[nodiscard]] std::uint32_t row_with(std::uint32_t first_row, std::size_t field) const;

 private:
  void feed_order(std::uint32_t first_row, BatchBuilder& builder, const IdTable& stores, WarningLog& warnings) const;
  [[nodiscard]] bool agree(std::uint32_t row, std::uint32_t other, std::size_t field, const IdTable& stores) const;
  [[nodiscard]] std::uint32_t first_to_differ(std::uint32_t row, std::size_t field, bool blanks_too,
                                              const IdTable& stores) const;
  void feed_cell(std::uint32_t row, std::size_t field, BatchBuilder& builder, const IdTable& stores) const;

  const Table& table_;
  std::vector<std::uint32_t> first_rows_;  // by order
  std::vector<std::uint32_t> next_rows_;   // by row: the next of its order, or kNone
};

}  // namespace domsolve

#include "domsolve/import/records/order_rows.hpp"

#include <algorithm>
#include <utility>

#include "domsolve/builder/id_table.hpp"

namespace domsolve {

OrderRows::OrderRows(const Table& table) : table_(table), first_of_(table.rows()), next_rows_(table.rows(), kNone) {
  IdTable ids;
  std::vector<std::uint32_t> last_rows;
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    const auto [order, is_new] = ids.add(table.cell(row, 0));
    if (is_new) {
      first_rows_.push_back(row);
      last_rows.push_back(row);
    } else {
      next_rows_[std::exchange(last_rows[order], row)] = row;
    }
    first_of_[row] = first_rows_[order];
  }
}

std::uint32_t OrderRows::row_with(std::uint32_t first_row, std::size_t column) const {
  for (std::uint32_t row = first_row; row != kNone; row = next_rows_[row]) {
    if (!table_.cell(row, column).empty()) return row;
  }
  return first_row;
}

std::uint32_t drop_lines(Table& orders, std::string_view reason, const std::vector<bool>& marked) {
  if (std::ranges::count(marked, true) == 0) return 0;
  const OrderRows rows(orders);
  std::vector<std::uint32_t> sources(orders.rows());  // by first row
  for (std::size_t column = 1; column < orders.columns(); ++column) {
    if (orders.column(column).record != Record::order || !orders.has(column)) continue;
    for (const std::uint32_t first : rows.first_rows()) {
      sources[first] = rows.row_with(first, column);
      for (std::uint32_t row = first; row != kNone && marked[sources[first]]; row = rows.next(row)) {
        if (!marked[row] && !orders.cell(row, column).empty()) sources[first] = row;
      }
    }
    orders.rewrite(column, [&](std::uint32_t row) {
      return orders.cell(orders.cell(row, column).empty() ? sources[rows.first_of(row)] : row, column);
    });
  }
  return orders.keep_rows(reason, [&marked](std::uint32_t row) { return !marked[row]; });
}

}  // namespace domsolve

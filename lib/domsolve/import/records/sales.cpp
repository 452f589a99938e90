#include "domsolve/import/records/sales.hpp"

#include "domsolve/builder/id_table.hpp"
#include "domsolve/import/records/orders.hpp"
#include "domsolve/import/tables/values.hpp"

namespace domsolve {

void settle_sales(Table& sales, const TableOptions& options, const ReadContext& context) {
  const std::size_t quantity = sales.index("quantity");
  find_prices(sales);
  sales.keep_rows("of returns, or of no units", [&](std::uint32_t row) { return sales.number(row, quantity) > 0.0; });
  settle_dates(sales, sales.index("date"), options, context);
}

void add_sales_as_orders(Tables& tables) {
  const Table& sales = tables[TableKind::sales];
  Table& orders = tables[TableKind::orders];
  Table& lanes = tables[TableKind::lanes];
  if (sales.rows() == 0) return;
  IdTable ids;
  for (std::uint32_t row = 0; row < orders.rows(); ++row) ids.add(orders.cell(row, 0));
  std::uint64_t number = 0;
  for (std::uint32_t row = 0; row < sales.rows(); ++row) {
    std::string id;
    do id = "walk-in " + std::to_string(++number);
    while (ids.find(id) != kNone);
    orders.add_implied_row(sales, row);
    orders.add_cell("order", id);
    orders.add_cell("tags", "walk-in");
    orders.add_cell("placed", sales.cell(row, sales.index("date")));
    for (const std::string_view name : {"item", "quantity", "price"})
      orders.add_cell(name, sales.cell(row, sales.index(name)));
    lanes.add_implied_row(sales, row);
    lanes.add_cell("order", id);
    lanes.add_cell("store", sales.cell(row, sales.index("store")));
  }
}

}  // namespace domsolve

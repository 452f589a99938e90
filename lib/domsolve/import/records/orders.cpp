#include "domsolve/import/records/orders.hpp"

#include <algorithm>
#include <unordered_map>

#include "domsolve/import/records/order_rows.hpp"
#include "domsolve/import/tables/values.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// A configurable product's part repeats its row, whereas a bundle's parts are what there is to ship.
void drop_doubles_of_parents(Table& orders) {
  const std::size_t parent = orders.index("parent");
  if (!orders.has(parent)) return;
  const std::size_t line = orders.index("line");
  const std::size_t item = orders.index("item");
  std::unordered_map<std::string_view, std::uint32_t> rows;
  for (std::uint32_t row = 0; row < orders.rows(); ++row) rows.emplace(orders.cell(row, line), row);
  rows.erase("");
  std::vector<bool> marked(orders.rows());
  for (std::uint32_t row = 0; row < orders.rows(); ++row) {
    const auto above = rows.find(orders.cell(row, parent));
    if (above == rows.end() || orders.cell(above->second, 0) != orders.cell(row, 0)) continue;
    marked[orders.cell(above->second, item) == orders.cell(row, item) ? row : above->second] = true;
  }
  drop_lines(orders, marked);
}

void find_prices(Table& orders) {
  const std::size_t total = orders.index("line_total");
  if (!orders.has(total)) return;
  const std::size_t price = orders.index("price");
  const std::size_t quantity = orders.index("quantity");
  orders.rewrite(price, [&](std::uint32_t row) {
    const double units = orders.number(row, quantity).value_or(0);
    const std::optional<double> amount = orders.number(row, total);
    return orders.cell(row, price).empty() && amount && units > 0 ? format_decimal(*amount / units)
                                                                  : std::string(orders.cell(row, price));
  });
}

// Beside "2" and "Box", a "Stock Qty" of 24 is the same line in pieces. Beside "Each" it might be the stock on hand.
void find_conversion_factors(Table& orders) {
  const std::size_t in_pieces = orders.index("stock_quantity");
  if (!orders.has(in_pieces)) return;
  const std::size_t factor = orders.index("conversion_factor");
  const std::size_t quantity = orders.index("quantity");
  const std::size_t unit = orders.index("unit");
  orders.rewrite(factor, [&](std::uint32_t row) {
    const double packs = orders.number(row, quantity).value_or(0);
    const double pieces = orders.number(row, in_pieces).value_or(0);
    const bool tells = orders.cell(row, factor).empty() && packs > 0 && pieces > 0 && is_pack(orders.cell(row, unit));
    return tells ? format_exact(pieces / packs) : std::string(orders.cell(row, factor));
  });
}

void find_open_quantities(Table& orders, Findings& findings) {
  const std::size_t quantity = orders.index("quantity");
  const std::size_t open = orders.index("open_quantity");
  const std::array done{orders.index("shipped_quantity"), orders.index("cancelled_quantity"),
                        orders.index("refunded_quantity")};
  const bool is_known = orders.parts()[0].layout != nullptr;
  std::vector<bool> marked(orders.rows());
  orders.rewrite(quantity, [&](std::uint32_t row) {
    const double ordered = orders.number(row, quantity).value_or(0);
    double left = ordered;
    for (const std::size_t column : done) left -= std::abs(orders.number(row, column).value_or(0));
    left = orders.number(row, open).value_or(left);
    // Elsewhere a line of no units is odd, and the builder warns of it.
    marked[row] = left < 1e-9 && (ordered > 0 || (is_known && ordered == 0));
    return left == ordered ? std::string(orders.cell(row, quantity)) : format_significant(left);
  });
  if (const std::uint32_t dropped = drop_lines(orders, marked)) {
    findings.note(orders.parts()[0].file + ": " + count_of(dropped, "line") + " with nothing left to ship");
  }
}

void convert_to_pieces(Table& orders) {
  const std::size_t factor = orders.index("conversion_factor");
  if (!orders.has(factor)) return;
  std::vector<double> pieces;
  for (std::uint32_t row = 0; row < orders.rows(); ++row) {
    if (pieces.emplace_back(orders.number(row, factor).value_or(1)) <= 0) {
      throw InputError(orders.shown(row, factor) + " must be above 0");
    }
  }
  convert_lines(orders, pieces);
}

// For each order's first row, the least of its rows that had a date. Lines may each have their own.
std::vector<std::optional<double>> earliest(const Table& orders, const OrderRows& rows, std::size_t column,
                                            const std::vector<bool>& dated) {
  std::vector<std::optional<double>> days(orders.rows());
  for (std::uint32_t row = 0; row < orders.rows(); ++row) {
    const std::optional<double> day = dated[row] ? orders.number(row, column) : std::nullopt;
    std::optional<double>& least = days[rows.first_of(row)];
    if (day) least = std::min(*day, least.value_or(*day));
  }
  return days;
}

void count_days_to_promises(Table& orders, const TableOptions& options, const ReadContext& context) {
  const std::size_t column = orders.index("max_days");
  if (!orders.has(column)) return;
  const std::vector<bool> dated = settle_dates(orders, column, options, context);
  if (std::ranges::count(dated, true) == 0) return;
  const OrderRows rows(orders);
  const std::vector<std::optional<double>> days = earliest(orders, rows, column, dated);
  const std::size_t penalty = orders.index("late_penalty");
  orders.rewrite(column, [&](std::uint32_t row) {
    const std::optional<double>& left = days[rows.first_of(row)];
    if (!left) return std::string(orders.cell(row, column));
    if (rows.first_of(row) != row) return std::string();
    if (*left >= 0) return format_exact(*left);
    // As a hard limit it would keep the order from ever shipping.
    if (!rows.value(row, penalty).empty()) return std::string("0");
    context.findings.warn("order whose promised date has passed, planned without max_days",
                          [&] { return orders.place(row) + ' ' + in_quotes(orders.cell(row, 0)); });
    return std::string();
  });
}

void rank_by_age(Table& orders, const TableOptions& options, const ReadContext& context) {
  const std::size_t date = orders.index("ordered_on");
  const std::size_t priority = orders.index("priority");
  const std::vector<bool> dated = settle_dates(orders, date, options, context);
  if (orders.has(priority)) {
    context.findings.warn("column of priorities, replaced by the orders' ages as --oldest-first says",
                          [&] { return orders.parts()[0].file; });
  }
  const OrderRows rows(orders);
  const std::vector<std::optional<double>> days = earliest(orders, rows, date, dated);
  orders.rewrite(priority, [&](std::uint32_t row) {
    if (rows.first_of(row) != row) return std::string();
    if (days[row].value_or(1) <= 0) return format_exact(1 - days[row].value_or(0));
    context.findings.warn("order with no date or one after today, taken to be of today",
                          [&] { return orders.place(row, date); });
    return std::string();
  });
}

}  // namespace

void drop_rows_without_items(Table& orders, Findings& findings) {
  const std::size_t item = orders.index("item");
  const std::size_t quantity = orders.index("quantity");
  std::vector<bool> marked(orders.rows());
  for (std::uint32_t row = 0; row < orders.rows(); ++row) {
    marked[row] = orders.cell(row, item).empty();
    if (marked[row] && orders.cell(row, quantity).find_first_of("123456789") != std::string_view::npos) {
      findings.warn("line with no item, left out", [&] { return orders.place(row); });
    }
  }
  drop_lines(orders, marked);
}

void convert_lines(Table& orders, const std::vector<double>& pieces) {
  for (std::uint32_t row = 0; row < orders.rows(); ++row) orders.rescale(row, pieces[row]);
  for (const bool is_price : {false, true}) {
    const std::size_t column = orders.index(is_price ? "price" : "quantity");
    orders.rewrite(column, [&](std::uint32_t row) {
      const std::optional<double> value = pieces[row] == 1 ? std::nullopt : orders.number(row, column);
      if (!value) return std::string(orders.cell(row, column));
      return format_significant(is_price ? *value / pieces[row] : *value * pieces[row]);
    });
  }
}

void settle_orders(Table& orders, const TableOptions& options, const ReadContext& context) {
  drop_doubles_of_parents(orders);
  find_prices(orders);
  find_conversion_factors(orders);
  find_open_quantities(orders, context.findings);
  convert_to_pieces(orders);
  count_days_to_promises(orders, options, context);
  if (context.needs.has(Need::ages)) rank_by_age(orders, options, context);
}

void warn_of_orders_in_several_files(const Table& orders, const std::vector<std::uint32_t>& file_starts,
                                     Findings& findings) {
  if (file_starts.size() < 2) return;
  const OrderRows rows(orders);
  for (const std::uint32_t first : rows.first_rows()) {
    const auto next_file = std::ranges::upper_bound(file_starts, first);
    if (next_file == file_starts.end()) return;
    std::uint32_t row = first;
    while (row < *next_file) row = rows.next(row);
    if (row == kNone) continue;
    findings.warn("order that is in several files, so it has the lines of them all", [&] {
      return in_quotes(orders.cell(first, 0)) + " in " + orders.place(first) + " and " + orders.place(row);
    });
  }
}

}  // namespace domsolve

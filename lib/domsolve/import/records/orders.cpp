#include "domsolve/import/records/orders.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/records/order_rows.hpp"
#include "domsolve/import/tables/values.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::array<std::string_view, 3> kDoneColumns{"shipped_quantity", "cancelled_quantity", "refunded_quantity"};

// For each row, that of the product that it is a part of, or kNone. Without ids, a configurable's part follows it.
std::vector<std::uint32_t> parents_of(const Table& orders) {
  const std::size_t parent = orders.index("parent");
  const std::size_t line = orders.index("line");
  const std::size_t kind = orders.index("kind");
  std::unordered_map<std::string_view, std::uint32_t> rows;
  for (std::uint32_t row = 0; row < orders.rows(); ++row) rows.emplace(orders.cell(row, line), row);
  rows.erase("");
  std::vector<std::uint32_t> parents(orders.rows(), kNone);
  for (std::uint32_t row = 0; row < orders.rows(); ++row) {
    const auto above = rows.find(orders.cell(row, parent));
    const bool follows = row > 0 && !orders.is_in_file(row, parent) && orders.cell(row - 1, kind) == "configurable" &&
                         orders.cell(row, kind) != "configurable";
    const std::uint32_t found = above != rows.end() ? above->second : follows ? row - 1 : kNone;
    if (found != kNone && found != row && orders.cell(found, 0) == orders.cell(row, 0)) parents[row] = found;
  }
  return parents;
}

// Magento counts what has shipped on the product's row or on its parts', as it was set up to ship.
void share_what_is_done(Table& orders, const std::vector<std::uint32_t>& parents) {
  const std::size_t quantity = orders.index("quantity");
  for (const std::string_view name : kDoneColumns) {
    const std::size_t column = orders.index(name);
    if (!orders.has(column)) continue;
    std::vector<double> shares(orders.rows());
    for (std::uint32_t row = 0; row < orders.rows(); ++row) {
      const double ordered = orders.number(row, quantity).value_or(0);
      shares[row] = ordered > 0 ? std::abs(orders.number(row, column).value_or(0)) / ordered : 0;
    }
    const std::vector<double> own = shares;
    for (std::uint32_t row = 0; row < orders.rows(); ++row) {
      if (parents[row] == kNone) continue;
      shares[row] = std::max(own[row], own[parents[row]]);
      shares[parents[row]] = shares[row];
    }
    orders.rewrite(column, [&](std::uint32_t row) {
      return shares[row] == own[row] ? std::string(orders.cell(row, column))
                                     : format_significant(shares[row] * orders.number(row, quantity).value_or(0));
    });
  }
}

// A configurable product's part repeats its row, whereas a bundle's parts are what there is to ship.
void drop_doubles_of_parents(Table& orders, Findings& findings) {
  const std::size_t parent = orders.index("parent");
  const std::size_t kind = orders.index("kind");
  if (!orders.has(parent) && !orders.has(kind)) return;
  const std::size_t item = orders.index("item");
  const std::vector<std::uint32_t> parents = parents_of(orders);
  share_what_is_done(orders, parents);
  std::vector<bool> marked(orders.rows());
  for (std::uint32_t row = 0; row < orders.rows(); ++row) {
    if (parents[row] != kNone)
      marked[orders.cell(parents[row], item) == orders.cell(row, item) ? row : parents[row]] = true;
    if (orders.is_in_file(row, parent) || orders.cell(row, kind) != "bundle") continue;
    marked[row] = true;
    const auto is_begun = [&](std::string_view name) {
      return orders.number(row, orders.index(name)).value_or(0) != 0;
    };
    if (std::ranges::none_of(kDoneColumns, is_begun)) continue;
    findings.warn(
        "bundle of which some has shipped or is cancelled, though its parts may not show it; export item_id and "
        "parent_item_id too",
        [&] { return orders.shown(row, item); });
  }
  drop_lines(orders, "that repeat a product or its parts", marked);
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
    const bool is_sure = orders.part_of(row).layout != nullptr || is_pack(orders.cell(row, unit));
    const bool tells = orders.cell(row, factor).empty() && packs > 0 && pieces > 0 && is_sure;
    return tells ? format_exact(pieces / packs) : std::string(orders.cell(row, factor));
  });
}

void warn_of_partial_lines(const Table& orders, Findings& findings) {
  const std::size_t progress = orders.index("progress");
  if (!orders.has(progress) || orders.has("shipped_quantity")) return;
  const OrderRows rows(orders);
  const std::size_t quantity = orders.index("quantity");
  for (std::uint32_t row = 0; row < orders.rows(); ++row) {
    if (!(orders.number(row, quantity) > 1.0) ||
        !contains(fold_case(rows.value(rows.first_of(row), progress)), "partial"))
      continue;
    findings.warn(
        "line of a partly fulfilled order, planned in full since the export does not say how much of it has shipped",
        [&] { return orders.place(row); });
  }
}

// With `keeps_past`, what has shipped stays in the quantity, and open_quantity is the rest.
void find_open_quantities(Table& orders, bool keeps_past) {
  const std::size_t quantity = orders.index("quantity");
  const std::size_t open = orders.index("open_quantity");
  const std::array done{orders.index(kDoneColumns[0]), orders.index(kDoneColumns[1]), orders.index(kDoneColumns[2])};
  const bool is_known = orders.parts()[0].layout != nullptr;
  std::vector<bool> marked(orders.rows());
  std::vector<double> opens(orders.rows());
  orders.rewrite(quantity, [&](std::uint32_t row) {
    const double ordered = orders.number(row, quantity).value_or(0);
    double left = ordered;
    for (const std::size_t column : done) left -= std::abs(orders.number(row, column).value_or(0));
    opens[row] = orders.number(row, open).value_or(left);
    const double shipped = std::abs(orders.number(row, done[0]).value_or(0));
    left = !keeps_past ? opens[row] : ordered > 0 ? std::max(left, 0.0) + shipped : left;
    // Elsewhere a line of no units is odd, and the builder warns of it.
    marked[row] = left < 1e-9 && (ordered > 0 || (is_known && ordered == 0));
    return left == ordered ? std::string(orders.cell(row, quantity)) : format_significant(left);
  });
  orders.rewrite(open,
                 [&](std::uint32_t row) { return keeps_past ? format_significant(std::max(0.0, opens[row])) : ""; });
  drop_lines(orders, "with nothing left to ship", marked);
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

// In a batch of history, a promise counts from the day on which its order came in.
void count_days_to_promises(Table& orders, const TableOptions& options, const ReadContext& context) {
  const std::size_t column = orders.index("max_days");
  if (!orders.has(column)) return;
  const std::vector<bool> dated = settle_dates(orders, column, options, context);
  if (std::ranges::count(dated, true) == 0) return;
  const OrderRows rows(orders);
  std::vector<std::optional<double>> days = earliest(orders, rows, column, dated);
  const std::size_t placed = orders.index("placed");
  for (const std::uint32_t first : rows.first_rows()) {
    if (days[first] && context.needs.has(Need::past))
      *days[first] -= orders.number(rows.row_with(first, placed), placed).value_or(0);
  }
  orders.rewrite(column, [&](std::uint32_t row) {
    const std::optional<double>& left = days[rows.first_of(row)];
    if (!left) return std::string(orders.cell(row, column));
    return rows.first_of(row) == row ? format_exact(std::max(0.0, *left)) : "";
  });
  orders.rewrite(orders.index("promise"), [&](std::uint32_t row) {
    return !days[row] ? "" : *days[row] < 0 ? "passed" : "open";
  });
}

void use_order_dates(Table& orders, bool oldest_first, const TableOptions& options, const ReadContext& context) {
  const std::size_t placed = orders.index("placed");
  if (orders.has(placed)) settle_dates(orders, placed, options, context);
  if (!context.needs.has(Need::ages)) return;
  const std::size_t date = orders.has(placed) ? placed : orders.index("ordered_on");
  const std::size_t priority = orders.index("priority");
  const std::vector<bool> dated =
      date == placed ? std::vector(orders.rows(), true) : settle_dates(orders, date, options, context);
  const OrderRows rows(orders);
  const std::vector<std::optional<double>> days = earliest(orders, rows, date, dated);
  for (const std::uint32_t first : rows.first_rows()) {
    if (days[first] && (*days[first] <= 0 || context.needs.has(Need::past))) continue;
    context.findings.warn("order with no date or one after today, taken to be of today",
                          [&] { return orders.place(first, date); });
  }
  if (context.needs.has(Need::past)) {
    orders.rewrite(placed, [&](std::uint32_t row) {
      return rows.first_of(row) == row ? format_decimal(days[row].value_or(0)) : "";
    });
  }
  if (!oldest_first) return;
  if (orders.has(priority)) {
    context.findings.warn("column of priorities, replaced by the orders' ages as --oldest-first says",
                          [&] { return orders.parts()[0].file; });
  }
  orders.rewrite(priority, [&](std::uint32_t row) {
    return days[row].value_or(1) <= 0 ? format_exact(1 - days[row].value_or(0)) : "";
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
  drop_lines(orders, "with no item", marked);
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

void convert_lines(Table& orders, const std::vector<double>& pieces) {
  for (std::uint32_t row = 0; row < orders.rows(); ++row) orders.rescale(row, pieces[row]);
  for (const std::string_view name : {"quantity", "open_quantity", "price"}) {
    const std::size_t column = orders.index(name);
    const bool is_price = name == "price";
    orders.rewrite(column, [&](std::uint32_t row) {
      const std::optional<double> value = pieces[row] == 1 ? std::nullopt : orders.number(row, column);
      if (!value) return std::string(orders.cell(row, column));
      return format_significant(is_price ? *value / pieces[row] : *value * pieces[row]);
    });
  }
}

void settle_orders(Table& orders, bool oldest_first, const TableOptions& options, const ReadContext& context) {
  const bool keeps_past = context.needs.has(Need::past);
  drop_doubles_of_parents(orders, context.findings);
  find_prices(orders);
  find_conversion_factors(orders);
  if (!keeps_past) warn_of_partial_lines(orders, context.findings);
  find_open_quantities(orders, keeps_past);
  convert_to_pieces(orders);
  use_order_dates(orders, oldest_first, options, context);
  count_days_to_promises(orders, options, context);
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

#include "domsolve/import/records/stock.hpp"

#include <algorithm>
#include <unordered_map>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/tables/values.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

std::string column_named(const Table& table, std::size_t column) {
  return table.parts()[0].file + ", column " + in_quotes(table.parts()[0].fields[column].header);
}

void warn_of_book_value(const Table& inventory, Findings& findings) {
  const std::size_t cost = inventory.index("unit_cost");
  if (!inventory.has(cost) || inventory.is_stated(cost)) return;
  findings.warn(
      "column that may be the stock's book value, but is added to the cost of shipping each unit; leave it out with "
      "--column inventory.unit_cost= or confirm it by naming it there",
      [&] { return column_named(inventory, cost); });
}

void find_free_quantities(Table& inventory) {
  const std::size_t quantity = inventory.index("quantity");
  const std::size_t unavailable = inventory.index("unavailable");
  const std::size_t factor = inventory.index("conversion_factor");
  const bool is_net = contains(header_word(inventory.parts()[0].fields[quantity].header), "available");
  if (is_net && !inventory.is_stated(unavailable)) inventory.clear(unavailable);
  if (!inventory.has(unavailable) && !inventory.has(factor)) return;
  inventory.rewrite(quantity, [&](std::uint32_t row) {
    const double pieces = inventory.number(row, factor).value_or(1);
    if (pieces <= 0) throw InputError(inventory.shown(row, factor) + " must be above 0");
    const double units = inventory.number(row, quantity).value_or(0) - inventory.number(row, unavailable).value_or(0);
    return format_significant(units * pieces, 15);
  });
}

void empty_expired_rows(Table& inventory, int horizon_days, const TableOptions& options, const ReadContext& context) {
  const std::size_t expiry = inventory.index("expires_on");
  if (!inventory.has(expiry)) return;
  // Few such dates are so near that the order of day and month matters, so only those are in doubt.
  std::optional<DateOrder> order = options.date_order;
  for (std::uint32_t row = 0; row < inventory.rows() && !order; ++row) {
    const WrittenDate date(inventory.cell(row, expiry));
    if (date.day_first.has_value() != date.month_first.has_value()) {
      order = date.day_first ? DateOrder::day_first : DateOrder::month_first;
    }
  }
  const auto is_past = [&](std::optional<Date> date) { return date && *date < context.today; };
  const std::size_t quantity = inventory.index("quantity");
  inventory.rewrite(quantity, [&](std::uint32_t row) -> std::string_view {
    const WrittenDate date(inventory.cell(row, expiry));
    const std::optional<Date> expires = date.read_in(order.value_or(DateOrder::day_first));
    const auto example = [&] { return inventory.shown(row, expiry); };
    if (!inventory.cell(row, expiry).empty() &&
        (!expires || (!order && is_past(expires) != is_past(date.month_first)))) {
      context.findings.warn("expiry date that cannot be read for sure, so the stock is kept; --dates may settle it",
                            example);
    } else if (is_past(expires)) {
      context.findings.warn("stock that has expired, left out", example);
      return "0";
    } else if (expires && *expires < context.today + horizon_days) {
      context.findings.warn("stock that expires within the horizon, and may be planned to leave after that", example);
    }
    return inventory.cell(row, quantity);
  });
}

// Where a row has both, its date is that of what is incoming, and the rest is there now.
void give_incoming_its_own_rows(Table& inventory) {
  const std::size_t incoming = inventory.index("incoming");
  const std::size_t day = inventory.index("day");
  std::vector<std::uint32_t> rows;
  std::vector<bool> arrives;
  for (std::uint32_t row = 0; row < inventory.rows(); ++row) {
    const bool has_arrival = inventory.number(row, incoming) > 0.0 && !inventory.cell(row, day).empty();
    rows.insert(rows.end(), has_arrival ? 2 : 1, row);
    arrives.push_back(false);
    if (has_arrival) arrives.push_back(true);
  }
  inventory.select(rows);
  const std::size_t quantity = inventory.index("quantity");
  const std::size_t factor = inventory.index("conversion_factor");
  inventory.rewrite(quantity, [&](std::uint32_t row) {
    if (!arrives[row]) return std::string(inventory.cell(row, quantity));
    return format_significant(inventory.number(row, incoming).value_or(0) * inventory.number(row, factor).value_or(1),
                              15);
  });
  inventory.rewrite(day, [&](std::uint32_t row) { return arrives[row] ? inventory.cell(row, day) : ""; });
  for (const std::string_view name : {"safety_stock", "keep", "keep_units", "keep_penalty"}) {
    const std::size_t column = inventory.index(name);
    inventory.rewrite(column, [&](std::uint32_t row) { return arrives[row] ? "" : inventory.cell(row, column); });
  }
}

void count_days_to_arrivals(Table& inventory, bool has_horizon, const TableOptions& options,
                            const ReadContext& context) {
  const std::size_t day = inventory.index("day");
  const std::size_t quantity = inventory.index("quantity");
  if (!inventory.has(day)) return;
  const TablePart& part = inventory.parts()[0];
  if (!part.fields[inventory.index("incoming")].header.empty()) {
    for (std::uint32_t row = 0; row < inventory.rows() && has_horizon; ++row) {
      if (!(inventory.number(row, inventory.index("incoming")) > 0.0) || !inventory.cell(row, day).empty()) continue;
      context.findings.warn("incoming stock with no date, left out", [&] { return inventory.place(row); });
    }
    give_incoming_its_own_rows(inventory);
  } else if (contains(header_word(part.fields[quantity].header), "onhand") && !inventory.is_stated(day)) {
    context.findings.warn(
        "column of dates beside stock on hand, not used; name what arrives then with --column "
        "inventory.incoming=HEADER",
        [&] { return column_named(inventory, day); });
    return inventory.clear(day);
  }
  const std::vector<bool> dated = settle_dates(inventory, day, options, context);
  const auto is_later = [&](std::uint32_t row) { return inventory.number(row, day) > 0.0; };
  if (!has_horizon) {
    // The row stays, so that its item is out of stock rather than unknown.
    inventory.rewrite(quantity, [&](std::uint32_t row) -> std::string_view {
      if (!is_later(row)) return inventory.cell(row, quantity);
      context.findings.warn("stock that arrives later, left out for want of --horizon",
                            [&] { return inventory.place(row); });
      return "0";
    });
  }
  inventory.rewrite(day, [&](std::uint32_t row) -> std::string_view {
    const bool is_past = inventory.number(row, day) < 0.0;
    if (is_past && !dated[row]) return inventory.cell(row, day);
    if (is_past) {
      context.findings.warn("stock that was due before today, taken to have arrived",
                            [&] { return inventory.place(row); });
    }
    return has_horizon && is_later(row) ? inventory.cell(row, day) : "";
  });
}

// A list of products has one figure for each, though it may list a product once for each language or category.
void drop_repeated_products(Table& inventory, Findings& findings) {
  const Layout* layout = inventory.parts()[0].layout;
  if (layout == nullptr || !layout->one_row_each) return;
  const std::array columns{inventory.index("store"), inventory.index("item"), inventory.index("product"),
                           inventory.index("title")};
  const std::size_t quantity = inventory.index("quantity");
  std::unordered_map<std::string, std::uint32_t> first_rows;
  inventory.keep_rows("of products that are listed again", [&](std::uint32_t row) {
    std::string key;
    for (const std::size_t column : columns) (key += inventory.cell(row, column)) += '\n';
    const std::uint32_t first = first_rows.emplace(key, row).first->second;
    if (first == row || inventory.number(first, quantity) == inventory.number(row, quantity)) return first == row;
    findings.warn("product that is listed again with another quantity, and the two are added",
                  [&] { return inventory.shown(row, columns[1]); });
    return true;
  });
}

}  // namespace

void mark_uncounted_stock(Table& inventory) {
  const std::size_t counted = inventory.index("counted");
  const std::size_t quantity = inventory.index("quantity");
  const std::size_t item = inventory.index("item");
  if (inventory.rows() == 0 || !inventory.is_in_file(0, counted)) return;
  // WooCommerce says it all in the column of quantities.
  const bool is_quantity = inventory.field(0, counted).positions == inventory.field(0, quantity).positions;
  inventory.rewrite(counted, [&](std::uint32_t row) -> std::string_view {
    const std::string_view cell = inventory.cell(row, counted);
    if (is_quantity) return cell.empty() ? "no" : cell == "parent" ? cell : "";
    const bool is_variant = !inventory.cell(row, item).empty() || !inventory.cell(row, quantity).empty();
    return is_variant && (cell.empty() || read_boolean(cell) == false) ? "no" : "";
  });
  inventory.rewrite(quantity, [&](std::uint32_t row) {
    return inventory.cell(row, counted).empty() ? inventory.cell(row, quantity) : "0";
  });
}

void settle_stock(Table& inventory, std::optional<int> horizon_days, const TableOptions& options,
                  const ReadContext& context) {
  warn_of_book_value(inventory, context.findings);
  drop_repeated_products(inventory, context.findings);
  find_free_quantities(inventory);
  empty_expired_rows(inventory, horizon_days.value_or(0), options, context);
  count_days_to_arrivals(inventory, horizon_days.has_value(), options, context);
}

}  // namespace domsolve

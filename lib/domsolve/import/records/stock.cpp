#include "domsolve/import/records/stock.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/records/orders.hpp"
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

void empty_expired_rows(Table& inventory, const TableOptions& options, const ReadContext& context) {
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
  const std::size_t safety = inventory.index("safety_stock");
  inventory.rewrite(quantity, [&](std::uint32_t row) {
    if (!arrives[row]) return std::string(inventory.cell(row, quantity));
    return format_significant(inventory.number(row, incoming).value_or(0) * inventory.number(row, factor).value_or(1),
                              15);
  });
  inventory.rewrite(day, [&](std::uint32_t row) { return arrives[row] ? inventory.cell(row, day) : ""; });
  inventory.rewrite(safety, [&](std::uint32_t row) { return arrives[row] ? "" : inventory.cell(row, safety); });
}

void count_days_to_arrivals(Table& inventory, bool has_horizon, const TableOptions& options,
                            const ReadContext& context) {
  const std::size_t day = inventory.index("day");
  const std::size_t quantity = inventory.index("quantity");
  if (!inventory.has(day)) return;
  const TablePart& part = inventory.parts()[0];
  if (!part.fields[inventory.index("incoming")].header.empty()) {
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

// The longest run of the path's parts that is a store, or else the path.
std::string_view store_in_path(std::string_view path, const std::unordered_set<std::string>& stores) {
  constexpr std::string_view kSeparators = "/\\>:";
  constexpr std::size_t kMaxPathBytes = 200;
  if (path.find_first_of(kSeparators) == std::string_view::npos || path.size() > kMaxPathBytes) return path;
  for (std::string_view rest = path; !rest.empty();) {
    for (std::size_t end = rest.size(); end != std::string_view::npos && end > 0;
         end = rest.find_last_of(kSeparators, end - 1)) {
      if (stores.contains(fold_case(trim(rest.substr(0, end))))) return trim(rest.substr(0, end));
    }
    rest.remove_prefix(std::min(rest.find_first_of(kSeparators), rest.size() - 1) + 1);
  }
  return path;
}

}  // namespace

void settle_stock(Table& inventory, bool has_horizon, const TableOptions& options, const ReadContext& context) {
  warn_of_book_value(inventory, context.findings);
  find_free_quantities(inventory);
  empty_expired_rows(inventory, options, context);
  count_days_to_arrivals(inventory, has_horizon, options, context);
}

void gather_bins(Table& inventory, const ReadContext& context) {
  std::unordered_set<std::string> stores;
  for (const std::string& id : context.store_ids) stores.insert(fold_case(id));
  const std::size_t store = inventory.index("store");
  std::uint32_t moved = 0;
  std::string example;
  inventory.rewrite(store, [&](std::uint32_t row) {
    const std::string_view path = inventory.cell(row, store);
    const std::string_view id = store_in_path(path, stores);
    if (id.size() != path.size() && moved++ == 0) example = in_quotes(path) + " in " + in_quotes(id);
    return id;
  });
  if (moved > 0) context.findings.note(count_of(moved, "row") + " of stock in a store's bins, such as " + example);
}

void restore_ordered_units(Table& inventory, const Table& orders, Findings& findings) {
  const auto is_net = [](const TablePart& part) { return part.layout != nullptr && part.layout->net_of_orders; };
  if (std::ranges::none_of(inventory.parts(), is_net)) return;
  struct Holding {
    std::uint32_t row = 0;
    std::uint32_t rows = 0;
  };
  std::unordered_map<std::string_view, Holding> holdings;
  const std::size_t item = inventory.index("item");
  for (std::uint32_t row = 0; row < inventory.rows(); ++row) {
    if (is_net(inventory.part_of(row)))
      ++holdings.try_emplace(inventory.cell(row, item), Holding{row}).first->second.rows;
  }
  const std::size_t ordered_item = orders.index("item");
  const std::size_t ordered = orders.index("quantity");
  std::vector<double> added(inventory.rows());
  double total = 0;
  std::uint32_t row_in_doubt = kNone;
  for (std::uint32_t line = 0; line < orders.rows(); ++line) {
    const auto found = holdings.find(orders.cell(line, ordered_item));
    if (found == holdings.end()) continue;
    const auto [row, rows] = found->second;
    const Layout* layout = orders.part_of(line).layout;
    // Neither file tells which of several stores an order was taken from.
    if (rows == 1 && layout != nullptr && layout->system() == inventory.part_of(row).layout->system()) {
      const double units = std::max(0.0, orders.number(line, ordered).value_or(0));
      added[row] += units;
      total += units;
    } else {
      row_in_doubt = row;
    }
  }
  if (row_in_doubt != kNone) {
    findings.warn(
        "stock from which the shop has already taken its open orders, so planning them counts them twice; export the "
        "stock on hand instead",
        [&] { return inventory.part_of(row_in_doubt).file; });
  }
  if (total == 0) return;
  const std::size_t quantity = inventory.index("quantity");
  inventory.rewrite(quantity, [&](std::uint32_t row) {
    return format_significant(inventory.number(row, quantity).value_or(0) + added[row], 15);
  });
  findings.note("the " + format_decimal(total) +
                " units of the open orders are put back into the stock that they were taken from");
}

void match_units(Table& orders, const Table& inventory, Findings& findings) {
  const std::size_t unit = orders.index("unit");
  if (!orders.has(unit)) return;
  std::unordered_map<std::string_view, std::string_view> stock_units;
  const std::size_t stocked_item = inventory.index("item");
  const std::size_t stock_unit = inventory.index("unit");
  const std::size_t stock_factor = inventory.index("conversion_factor");
  for (std::uint32_t row = 0; row < inventory.rows(); ++row) {
    const bool converted = !inventory.cell(row, stock_factor).empty();
    stock_units.emplace(inventory.cell(row, stocked_item), converted ? "" : inventory.cell(row, stock_unit));
  }
  const std::size_t item = orders.index("item");
  const std::size_t factor = orders.index("conversion_factor");
  std::vector<double> ratios(orders.rows(), 1);
  for (std::uint32_t row = 0; row < orders.rows(); ++row) {
    const auto stocked = stock_units.find(orders.cell(row, item));
    const std::string_view sold_in = orders.cell(row, unit);
    if (sold_in.empty() || stocked == stock_units.end() || stocked->second == sold_in ||
        !orders.cell(row, factor).empty())
      continue;
    const std::optional<double> sold = pieces_in(sold_in);
    const std::optional<double> kept = stocked->second.empty() ? std::nullopt : pieces_in(stocked->second);
    if (sold && kept) {
      ratios[row] = *sold / *kept;
    } else if (stocked->second.empty() ? is_pack(sold_in) : header_word(sold_in) != header_word(stocked->second)) {
      findings.warn(
          "line in a unit that may not be the stock's, not converted; name the pieces in one with --column "
          "orders.conversion_factor=HEADER",
          [&] { return orders.shown(row, unit); });
    }
  }
  convert_lines(orders, ratios);
}

}  // namespace domsolve

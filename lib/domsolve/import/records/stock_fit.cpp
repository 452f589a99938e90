#include "domsolve/import/records/stock_fit.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/records/kits.hpp"
#include "domsolve/import/records/orders.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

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

bool is_not_for_sale(std::string_view place) {
  return contains(header_word(place), "goodsin") ||
         has_word(place, "input receiving quality quarantine scrap damaged rejects rejected returns transit blocked");
}

// The units of an item that one line wants, with its kit taken apart.
struct Demand {
  std::string_view item;
  double units = 0;
  double open_units = 0;  // the others are history
  const Layout* layout = nullptr;
};

std::vector<Demand> demands_of(const Table& orders, const Table& kits) {
  const KitRows kit_rows(kits);
  const std::size_t item = orders.index("item");
  const std::size_t quantity = orders.index("quantity");
  const std::size_t open = orders.index("open_quantity");
  std::vector<Demand> demands;
  for (std::uint32_t row = 0; row < orders.rows(); ++row) {
    const double units = std::max(0.0, orders.number(row, quantity).value_or(0));
    const Demand line{orders.cell(row, item), units, orders.number(row, open).value_or(units),
                      orders.part_of(row).layout};
    const std::span<const std::uint32_t> parts = kit_rows.of(line.item);
    if (parts.empty()) demands.push_back(line);
    for (const std::uint32_t part : parts) {
      const double each = kits.number(part, kits.index("quantity")).value_or(0);
      demands.push_back({kits.cell(part, kits.index("item")), line.units * each, line.open_units * each, line.layout});
    }
  }
  return demands;
}

void restore_ordered_units(Table& inventory, const std::vector<Demand>& demands, Findings& findings) {
  const auto is_net = [](const TablePart& part) { return part.layout != nullptr && part.layout->net_of_orders; };
  if (std::ranges::none_of(inventory.parts(), is_net)) return;
  struct Holding {
    std::uint32_t row = 0;
    std::uint32_t rows = 0;
  };
  std::unordered_map<std::string_view, Holding> holdings;
  const std::size_t item = inventory.index("item");
  const std::size_t counted = inventory.index("counted");
  for (std::uint32_t row = 0; row < inventory.rows(); ++row) {
    if (is_net(inventory.part_of(row)) && inventory.cell(row, counted).empty())
      ++holdings.try_emplace(inventory.cell(row, item), Holding{row}).first->second.rows;
  }
  std::vector<double> added(inventory.rows());
  double total = 0;
  std::uint32_t row_in_doubt = kNone;
  for (const Demand& line : demands) {
    const auto found = holdings.find(line.item);
    if (found == holdings.end() || line.open_units <= 0) continue;
    const auto [row, rows] = found->second;
    const Layout* layout = line.layout;
    // Neither file tells which of several stores an order was taken from.
    if (rows == 1 && layout != nullptr && layout->system() == inventory.part_of(row).layout->system()) {
      added[row] += line.open_units;
      total += line.open_units;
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

using UnitsByItem = std::unordered_map<std::string_view, double>;

// Another file may count what the shop does not.
void supply_uncounted_items(Table& inventory, UnitsByItem wanted, Findings& findings) {
  const std::size_t counted = inventory.index("counted");
  if (!inventory.has(counted)) return;
  const std::size_t item = inventory.index("item");
  const std::size_t quantity = inventory.index("quantity");
  for (std::uint32_t row = 0; row < inventory.rows(); ++row) {
    if (inventory.cell(row, counted).empty()) wanted.erase(inventory.cell(row, item));
  }
  inventory.rewrite(quantity, [&](std::uint32_t row) {
    const auto found = wanted.find(inventory.cell(row, item));
    if (found == wanted.end()) return std::string(inventory.cell(row, quantity));
    findings.warn("ordered item whose stock the shop does not track, taken to be enough",
                  [&] { return inventory.shown(row, item); });
    return format_significant(found->second, 15);
  });
  inventory.keep_rows("of items whose stock is not tracked", [&](std::uint32_t row) {
    return inventory.cell(row, counted).empty() || wanted.contains(inventory.cell(row, item));
  });
}

void warn_of_shared_skus(const Table& inventory, UnitsByItem wanted, Findings& findings) {
  const std::size_t title = inventory.index("title");
  const std::size_t product = inventory.index("product");
  const std::size_t item = inventory.index("item");
  std::unordered_map<std::string_view, std::uint32_t> first_rows;
  for (std::uint32_t row = 0; row < inventory.rows(); ++row) {
    if (inventory.cell(row, title).empty()) continue;
    const std::uint32_t first = first_rows.emplace(inventory.cell(row, item), row).first->second;
    const bool is_same = inventory.cell(first, title) == inventory.cell(row, title) &&
                         inventory.cell(first, product) == inventory.cell(row, product);
    if (is_same || inventory.part_of(first).file != inventory.part_of(row).file ||
        wanted.erase(inventory.cell(row, item)) == 0)
      continue;
    findings.warn("ordered SKU that several variants share, so their stock is pooled", [&] {
      return inventory.shown(row, item) + " is " +
             listed({std::string(inventory.cell(first, title)), std::string(inventory.cell(row, title))});
    });
  }
}

}  // namespace

void gather_bins(Tables& tables, const ReadContext& context) {
  Table& inventory = tables[TableKind::inventory];
  std::unordered_set<std::string> stores;
  for (const std::string& id : context.store_ids) stores.insert(fold_case(id));
  const std::size_t store = inventory.index("store");
  const std::size_t quantity = inventory.index("quantity");
  std::vector<bool> barred(inventory.rows());
  std::uint32_t moved = 0;
  std::string example;
  inventory.rewrite(store, [&](std::uint32_t row) {
    const std::string_view path = inventory.cell(row, store);
    const std::string_view id = store_in_path(path, stores);
    if (id.size() == path.size()) return id;
    if (moved++ == 0) example = in_quotes(path) + " in " + in_quotes(id);
    barred[row] = is_not_for_sale(path.substr(static_cast<std::size_t>(id.data() - path.data()) + id.size()));
    if (barred[row])
      context.findings.warn("stock in a bin for goods that are not ready to sell, left out",
                            [&] { return inventory.shown(row, store); });
    return id;
  });
  if (moved > 0) {
    context.findings.note(count_of(moved, "row") + " of stock in a store's bins, such as " + example);
    inventory.rewrite(quantity, [&](std::uint32_t row) { return barred[row] ? "0" : inventory.cell(row, quantity); });
  }
  const Table& listed_stores = tables[TableKind::stores];
  for (std::uint32_t row = 0; row < listed_stores.rows(); ++row) {
    if (!listed_stores.cell(row, listed_stores.index("enabled")).empty() ||
        !is_not_for_sale(listed_stores.cell(row, 0)))
      continue;
    context.findings.warn(
        "store that may be for rejects, transit or goods in, and ships like any other; a column `enabled` settles it",
        [&] { return listed_stores.shown(row, 0); });
  }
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

void fit_stock_to_orders(Tables& tables, Findings& findings) {
  Table& inventory = tables[TableKind::inventory];
  if (std::ranges::all_of(inventory.parts(), [](const TablePart& part) { return part.layout == nullptr; }) &&
      !inventory.has("counted"))
    return;
  const std::vector<Demand> demands = demands_of(tables[TableKind::orders], tables[TableKind::kits]);
  UnitsByItem wanted;
  for (const Demand& demand : demands) wanted[demand.item] += demand.units;
  warn_of_shared_skus(inventory, wanted, findings);
  restore_ordered_units(inventory, demands, findings);
  supply_uncounted_items(inventory, wanted, findings);
}

}  // namespace domsolve

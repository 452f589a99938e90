#include "domsolve/import/records/items.hpp"

#include <unordered_map>
#include <unordered_set>

#include "domsolve/import/cells/numbers.hpp"
#include "domsolve/import/records/order_rows.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::array<std::string_view, 4> kSides{"length", "width", "height", "depth"};
constexpr double kCubicCmInLitre = 1000;

void attach_unit(Table& items, std::string_view name, std::string_view unit_name) {
  const std::size_t column = items.index(name);
  const std::size_t unit = items.index(unit_name);
  if (!items.has(unit) || !items.has(column)) return;
  items.rewrite(column, [&](std::uint32_t row) {
    std::string cell(items.cell(row, column));
    // A header that names a unit means it, and the other column is then only the unit for show.
    const bool is_bare = !cell.empty() && !items.field(row, column).unit && cell.back() >= '0' && cell.back() <= '9';
    if (is_bare && !items.cell(row, unit).empty()) (cell += ' ') += items.cell(row, unit);
    return cell;
  });
}

void inherit_from_parents(Table& items) {
  const std::size_t parent = items.index("parent");
  if (!items.has(parent)) return;
  std::unordered_map<std::string_view, std::uint32_t> rows;
  for (std::uint32_t row = 0; row < items.rows(); ++row) rows.emplace(items.cell(row, 0), row);
  for (std::size_t column = 1; column < items.columns(); ++column) {
    if (!items.column(column).numeric() || !items.has(column)) continue;
    items.rewrite(column, [&](std::uint32_t row) {
      std::string_view name = items.cell(row, parent);
      if (name.starts_with("id:")) name.remove_prefix(3);  // WooCommerce's name for a parent without a SKU
      const auto above = items.cell(row, column).empty() ? rows.find(name) : rows.end();
      return items.cell(above == rows.end() ? row : above->second, column);
    });
  }
}

void find_volumes(Table& items, Findings& findings) {
  std::vector<std::size_t> sides;
  for (const std::string_view side : kSides) {
    if (items.has(side)) sides.push_back(items.index(side));
  }
  if (sides.empty()) return;
  const std::size_t volume = items.index("volume_l");
  items.rewrite(volume, [&](std::uint32_t row) {
    double cubic_cm = 1;
    int given = 0;
    for (const std::size_t side : sides) {
      const double cm = items.number(row, side).value_or(0);
      if (cm < 0) throw InputError(items.place(row, side) + ": must not be negative");
      if (cm == 0) continue;
      cubic_cm *= cm;
      ++given;
    }
    if (!items.cell(row, volume).empty() || given == 0) return std::string(items.cell(row, volume));
    if (given == 3) return format_significant(cubic_cm / kCubicCmInLitre);
    findings.warn("item that has not three of length, width, height and depth, so no volume",
                  [&] { return items.place(row); });
    return std::string();
  });
}

// A shop may list a product once for each language, or give one SKU to several.
void drop_repeats(Table& items, Findings& findings) {
  const std::size_t weight = items.index("weight_kg");
  std::unordered_map<std::string, std::uint32_t> kept;
  for (std::uint32_t row = 0; row < items.rows(); ++row) {
    std::uint32_t& first = kept.emplace(items.cell(row, 0), row).first->second;
    if (items.cell(first, weight).empty() && !items.cell(row, weight).empty()) first = row;
    if (items.cell(row, weight).empty() || items.number(row, weight) == items.number(first, weight)) continue;
    findings.warn("item that is listed again with another weight, of which the first counts",
                  [&] { return items.shown(row, 0); });
  }
  items.keep_rows([&](std::uint32_t row) { return kept.at(std::string(items.cell(row, 0))) == row; });
}

// Of "[MUG] Mug", and otherwise the id itself.
std::string_view code_in(std::string_view id) {
  const std::size_t end = id.starts_with('[') ? id.find("] ") : std::string_view::npos;
  return end == std::string_view::npos || end == 1 ? id : id.substr(1, end - 1);
}

}  // namespace

void attach_units(Table& items) {
  attach_unit(items, "weight_kg", "weight_unit");
  for (const std::string_view side : kSides) attach_unit(items, side, "length_unit");
}

void settle_items(Table& items, Findings& findings) {
  inherit_from_parents(items);
  find_volumes(items, findings);
  if (items.parts()[0].layout != nullptr) drop_repeats(items, findings);
}

void respell_items(Table& table, std::string_view column, const Table& known) {
  const auto has_codes = [](const Table& of, std::size_t index) {
    for (std::uint32_t row = 0; row < of.rows(); ++row) {
      if (of.cell(row, index).starts_with('[')) return true;
    }
    return false;
  };
  const std::size_t item = table.index(column);
  const std::size_t known_item = known.index("item");
  if (!has_codes(table, item) && !has_codes(known, known_item)) return;
  std::unordered_set<std::string_view> ids;
  std::unordered_map<std::string_view, std::string_view> by_code;  // empty where several share a code
  for (std::uint32_t row = 0; row < known.rows(); ++row) {
    const std::string_view id = known.cell(row, known_item);
    if (ids.insert(id).second && !by_code.emplace(code_in(id), id).second) by_code[code_in(id)] = {};
  }
  table.rewrite(item, [&](std::uint32_t row) {
    const std::string_view id = table.cell(row, item);
    const auto other = ids.contains(id) ? by_code.end() : by_code.find(code_in(id));
    // Two names with one code may be two things, such as "[NEW] Mug" and "[NEW] Cap".
    const bool same =
        other != by_code.end() && !other->second.empty() && (other->second == code_in(id) || id == code_in(id));
    return same ? other->second : id;
  });
}

void drop_lines_that_need_no_shipping(Table& orders, const Table& items, Findings& findings) {
  const std::size_t ships = items.index("ships");
  if (!items.has(ships)) return;
  std::unordered_set<std::string_view> unshipped;
  for (std::uint32_t row = 0; row < items.rows(); ++row) {
    if (items.cell(row, ships) == "false") unshipped.insert(items.cell(row, 0));
  }
  const std::size_t item = orders.index("item");
  std::vector<bool> marked(orders.rows());
  for (std::uint32_t row = 0; row < orders.rows(); ++row) {
    marked[row] = unshipped.contains(orders.cell(row, item)) || unshipped.contains(code_in(orders.cell(row, item)));
  }
  if (const std::uint32_t dropped = drop_lines(orders, marked)) {
    findings.note(count_of(dropped, "line") + " of items that need no shipping, left out");
  }
}

}  // namespace domsolve

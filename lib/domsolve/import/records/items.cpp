#include "domsolve/import/records/items.hpp"

#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/records/kits.hpp"
#include "domsolve/import/records/order_rows.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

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
  items.keep_rows("of items that are listed again",
                  [&](std::uint32_t row) { return kept.at(std::string(items.cell(row, 0))) == row; });
}

// Of "[MUG] Mug", and otherwise the id itself.
std::string_view code_in(std::string_view id) {
  const std::size_t end = id.starts_with('[') ? id.find("] ") : std::string_view::npos;
  return end == std::string_view::npos || end == 1 ? id : id.substr(1, end - 1);
}

}  // namespace

void name_variants(Table& table) {
  if (table.sheet().find("title") == nullptr || !table.has("title")) return;
  const std::size_t title = table.index("title");
  const std::size_t product = table.sheet().find("product") != nullptr ? table.index("product") : title;
  std::uint32_t titled = 0;
  table.rewrite(title, [&](std::uint32_t row) {
    // Shopify gives the title in a product's first row only.
    if (!table.cell(row, title).empty() || table.cell(row, product) != table.cell(titled, product)) titled = row;
    std::string name(table.cell(titled, title));
    std::string_view link = " - ";
    for (const std::string_view option : {"option1", "option2", "option3"}) {
      const std::string_view value = table.sheet().find(option) == nullptr ? "" : table.cell(row, table.index(option));
      if (!value.empty() && !name.empty()) name.append(std::exchange(link, " / ")).append(value);
    }
    return name;
  });
}

void fall_back_on_names(Table& table) {
  if (table.sheet().find("title") == nullptr || !table.has("title")) return;
  const bool of_items = table.sheet().kind == TableKind::items;
  const std::size_t item = table.index(of_items ? "id" : "item");
  const std::size_t figure = table.index(of_items ? "weight_kg" : "quantity");
  const std::size_t flag = of_items ? table.index("ships") : figure;
  const std::size_t title = table.index("title");
  if (table.sheet().find("lacks_sku") != nullptr) {
    table.rewrite(table.index("lacks_sku"),
                  [&](std::uint32_t row) { return table.cell(row, item).empty() ? "yes" : ""; });
  }
  table.rewrite(item, [&](std::uint32_t row) {
    const bool says_something = !table.cell(row, figure).empty() || !table.cell(row, flag).empty();
    return table.cell(row, table.cell(row, item).empty() && says_something ? title : item);
  });
}

void drop_unwanted_without_skus(Tables& tables) {
  if (!tables[TableKind::inventory].has("lacks_sku") && !tables[TableKind::items].has("lacks_sku")) return;
  const std::unordered_set<std::string> wanted = items_wanted(tables);
  for (const auto& [kind, name] : {std::pair(TableKind::inventory, "item"), {TableKind::items, "id"}}) {
    Table& table = tables[kind];
    const std::size_t item = table.index(name);
    const std::size_t lacks_sku = table.index("lacks_sku");
    table.keep_rows("with no SKU, whose name nobody orders", [&](std::uint32_t row) {
      return table.cell(row, lacks_sku).empty() || wanted.contains(fold_case(table.cell(row, item)));
    });
  }
}

void settle_items(Table& items, Findings& findings) {
  inherit_from_parents(items);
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

void drop_what_needs_no_shipping(Tables& tables, Findings& findings) {
  const Table& items = tables[TableKind::items];
  const std::size_t ships = items.index("ships");
  const std::size_t stocked = items.index("stocked");
  const std::size_t category = items.index("category");
  if (!items.has(ships) && !items.has(stocked)) return;
  const KitRows kits(tables[TableKind::kits]);
  std::unordered_map<std::string_view, std::uint32_t> rows;
  for (std::uint32_t row = 0; row < items.rows(); ++row) {
    if (items.cell(row, ships) == "false" || items.cell(row, stocked) == "false") rows.emplace(items.cell(row, 0), row);
  }
  const auto stays_behind = [&](const Table& table, std::uint32_t line) {
    const std::size_t item = table.index("item");
    auto found = rows.find(table.cell(line, item));
    if (found == rows.end()) found = rows.find(code_in(table.cell(line, item)));
    if (found == rows.end() || !kits.of(table.cell(line, item)).empty()) return false;
    const std::string_view group = items.cell(found->second, category);
    if (items.cell(found->second, ships) == "false" || has_word(group, "service services")) return true;
    // An ERP keeps no stock of a service, and none of a bundle either.
    const bool is_goods = has_word(group, "product products goods bundle bundles kit kits set sets");
    findings.warn("item of which no stock is kept, which may be a bundle; give its parts with --kits",
                  [&] { return table.shown(line, item) + (is_goods ? " cannot ship" : " is left out"); });
    return !is_goods;
  };
  std::array<std::vector<bool>, 3> marked;
  const std::array kinds{TableKind::orders, TableKind::sales, TableKind::kits};
  for (std::size_t index = 0; index < kinds.size(); ++index) {
    for (std::uint32_t row = 0; row < tables[kinds[index]].rows(); ++row)
      marked[index].push_back(stays_behind(tables[kinds[index]], row));
  }
  for (std::size_t index = 0; index < kinds.size(); ++index)
    drop_lines(tables[kinds[index]], "of items that need no shipping", marked[index]);
}

}  // namespace domsolve

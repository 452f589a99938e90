#include "domsolve/import/records/kits.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "domsolve/builder/batch_limits.hpp"
#include "domsolve/import/cells/numbers.hpp"
#include "domsolve/import/cells/words.hpp"
#include "domsolve/import/records/order_rows.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

void add_part(Table& kits, const Table& source, std::uint32_t row, std::string_view kit, std::string_view item,
              double quantity) {
  kits.add_implied_row(source, row);
  kits.add_cell("kit", kit);
  kits.add_cell("item", item);
  kits.add_cell("quantity", format_significant(quantity));
}

// "MUG=2", "MUG:2", "MUG x 2", "2 x MUG", or "MUG" for one.
std::pair<std::string_view, double> part_written(std::string_view entry) {
  for (const std::string_view link : {"=", ":", " x ", " \u00d7 ", "*", " x"}) {
    const std::size_t at = entry.rfind(link);
    if (at == std::string_view::npos) continue;
    const std::string_view left = trim(entry.substr(0, at));
    const std::string_view right = trim(entry.substr(at + link.size()));
    if (const std::optional<double> count = parse_number(right)) return {left, *count};
    if (const std::optional<double> count = parse_number(left); count && link.size() > 2) return {right, *count};
  }
  return {entry, 1};
}

void take_parts_of_items(Table& items, const KitRows& known, Table& kits) {
  const std::size_t parts = items.index("parts");
  for (std::uint32_t row = 0; row < items.rows(); ++row) {
    if (items.cell(row, parts).empty() || !known.of(items.cell(row, 0)).empty()) continue;
    for (const std::string_view entry : entries_listed(items.cell(row, parts))) {
      const auto [item, quantity] = part_written(entry);
      add_part(kits, items, row, items.cell(row, 0), item, quantity);
    }
  }
  items.clear(parts);
}

// Such a variant is a kit of one part, its parent.
void take_shared_stock(Tables& tables, const KitRows& known) {
  Table& inventory = tables[TableKind::inventory];
  const std::size_t counted = inventory.index("counted");
  if (!inventory.has(counted)) return;
  const std::size_t item = inventory.index("item");
  const std::size_t product = inventory.index("product");
  std::unordered_map<std::string, std::string_view> parents;
  for (std::uint32_t row = 0; row < inventory.rows(); ++row) {
    parents.emplace(inventory.cell(row, item), inventory.cell(row, item));
    parents.emplace("id:" + std::string(inventory.cell(row, product)), inventory.cell(row, item));
  }
  std::unordered_set<std::string> wanted = items_wanted(tables);
  for (std::uint32_t row = 0; row < inventory.rows(); ++row) {
    const std::string_view id = inventory.cell(row, item);
    if (inventory.cell(row, counted) != "parent" || !known.of(id).empty() || wanted.erase(fold_case(id)) == 0) continue;
    const auto parent = parents.find(std::string(inventory.cell(row, inventory.index("parent"))));
    if (parent == parents.end()) {
      throw InputError(inventory.place(row) + ": its stock is its parent's, and the file has no such parent");
    }
    add_part(tables[TableKind::kits], inventory, row, id, parent->second, 1);
  }
  inventory.keep_rows("of variants that draw on their parent's stock",
                      [&](std::uint32_t row) { return inventory.cell(row, counted) != "parent"; });
}

class KitFlattener {
 public:
  struct Leaf {
    std::string_view item;
    double quantity = 0;
  };

  explicit KitFlattener(const Table& kits) : kits_(kits), rows_(kits) {}

  // What one row of a kit comes to.
  std::vector<Leaf> leaves_of(std::uint32_t row, std::size_t depth = 0) {
    constexpr std::size_t kMostDepth = 32;
    const double quantity = kits_.number(row, quantity_).value_or(0);
    const std::span<const std::uint32_t> inner = rows_.of(kits_.cell(row, item_));
    if (inner.empty()) return {{kits_.cell(row, item_), quantity}};
    if (depth == kMostDepth) {
      throw InputError(kits_.shown(row, item_) + " is a kit among its own parts, or within more than 32 others");
    }
    if (!flat_.contains(inner[0])) {
      std::map<std::string_view, double> sums;
      for (const std::uint32_t part : inner) {
        for (const Leaf& leaf : leaves_of(part, depth + 1)) sums[leaf.item] += leaf.quantity;
      }
      if (sums.size() > kMaxParts)
        throw InputError(kits_.shown(row, item_) + " has more than " + std::to_string(kMaxParts) + " parts");
      flat_[inner[0]] = std::move(sums);
    }
    std::vector<Leaf> leaves;
    for (const auto& [item, sum] : flat_[inner[0]]) leaves.push_back({item, sum * quantity});
    return leaves;
  }

 private:
  const Table& kits_;
  KitRows rows_;
  std::size_t item_ = kits_.index("item"), quantity_ = kits_.index("quantity");
  std::map<std::uint32_t, std::map<std::string_view, double>> flat_;  // by a kit's first row
};

}  // namespace

KitRows::KitRows(const Table& kits) {
  for (std::uint32_t row = 0; row < kits.rows(); ++row) rows_[fold_case(kits.cell(row, 0))].push_back(row);
}

std::span<const std::uint32_t> KitRows::of(std::string_view item) const {
  const auto found = rows_.empty() ? rows_.end() : rows_.find(fold_case(item));
  return found == rows_.end() ? std::span<const std::uint32_t>() : found->second;
}

std::unordered_set<std::string> items_wanted(const Tables& tables) {
  std::unordered_set<std::string> wanted;
  for (const TableKind kind : {TableKind::orders, TableKind::sales, TableKind::kits}) {
    const std::size_t column = tables[kind].index("item");
    for (std::uint32_t row = 0; row < tables[kind].rows(); ++row)
      wanted.insert(fold_case(tables[kind].cell(row, column)));
  }
  return wanted;
}

void settle_kits(Table& kits) {
  const std::size_t quantity = kits.index("quantity");
  const std::size_t made = kits.index("kits_made");
  const OrderRows rows(kits);
  kits.rewrite(quantity, [&](std::uint32_t row) {
    const std::uint32_t source = rows.row_with(rows.first_of(row), made);
    if (kits.number(source, made).value_or(1) <= 0) throw InputError(kits.shown(source, made) + " must be above 0");
    if (kits.number(row, quantity).value_or(0) <= 0) throw InputError(kits.shown(row, quantity) + " must be above 0");
    return format_significant(kits.number(row, quantity).value_or(0) / kits.number(source, made).value_or(1));
  });
}

void take_packed_items(const Table& orders, Table& kits) {
  const std::size_t kit = orders.index("packed_kit");
  if (!orders.has(kit)) return;
  const std::size_t item = orders.index("item");
  const std::size_t packed = orders.index("packed_quantity");
  // The parts are for all of the order's units, in the stock's unit.
  std::map<std::pair<std::string_view, std::string_view>, double> ordered;
  for (std::uint32_t row = 0; row < orders.rows(); ++row) {
    ordered[{orders.cell(row, 0), orders.cell(row, item)}] +=
        orders.number(row, orders.index("quantity")).value_or(0) *
        orders.number(row, orders.index("conversion_factor")).value_or(1);
  }
  const KitRows known(kits);
  std::map<std::string_view, std::string_view> first_orders;
  for (std::uint32_t row = 0; row < orders.rows(); ++row) {
    const std::string_view id = orders.cell(row, kit);
    if (id.empty() || !known.of(id).empty() ||
        first_orders.emplace(id, orders.cell(row, 0)).first->second != orders.cell(row, 0))
      continue;
    const double units = ordered[{orders.cell(row, 0), id}];
    if (units <= 0 || !(orders.number(row, packed) > 0.0)) {
      throw InputError(orders.shown(row, packed) + " does not tell how many are in one " + in_quotes(id) +
                       "; give its parts with --kits");
    }
    add_part(kits, orders, row, id, orders.cell(row, orders.index("packed_item")),
             orders.number(row, packed).value_or(0) / units);
  }
}

void gather_kits(Tables& tables, const Table& listed) {
  Table& kits = tables[TableKind::kits];
  take_parts_of_items(tables[TableKind::items], KitRows(kits), kits);
  const KitRows known(kits);
  for (std::uint32_t row = 0; row < listed.rows(); ++row) {
    if (!known.of(listed.cell(row, 0)).empty()) continue;
    add_part(kits, listed, row, listed.cell(row, 0), listed.cell(row, listed.index("item")),
             listed.number(row, listed.index("quantity")).value_or(0));
  }
  take_shared_stock(tables, KitRows(kits));
}

void flatten_kits(Table& kits) {
  KitFlattener flattener(kits);
  std::vector<std::uint32_t> rows;
  std::vector<std::pair<std::string, double>> leaves;
  for (std::uint32_t row = 0; row < kits.rows(); ++row) {
    for (const KitFlattener::Leaf& leaf : flattener.leaves_of(row)) leaves.emplace_back(leaf.item, leaf.quantity);
    rows.resize(leaves.size(), row);
    if (rows.size() > kMaxKitRows) throw InputError(kits.place(row) + ": the kits have too many parts in all");
  }
  kits.select(rows);
  kits.rewrite(kits.index("item"), [&leaves](std::uint32_t row) { return leaves[row].first; });
  kits.rewrite(kits.index("quantity"), [&leaves](std::uint32_t row) { return format_significant(leaves[row].second); });
}

void place_kits(Tables& tables, Findings& findings) {
  const Table& kits = tables[TableKind::kits];
  if (kits.rows() == 0) return;
  Table& items = tables[TableKind::items];
  std::set<std::string> described;
  for (std::uint32_t row = 0; row < items.rows(); ++row) described.insert(fold_case(items.cell(row, 0)));
  for (std::uint32_t row = 0; row < kits.rows(); ++row) {
    if (!described.insert(fold_case(kits.cell(row, 0))).second) continue;
    items.add_implied_row(kits, row);
    items.add_cell("id", kits.cell(row, 0));
  }
  Table& inventory = tables[TableKind::inventory];
  const std::size_t item = inventory.index("item");
  const KitRows rows(kits);
  // In the user's own table, the builder refuses it.
  inventory.keep_rows("of kits, whose stock is that of their parts", [&](std::uint32_t row) {
    if (rows.of(inventory.cell(row, item)).empty()) return true;
    if (inventory.number(row, inventory.index("quantity")).value_or(0) <= 0) return false;
    if (inventory.part_of(row).layout == nullptr) return true;
    findings.warn("stock of a kit, left out since that of its parts counts",
                  [&] { return inventory.shown(row, item); });
    return false;
  });
}

}  // namespace domsolve

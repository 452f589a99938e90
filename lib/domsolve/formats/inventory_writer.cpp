#include "domsolve/formats/inventory_writer.hpp"

#include <algorithm>

#include "domsolve/files/read_limits.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

struct InventoryRow {
  StoreIndex store = 0;
  std::uint32_t day = 0;
  Quantity quantity = 0;
  Quantity safety_stock = 0;
  double unit_cost = 0;
  std::span<const KeepStep> keep;
};

std::vector<InventoryRow> rows_of(const Batch& batch, ItemIndex item) {
  std::vector<InventoryRow> rows;
  if (batch.items[item].is_kit()) return rows;
  const std::span<const StockRow> stock = slice(batch.stock, batch.items[item].stock);
  Quantity before = 0;
  for (std::size_t at = 0; at < stock.size(); ++at) {
    const StockRow& row = stock[at];
    const Quantity total = row.available + row.held_back;
    // Safety stock can only be stated on day 0, though arrivals may be what fills it.
    const Quantity safety_stock = row.day == 0 ? stock[at + row.later].held_back : 0;
    rows.push_back({row.store, row.day, total - before, safety_stock, row.unit_cost,
                    batch.keep_of(batch.items[item].stock.begin + static_cast<std::uint32_t>(at))});
    before = row.later > 0 ? total : 0;
  }
  for (const LateStock& late : batch.late_stock_of(item)) rows.push_back({late.store, late.day, late.quantity});
  // An item that only unknown stores held gets an empty row, to stay out of stock rather than unknown.
  if (rows.empty() && batch.items[item].in_inventory && !batch.stores.empty()) rows.emplace_back();
  return rows;
}

// Stock that was added up beyond the limit of one row is written as several.
void write_row(std::string& out, const RecordWriter& records, ItemIndex item, InventoryRow row,
               const std::string& separator) {
  constexpr auto kMostInRow = static_cast<Quantity>(kMaxQuantity) * kUnit;
  while (true) {
    {
      JsonLine json(out);
      const BatchDraft::InventoryRow written{.store = row.store,
                                             .item = item,
                                             .day = row.day,
                                             .quantity = std::clamp<Quantity>(row.quantity, 0, kMostInRow),
                                             .safety_stock = std::clamp<Quantity>(row.safety_stock, 0, kMostInRow),
                                             .unit_cost = row.unit_cost};
      records.write(json, Record::inventory, {&written});
      records.write_inner(json, Record::keep_step, row.keep);
    }
    row.keep = {};
    row.quantity -= kMostInRow;
    row.safety_stock -= kMostInRow;
    if (row.quantity <= 0 && row.safety_stock <= 0) return;
    out += separator;
  }
}

}  // namespace

void write_inventory(JsonOutline& json, const Batch& batch, const RecordWriter& records) {
  const std::string separator = json.entry_separator();
  json.list("inventory", size32(batch.items), [&](ItemIndex item, std::string& out) {
    const std::size_t start = out.size();
    for (const InventoryRow& row : rows_of(batch, item)) {
      if (out.size() > start) out += separator;
      write_row(out, records, item, row, separator);
    }
  });
}

}  // namespace domsolve

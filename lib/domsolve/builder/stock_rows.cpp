#include "domsolve/builder/stock_rows.hpp"

#include <algorithm>
#include <numeric>

#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using InventoryRow = BatchDraft::InventoryRow;

Spot spot_of(const InventoryRow& row) { return {.record = Record::inventory, .index = row.index}; }

Quantity clamp_stock(QuantitySum sum) { return static_cast<Quantity>(std::clamp<QuantitySum>(sum, 0, kUnlimited)); }

double common_unit_cost(const BatchDraft& draft, std::span<const InventoryRow> rows) {
  const InventoryRow* costed = nullptr;
  for (const InventoryRow& row : rows) {
    if (!row.has_unit_cost) continue;
    if (costed == nullptr) costed = &row;
    if (costed->unit_cost != row.unit_cost) {
      draft.fail(spot_of(row).at(Key::unit_cost), format_exact(row.unit_cost) + " differs from the " +
                                                      format_exact(costed->unit_cost) + " of " +
                                                      draft.name(spot_of(*costed)) + ", for the same store and item");
    }
  }
  return costed == nullptr ? 0 : costed->unit_cost;
}

// Adds up the rows of one store and item, which are sorted by day.
void add_up(BatchDraft& draft, std::span<const InventoryRow> rows) {
  Batch& batch = draft.batch;
  const double unit_cost = common_unit_cost(draft, rows);
  const std::uint32_t first = size32(batch.stock);
  QuantitySum quantity = 0;
  QuantitySum safety_stock = 0;
  Quantity available = 0;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    const InventoryRow& row = rows[at];
    quantity += row.quantity;
    safety_stock += row.safety_stock;
    if (at + 1 < rows.size() && rows[at + 1].day == row.day) continue;
    const Quantity before = std::exchange(available, clamp_stock(quantity - safety_stock));
    if (row.day > 0 && available == before) continue;
    if (row.day > batch.horizon_days) {
      batch.late_stock.push_back({row.item, row.store, available - before, row.day});
    } else {
      batch.stock.push_back({.store = row.store,
                             .item = row.item,
                             .available = available,
                             .held_back = clamp_stock(std::min(quantity, safety_stock)),
                             .unit_cost = unit_cost,
                             .day = static_cast<Day>(row.day)});
    }
  }
  for (std::uint32_t row = first; row < batch.stock.size(); ++row) {
    batch.stock[row].later = static_cast<std::uint8_t>(batch.stock.size() - 1 - row);
  }
  // A debt that arrivals pay off is what the rows mean, and nothing was tidied.
  if (quantity < 0) draft.warnings.add(Warning::negative_stock, [&] { return draft.name(spot_of(rows.front())); });
}

}  // namespace

void link_stock(BatchDraft& draft, const std::vector<StoreIndex>& stores, const std::vector<ItemIndex>& items) {
  Batch& batch = draft.batch;
  // A counting sort by item, since there are far more rows than items.
  std::vector<std::uint32_t> starts(batch.items.size() + 1);
  for (InventoryRow& row : draft.inventory) {
    row.store = stores[row.store];
    row.item = items[row.item];
    ++starts[row.item];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::uint32_t> by_item(draft.inventory.size());
  for (std::uint32_t row = size32(draft.inventory); row-- > 0;) by_item[--starts[draft.inventory[row].item]] = row;

  batch.stock.reserve(draft.inventory.size());
  std::vector<InventoryRow> rows;
  for (ItemIndex item = 0; item < batch.items.size(); ++item) {
    rows.clear();
    for (const std::uint32_t row : slice(by_item, {starts[item], starts[item + 1]})) {
      if (draft.inventory[row].store != kNone) rows.push_back(draft.inventory[row]);
    }
    std::ranges::sort(rows, {}, [](const InventoryRow& row) { return std::tuple(row.store, row.day, row.index); });
    batch.items[item].stock.begin = size32(batch.stock);
    for (auto first = rows.begin(), last = first; first != rows.end(); first = last) {
      while (last != rows.end() && last->store == first->store) ++last;
      add_up(draft, {first, last});
    }
    batch.items[item].stock.end = size32(batch.stock);
  }
}

}  // namespace domsolve

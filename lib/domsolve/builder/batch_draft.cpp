#include "domsolve/builder/batch_draft.hpp"

#include <algorithm>
#include <numeric>

#include "domsolve/builder/batch_names.hpp"
#include "domsolve/builder/lookalikes.hpp"
#include "domsolve/model/route_index.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using InventoryRow = BatchDraft::InventoryRow;

Spot spot_of(const InventoryRow& row) { return {.record = Record::inventory, .index = row.index}; }

Quantity clamp_stock(QuantitySum sum) { return static_cast<Quantity>(std::clamp<QuantitySum>(sum, 0, kUnlimited)); }

// Adds up the rows of one store and item.
StockRow merge_rows(BatchDraft& draft, std::span<const InventoryRow> rows) {
  QuantitySum quantity = 0;
  QuantitySum safety_stock = 0;
  const InventoryRow* costed = nullptr;
  for (const InventoryRow& row : rows) {
    quantity += row.quantity;
    safety_stock += row.safety_stock;
    if (!row.has_unit_cost) continue;
    if (costed == nullptr) costed = &row;
    if (costed->unit_cost != row.unit_cost) {
      draft.fail(spot_of(row).at(Key::unit_cost), format_exact(row.unit_cost) + " differs from the " +
                                                      format_exact(costed->unit_cost) + " of " +
                                                      draft.name(spot_of(*costed)) + ", for the same store and item");
    }
  }
  if (quantity < 0) draft.warnings.add(Warning::negative_stock, [&] { return draft.name(spot_of(rows.front())); });
  return {.store = rows.front().store,
          .item = rows.front().item,
          .available = clamp_stock(quantity - safety_stock),
          .held_back = clamp_stock(std::min(quantity, safety_stock)),
          .unit_cost = costed == nullptr ? 0 : costed->unit_cost};
}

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
    std::ranges::sort(rows, {}, [](const InventoryRow& row) { return std::uint64_t{row.store} << 32 | row.index; });
    batch.items[item].stock.begin = size32(batch.stock);
    for (auto first = rows.begin(), last = first; first != rows.end(); first = last) {
      while (last != rows.end() && last->store == first->store) ++last;
      batch.stock.push_back(merge_rows(draft, {first, last}));
    }
    batch.items[item].stock.end = size32(batch.stock);
  }
}

void link_store_list(std::vector<StoreIndex>& list, const std::vector<StoreIndex>& stores) {
  for (StoreIndex& store : list) store = stores[store];
  std::erase(list, kNone);
  std::ranges::sort(list);
  list.erase(std::unique(list.begin(), list.end()), list.end());
}

void link_item_costs(BatchDraft& draft, std::uint32_t lane, const std::vector<ItemIndex>& items) {
  const Range range = draft.batch.lanes[lane].item_costs;
  const std::span costs = std::span(draft.batch.item_costs).subspan(range.begin, range.size());
  for (ItemCost& cost : costs) cost.item = items[cost.item];
  std::ranges::sort(costs, {}, &ItemCost::item);
  if (const auto twice = std::ranges::adjacent_find(costs, {}, &ItemCost::item); twice != costs.end()) {
    draft.fail(draft.lane_spots[lane].at(Key::item_costs),
               "item " + in_quotes(draft.batch.items[twice->item].id) + " is named twice, in different letter case");
  }
}

// Sorts each order's lanes by store, and drops those of unknown stores.
void link_lanes(BatchDraft& draft, const std::vector<StoreIndex>& stores, const std::vector<ItemIndex>& items) {
  Batch& batch = draft.batch;
  std::vector<Lane> linked;
  linked.reserve(batch.lanes.size());
  std::vector<std::pair<StoreIndex, std::uint32_t>> by_store;
  for (Order& order : batch.orders) {
    if (!order.lanes) continue;
    by_store.clear();
    for (std::uint32_t lane = order.lanes->begin; lane < order.lanes->end; ++lane) {
      const StoreIndex store = stores[batch.lanes[lane].store];
      if (store != kNone) by_store.emplace_back(store, lane);
      link_item_costs(draft, lane, items);
    }
    std::ranges::sort(by_store);
    const std::uint32_t begin = size32(linked);
    for (const auto& [store, lane] : by_store) {
      if (linked.size() > begin && linked.back().store == store) {
        draft.fail(draft.lane_spots[lane].at(Key::store),
                   "the order already has a lane from store " + in_quotes(batch.stores[store].id));
      }
      linked.push_back(batch.lanes[lane]);
      linked.back().store = store;
    }
    order.lanes = Range{begin, size32(linked)};
  }
  batch.lanes = std::move(linked);
}

void link_methods(BatchDraft& draft) {
  for (std::uint32_t method = 0; method < draft.methods.ids.size(); ++method) {
    const std::string& id = draft.batch.methods.emplace_back(draft.methods.ids[method]);
    const BatchDraft::MethodFacts& facts = draft.methods.facts[method];
    if (facts.rate || facts.references.count == 0) continue;
    draft.warnings.add(Warning::unknown_method, facts.references.count,
                       [&] { return draft.name(facts.references.first) + ' ' + in_quotes(id); });
  }
}

}  // namespace

Batch link_batch(BatchDraft& draft) {
  Batch& batch = draft.batch;
  if (batch.rates.empty() && draft.first_order_without_lanes) {
    draft.fail(*draft.first_order_without_lanes,
               "the order has no lanes and the batch has no rates, so nothing says what shipping it costs");
  }
  const std::vector<StoreIndex> stores = resolve_store_names(draft);
  const std::vector<ItemIndex> items = resolve_item_names(draft);
  link_stock(draft, stores, items);
  for (Line& line : batch.lines) line.item = items[line.item];
  for (StoreFilter& filter : batch.filters) {
    if (filter.allowed) link_store_list(*filter.allowed, stores);
    link_store_list(filter.excluded, stores);
  }
  link_lanes(draft, stores, items);
  link_methods(draft);
  index_routes(batch);
  warn_of_lookalikes(draft);
  batch.warnings = draft.warnings.texts();
  return std::move(batch);
}

}  // namespace domsolve

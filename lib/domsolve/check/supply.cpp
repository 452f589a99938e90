#include "domsolve/check/supply.hpp"

#include <algorithm>
#include <numeric>

#include "domsolve/model/route.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kItemsPerChunk = 256;

Quantity remainder(Quantity limit, QuantitySum used) { return used < limit ? limit - static_cast<Quantity>(used) : 0; }

void sort_fullest_first(std::span<StockIndex> rows, const Supply& supply, Level level) {
  std::sort(rows.begin(), rows.end(), [&](StockIndex a, StockIndex b) {
    const Quantity in_a = supply.of(a, level);
    const Quantity in_b = supply.of(b, level);
    return in_a != in_b ? in_a > in_b : a < b;
  });
}

const std::vector<StoreIndex>* allowed_stores(const Batch& batch, std::uint32_t filter) {
  if (filter == kNone) return nullptr;
  const auto& allowed = batch.filters[filter].allowed;
  return allowed ? &*allowed : nullptr;
}

}  // namespace

Supply::Supply(const Batch& batch, const Plan& plan, const Tally& tally) : batch_(batch), tally_(tally) {
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    unit_room_.push_back(remainder(batch.stores[store].max_units, tally.store_units[store]));
  }
  std::vector<bool> wanted(batch.items.size());
  for (const Unfulfilled& entry : plan.unfulfilled) wanted[batch.lines[entry.line].item] = true;
  for (std::vector<StockIndex>& ranked : ranked_) ranked.resize(batch.stock.size());
  for_chunks(size32(batch.items), kItemsPerChunk, [&](std::uint32_t, Range run) {
    for (ItemIndex item = run.begin; item < run.end; ++item) {
      if (wanted[item]) rank_rows(item);
    }
  });
}

void Supply::rank_rows(ItemIndex item) {
  const Range range = batch_.items[item].stock;
  for (const Level level : {Level::stocked, Level::left, Level::open}) {
    const auto ranked = std::span(ranked_[static_cast<std::size_t>(level)]).subspan(range.begin, range.size());
    std::iota(ranked.begin(), ranked.end(), range.begin);
    sort_fullest_first(ranked, *this, level);
  }
}

Quantity Supply::of(StockIndex row, Level level) const {
  const StockRow& stock = batch_.stock[row];
  if (level == Level::stocked) return stock.available;
  const Quantity left = remainder(stock.available, tally_.drawn[row]);
  if (level == Level::left) return left;
  const bool full = tally_.metrics.store_loads[stock.store].packages >= batch_.stores[stock.store].max_packages;
  return full ? 0 : std::min(left, unit_room_[stock.store]);
}

bool Reach::serves(StoreIndex store, const Line& line) {
  if (!batch_.admits(line.filter, store)) return false;
  Answer& answer = answers_[store];
  if (answer.order != line.order) {
    answer = {line.order, static_cast<bool>(find_route(batch_, batch_.orders[line.order], store))};
  }
  return answer.routed;
}

std::span<const StockIndex> Reach::candidates(const Line& line, const Supply& supply, Level level) {
  const Order& order = batch_.orders[line.order];
  const auto rows = supply.rows(line.item, level);
  const std::vector<StoreIndex>* allowed = allowed_stores(batch_, line.filter);
  if (allowed == nullptr) allowed = allowed_stores(batch_, order.filter);

  named_rows_.clear();
  const auto add = [&](StoreIndex store) {
    if (const StockIndex row = batch_.find_stock(store, line.item); row != kNone) named_rows_.push_back(row);
  };
  if (allowed != nullptr && allowed->size() < rows.size()) {
    for (const StoreIndex store : *allowed) add(store);
  } else if (order.lanes && order.lanes->size() < rows.size()) {
    for (const Lane& lane : slice(batch_.lanes, *order.lanes)) add(lane.store);
  } else {
    return rows;
  }
  sort_fullest_first(named_rows_, supply, level);
  return named_rows_;
}

}  // namespace domsolve

#include "domsolve/reasons/supply.hpp"

#include <algorithm>

#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kItemsPerChunk = 16;

}  // namespace

void sort_fullest_first(std::vector<Holding>& holdings) {
  std::erase_if(holdings, [](const Holding& holding) { return holding.most == 0; });
  std::sort(holdings.begin(), holdings.end(),
            [](const Holding& a, const Holding& b) { return a.most != b.most ? a.most > b.most : a.store < b.store; });
}

Supply::Supply(const Batch& batch, const Plan& plan)
    : batch_(batch), limits_(batch), loads_(batch, limits_, plan), slots_(batch.items.size(), kNone) {
  std::vector<ItemIndex> wanted;
  for (const Unfulfilled& entry : plan.unfulfilled) {
    const ItemIndex item = batch.lines[entry.line].item;
    if (slots_[item] != kNone) continue;
    slots_[item] = size32(wanted);
    wanted.push_back(item);
  }
  rankings_.resize(wanted.size());
  for_chunks(size32(wanted), kItemsPerChunk, [&](std::uint32_t, Range run) {
    for (const ItemIndex item : slice(wanted, run)) {
      for (const Level level : {Level::eventual, Level::stocked, Level::left, Level::open}) {
        if (same_as(item, level) == level) rankings_[slots_[item]][static_cast<std::size_t>(level)] = rank(item, level);
      }
    }
  });
}

std::span<const Holding> Supply::holdings(ItemIndex item, Level level) const {
  if (slots_[item] == kNone) return {};
  return rankings_[slots_[item]][static_cast<std::size_t>(same_as(item, level))];
}

Holding Supply::holding(StoreIndex store, ItemIndex item, Level level) const {
  return holding_at(store, item, batch_.find_stock(store, item), level);
}

StockIndex Supply::row_on(const Holding& holding, Day day) const {
  StockIndex row = holding.last_row;
  while (row != kNone && batch_.stock[row].day > day)
    row = row > 0 && batch_.stock[row - 1].later > 0 ? row - 1 : kNone;
  return row;
}

Quantity Supply::stock_on(const Holding& holding, Day day, Level level) const {
  if (level == Level::eventual) return holding.most;
  return stock_on(holding, day, level, [](ItemIndex) { return Quantity{0}; });
}

Quantity Supply::room(SourceIndex source, bool new_package) const {
  if (new_package && least_slack(limits_.of_source(source, Counts::packages)) == 0) return 0;
  return least_slack(limits_.of_source(source, Counts::units));
}

std::int64_t Supply::parcel_room(SourceIndex source, std::uint32_t service) const {
  std::int64_t least = kUnlimited;
  limits_.for_each_cap(source, [&](std::uint32_t capped, LimitIndex limit) {
    if (capped == service && limits_.most(limit) != kUnlimited) least = std::min(least, slack(limit));
  });
  return least;
}

Level Supply::same_as(ItemIndex item, Level level) const {
  if (level == Level::eventual && batch_.late_stock_of(item).empty()) return Level::stocked;
  return level == Level::open && !limits_.has_capacities() ? Level::left : level;
}

Holding Supply::holding_at(StoreIndex store, ItemIndex item, StockIndex last_row, Level level) const {
  Holding holding{store, last_row};
  holding.most = stock_on(holding, batch_.horizon_days, std::max(level, Level::stocked));
  if (level == Level::eventual) {
    const auto late = batch_.late_stock_of(item);
    for (auto arrival = std::ranges::lower_bound(late, store, {}, &LateStock::store);
         arrival != late.end() && arrival->store == store; ++arrival) {
      holding.most = std::min(holding.most + arrival->quantity, kUnlimited);
    }
  } else if (level == Level::open) {
    Quantity rooms = 0;
    for (Day day = 0; day <= batch_.horizon_days && rooms < holding.most; ++day) {
      if (!batch_.stores[store].is_closed_on(day)) rooms += room(batch_.source(store, day), true);
    }
    holding.most = std::min(holding.most, rooms);
  }
  return holding;
}

std::vector<Holding> Supply::rank(ItemIndex item, Level level) const {
  const Range rows = batch_.items[item].stock;
  std::vector<Holding> holdings;
  holdings.reserve(rows.size());
  for (StockIndex row = rows.begin; row < rows.end; ++row) {
    if (batch_.stock[row].later == 0) holdings.push_back(holding_at(batch_.stock[row].store, item, row, level));
  }
  if (level == Level::eventual) {
    for (const LateStock& arrival : batch_.late_stock_of(item)) {
      const bool listed = !holdings.empty() && holdings.back().store == arrival.store;
      if (listed || batch_.find_stock(arrival.store, item) != kNone) continue;
      holdings.push_back(holding_at(arrival.store, item, kNone, level));
    }
  }
  sort_fullest_first(holdings);
  holdings.shrink_to_fit();
  return holdings;
}

Quantity Supply::slack(LimitIndex limit) const {
  return static_cast<Quantity>(std::clamp<QuantitySum>(limits_.most(limit) - loads_.of(limit), 0, kUnlimited));
}

Quantity Supply::least_slack(Range limits) const {
  Quantity least = kUnlimited;
  for (LimitIndex limit = limits.begin; limit < limits.end; ++limit) least = std::min(least, slack(limit));
  return least;
}

}  // namespace domsolve

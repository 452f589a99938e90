#include "domsolve/model/limits.hpp"

#include <cassert>

namespace domsolve {
namespace {

bool is_limited(const Store& store, const CapacityKind& kind) {
  return store.*kind.capacity != kUnlimited || (kind.steps != nullptr && !(store.*kind.steps).empty());
}

// Steps whose penalties add up, as levels.
void append_levels(std::vector<PenaltyStep>& given, std::int64_t most, std::vector<Limit::Step>& steps) {
  std::ranges::stable_sort(given, {}, &PenaltyStep::free);
  const std::size_t first = steps.size();
  double level = 0;
  for (const PenaltyStep& step : given) {
    if (step.free >= most || level + step.penalty == level) continue;
    level += step.penalty;
    if (steps.size() > first && steps.back().free == step.free) steps.pop_back();
    steps.push_back({step.free, level});
  }
}

}  // namespace

Limits::Limits(const Batch& batch) : batch_(batch) {
  add_capacities();
  add_caps();
  add_parts();
  add_steps();
  counts_units_ = std::ranges::count(capacities_, Counts::units, &Capacity::counts) > 0;
  draws_one_row_ =
      part_starts_.empty() &&
      (batch.horizon_days == 0 || std::ranges::none_of(batch.stock, [](const StockRow& row) { return row.later > 0; }));
}

void Limits::add_capacities() {
  const auto limits_any = [this](const CapacityKind& kind) {
    return std::ranges::any_of(batch_.stores, [&kind](const Store& store) { return is_limited(store, kind); });
  };
  if (std::ranges::none_of(kCapacityKinds, limits_any)) return;
  for (SourceIndex source = 0; source < batch_.source_count(); ++source) {
    const Store& store = batch_.stores[batch_.store_of(source)];
    for (const Counts counts : {Counts::packages, Counts::units}) {
      starts_.push_back(size());
      for (std::uint32_t index = 0; index < kCapacityKinds.size(); ++index) {
        const CapacityKind& kind = kCapacityKinds[index];
        if (kind.counts == counts && is_limited(store, kind))
          capacities_.push_back({source, index, store.*kind.capacity});
      }
    }
  }
  starts_.push_back(size());
}

void Limits::add_caps() {
  IndexedVector<StoreIndex, std::vector<StoreCap>> by_store(batch_.stores.size());
  const std::uint32_t before = size();
  cap_stores_.resize(batch_.services.size());
  for (std::uint32_t service = 0; service < batch_.services.size(); ++service) {
    for (const Cap& cap : batch_.services[service].caps) {
      const std::uint32_t position = size32(cap_stores_[service]);
      std::vector<StoreIndex>& stores = cap_stores_[service].emplace_back();
      for (StoreIndex store = 0; store < batch_.stores.size(); ++store) {
        if (!batch_.admits(cap.filter, store)) continue;
        for (Day day = 0; (cap.each_store || stores.empty()) && day <= batch_.horizon_days; ++day)
          capacities_.push_back({batch_.source(store, day), position, cap.penalty ? kUnlimited : cap.parcels, service});
        stores.push_back(store);
        by_store[store].push_back({service, size() - batch_.day_count()});
      }
    }
  }
  if (size() == before) return;
  cap_starts_.push_back(0);
  for (const std::vector<StoreCap>& caps : by_store) {
    store_caps_.insert(store_caps_.end(), caps.begin(), caps.end());
    cap_starts_.push_back(size32(store_caps_));
  }
}

void Limits::add_parts() {
  if (batch_.parts.empty()) return;
  part_starts_.push_back(0);
  for (StockIndex index = 0; index < batch_.stock.size(); ++index) {
    const StockRow& row = batch_.stock[index];
    for (const KitPart& part : batch_.parts_of(row.item)) {
      part_rows_.push_back({batch_.find_stock(row.store, part.item, row.day), part});
      assert(part_rows_.back().row != kNone);
      kit_rows_.emplace_back(part_rows_.back().row, index);
    }
    part_starts_.push_back(size32(part_rows_));
  }
  std::sort(kit_rows_.begin(), kit_rows_.end());
}

void Limits::add_steps() {
  if (batch_.keep_steps.empty() && capacities_.empty()) return;
  std::vector<PenaltyStep> given;
  step_starts_.push_back(0);
  for (LimitIndex limit = 0; limit < size(); ++limit) {
    given.clear();
    if (is_stock(limit)) {
      for (const KeepStep& step : batch_.keep_of(stock_row(limit)))
        given.push_back({std::max<Quantity>(0, most(limit) - step.units), step.penalty});
    } else if (const Capacity& row = capacity(limit); row.is_cap()) {
      const Cap& cap = batch_.services[row.service].caps[row.kind];
      if (cap.penalty) given.push_back({cap.parcels, *cap.penalty});
    } else if (kCapacityKinds[row.kind].steps != nullptr) {
      given = batch_.stores[batch_.store_of(row.source)].*kCapacityKinds[row.kind].steps;
    }
    append_levels(given, most(limit), steps_);
    step_starts_.push_back(size32(steps_));
  }
  if (steps_.empty()) step_starts_ = std::vector<std::uint32_t>();
}

void Limits::list_drawing_rows(StockIndex row, std::vector<StockIndex>& rows) const {
  for (;; --row) {
    rows.push_back(row);
    auto kit = std::ranges::lower_bound(kit_rows_, row, {}, &std::pair<StockIndex, StockIndex>::first);
    for (; kit != kit_rows_.end() && kit->first == row; ++kit) rows.push_back(kit->second);
    if (row == 0 || drawn_by(row - 1).size() == 1) return;
  }
}

LimitIndex Limits::find_cap(std::uint32_t service, std::uint32_t cap, StoreIndex store, Day day) const {
  if (cap >= cap_stores_[service].size() || cap_stores_[service][cap].empty()) return kNone;
  LimitIndex found = kNone;
  const SourceIndex source = batch_.source(store == kNone ? cap_stores_[service][cap].front() : store, day);
  for_each_cap(source, [&](std::uint32_t of_service, LimitIndex limit) {
    if (of_service == service && capacity(limit).kind == cap) found = limit;
  });
  return found;
}

// Null for a limit of one source.
const std::vector<StoreIndex>* Limits::sharing_stores(LimitIndex limit) const {
  const Capacity& row = capacity(limit);
  const bool shared = row.is_cap() && !batch_.services[row.service].caps[row.kind].each_store;
  return shared ? &cap_stores_[row.service][row.kind] : nullptr;
}

std::uint32_t Limits::source_count(LimitIndex limit) const {
  const auto* stores = sharing_stores(limit);
  return stores == nullptr ? 1 : size32(*stores);
}

SourceIndex Limits::source_of(LimitIndex limit, std::uint32_t position) const {
  const auto* stores = sharing_stores(limit);
  const SourceIndex first = capacity(limit).source;
  return stores == nullptr ? first : batch_.source((*stores)[position], batch_.day_of(first));
}

}  // namespace domsolve

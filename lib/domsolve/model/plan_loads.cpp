#include "domsolve/model/plan_loads.hpp"

#include <algorithm>
#include <atomic>

#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kShipmentsPerChunk = 256;

struct Sent {
  std::int64_t packages = 0;
  QuantitySum units = 0;
};

// What is sent under each of `keys` keys. All threads would add to the same few, so each counts a share on its own.
template <class Key>
std::vector<Sent> count_sent(const Plan& plan, std::uint32_t keys, const Key& key_of) {
  const std::uint32_t count = size32(plan.shipments);
  const std::uint32_t share = std::max({kShipmentsPerChunk, keys, chunk_count(count, thread_count())});
  std::vector<std::vector<Sent>> shares(chunk_count(count, share));
  for_chunks(count, share, [&](std::uint32_t chunk, Range run) {
    shares[chunk].resize(keys);
    for (const Shipment& shipment : slice(plan.shipments, run)) {
      Sent& sent = shares[chunk][key_of(shipment)];
      ++sent.packages;
      for (const ShippedLine& part : slice(plan.shipped_lines, shipment.lines)) sent.units += part.quantity;
    }
  });
  std::vector<Sent> all(keys);
  for (const std::vector<Sent>& some : shares) {
    for (std::uint32_t key = 0; key < keys; ++key) {
      all[key] = {all[key].packages + some[key].packages, all[key].units + some[key].units};
    }
  }
  return all;
}

struct RowSearch {
  std::uint32_t part;
  SourceIndex source;
  StockIndex first;
  std::uint32_t count;
};

// Batch::find_stock for many lines. The searches take their steps together, so that their cache misses overlap: on a
// large inventory those are most of the cost of a check.
void narrow(const Batch& batch, std::vector<RowSearch>& searches) {
  std::uint32_t longest = 0;
  for (const RowSearch& search : searches) longest = std::max(longest, search.count);
  for (; longest > 1; longest -= longest / 2) {
    for (RowSearch& search : searches) {
      const std::uint32_t half = search.count / 2;
      const StockRow& row = batch.stock[search.first + half];
      search.first += half * static_cast<std::uint32_t>(batch.source(row.store, row.day) <= search.source);
      search.count -= half;
    }
  }
}

}  // namespace

std::span<const Shipment> shipments_of(const Plan& plan, OrderIndex order) {
  const auto first = std::partition_point(plan.shipments.begin(), plan.shipments.end(),
                                          [order](const Shipment& shipment) { return shipment.order < order; });
  return {first, std::find_if(first, plan.shipments.end(),
                              [order](const Shipment& shipment) { return shipment.order != order; })};
}

std::vector<StoreLoad> store_loads_of(const Batch& batch, const Plan& plan) {
  std::vector<StoreLoad> loads;
  for (const Sent& sent : count_sent(plan, size32(batch.stores), [](const Shipment& one) { return one.store; })) {
    loads.push_back({size32(loads), sent.packages, sum_to_units(sent.units)});
  }
  return loads;
}

PlanLoads::PlanLoads(const Batch& batch, const Limits& limits, const Plan& plan)
    : loads_(limits.size()), rows_(plan.shipped_lines.size(), kNone) {
  for_chunks(size32(plan.shipments), kShipmentsPerChunk,
             [&](std::uint32_t, Range run) { draw_stock(batch, limits, plan, run); });
  if (!limits.has_capacities()) return;
  const std::vector<Sent> sent =
      count_sent(plan, batch.source_count(), [&](const Shipment& one) { return batch.source(one.store, one.day); });
  for (LimitIndex limit = limits.first_capacity(); limit < limits.size(); ++limit) {
    const Limits::Capacity& capacity = limits.capacity(limit);
    add(limit, capacity.counts() == Counts::packages ? sent[capacity.source].packages : sent[capacity.source].units);
  }
}

void PlanLoads::add(LimitIndex limit, QuantitySum amount) {
  const auto low = static_cast<std::uint64_t>(amount);
  const std::uint64_t before = std::atomic_ref(loads_[limit].low).fetch_add(low, std::memory_order_relaxed);
  const std::int64_t high = static_cast<std::int64_t>(amount >> 64) + (before + low < before ? 1 : 0);
  if (high != 0) std::atomic_ref(loads_[limit].high).fetch_add(high, std::memory_order_relaxed);
}

void PlanLoads::draw_stock(const Batch& batch, const Limits& limits, const Plan& plan, Range shipments) {
  std::vector<RowSearch> searches;
  searches.reserve(2 * std::size_t{shipments.size()});
  for (const Shipment& shipment : slice(plan.shipments, shipments)) {
    for (std::uint32_t part = shipment.lines.begin; part < shipment.lines.end; ++part) {
      const Range rows = batch.items[batch.lines[plan.shipped_lines[part].line].item].stock;
      if (!rows.empty())
        searches.push_back({part, batch.source(shipment.store, shipment.day), rows.begin, rows.size()});
    }
  }
  narrow(batch, searches);
  for (const RowSearch& search : searches) __builtin_prefetch(&loads_[Limits::of_stock(search.first)], 1);
  for (const RowSearch& search : searches) {
    const StockRow& row = batch.stock[search.first];
    if (search.source < batch.source(row.store, row.day) ||
        search.source > batch.source(row.store, batch.horizon_days)) {
      continue;
    }
    rows_[search.part] = search.first;
    const Range drawn = limits.drawn_by(search.first);
    for (LimitIndex limit = drawn.begin; limit < drawn.end; ++limit)
      add(limit, plan.shipped_lines[search.part].quantity);
  }
}

}  // namespace domsolve

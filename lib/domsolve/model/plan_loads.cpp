#include "domsolve/model/plan_loads.hpp"

#include <algorithm>
#include <atomic>

#include "domsolve/util/parallel.hpp"
#include "domsolve/util/prefetch.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kShipmentsPerChunk = 256;
constexpr std::uint32_t kRowsPerChunk = 16384;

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

// The store and first day of each stock row. Searches find these in the cache, where the rows would not fit.
std::vector<SourceIndex> sources_of_rows(const Batch& batch) {
  std::vector<SourceIndex> sources(batch.stock.size());
  for_chunks(size32(sources), kRowsPerChunk, [&](std::uint32_t, Range rows) {
    for (StockIndex row = rows.begin; row < rows.end; ++row) {
      sources[row] = batch.source(batch.stock[row].store, batch.stock[row].day);
    }
  });
  return sources;
}

struct RowSearch {
  std::uint32_t part = 0;
  SourceIndex source = 0;
  ItemIndex item = 0;
  StockIndex first = 0;  // of the rows that it could still be
  std::uint32_t count = 0;
};

// Batch::find_stock for many lines. The searches take their steps together, so that their cache misses overlap: on a
// large inventory those are most of the cost of a check.
void narrow(std::span<const SourceIndex> sources, std::vector<RowSearch>& searches) {
  std::uint32_t longest = 0;
  for (const RowSearch& search : searches) longest = std::max(longest, search.count);
  for (; longest > 1; longest -= longest / 2) {
    for (RowSearch& search : searches) {
      const std::uint32_t half = search.count / 2;
      search.first += half * static_cast<std::uint32_t>(sources[search.first + half] <= search.source);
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
  const std::vector<SourceIndex> sources = sources_of_rows(batch);
  for_chunks(size32(plan.shipments), kShipmentsPerChunk,
             [&](std::uint32_t, Range run) { draw_stock(batch, limits, plan, sources, run); });
  if (!limits.has_capacities()) return;
  const std::vector<Sent> sent =
      count_sent(plan, batch.source_count(), [&](const Shipment& one) { return batch.source(one.store, one.day); });
  for (LimitIndex limit = limits.first_capacity(); limit < limits.size(); ++limit) {
    const Limits::Capacity& capacity = limits.capacity(limit);
    if (capacity.is_cap()) continue;
    add(limit, capacity.counts() == Counts::packages ? sent[capacity.source].packages : sent[capacity.source].units);
  }
  if (!limits.has_caps()) return;
  for (const Shipment& shipment : plan.shipments) {
    for (const Parcel& parcel : slice(plan.parcels, shipment.parcels)) {
      limits.for_each_use(CappedParcels{batch.source(shipment.store, shipment.day), parcel.service, 1},
                          [this](LimitIndex limit, std::int64_t amount) { add(limit, amount); });
    }
  }
}

double PlanLoads::penalty(const Limits& limits) const {
  long double sum = 0;
  for (LimitIndex limit = 0; limits.has_steps() && limit < limits.size(); ++limit) {
    if (limits.is_soft(limit))
      sum += limits[limit].penalty(static_cast<std::int64_t>(std::min<QuantitySum>(of(limit), kUnlimited)));
  }
  return static_cast<double>(sum);
}

void PlanLoads::add(LimitIndex limit, QuantitySum amount) {
  const auto low = static_cast<std::uint64_t>(amount);
  const std::uint64_t before = std::atomic_ref(loads_[limit].low).fetch_add(low, std::memory_order_relaxed);
  const std::int64_t high = static_cast<std::int64_t>(amount >> 64) + (before + low < before ? 1 : 0);
  if (high != 0) std::atomic_ref(loads_[limit].high).fetch_add(high, std::memory_order_relaxed);
}

void PlanLoads::draw_stock(const Batch& batch, const Limits& limits, const Plan& plan,
                           std::span<const SourceIndex> sources, Range shipments) {
  std::vector<RowSearch> searches;
  searches.reserve(2 * std::size_t{shipments.size()});
  for (const Shipment& shipment : slice(plan.shipments, shipments)) {
    for (std::uint32_t part = shipment.lines.begin; part < shipment.lines.end; ++part) {
      const ItemIndex item = batch.lines[plan.shipped_lines[part].line].item;
      searches.push_back({.part = part, .source = batch.source(shipment.store, shipment.day), .item = item});
    }
  }
  for (RowSearch& search : searches) {
    search.first = batch.items[search.item].stock.begin;
    search.count = batch.items[search.item].stock.size();
  }
  std::erase_if(searches, [](const RowSearch& search) { return search.count == 0; });
  narrow(sources, searches);
  for (const RowSearch& search : searches) prefetch_one(&loads_[Limits::of_stock(search.first)]);
  for (const RowSearch& search : searches) {
    const SourceIndex found = sources[search.first];
    if (found > search.source || batch.store_of(found) != batch.store_of(search.source)) continue;
    rows_[search.part] = search.first;
    const Draw draw{search.first, search.source, plan.shipped_lines[search.part].quantity};
    limits.for_each_use(draw, [&](LimitIndex limit, Quantity amount) {
      if (limits.is_stock(limit)) add(limit, amount);
    });
  }
}

}  // namespace domsolve

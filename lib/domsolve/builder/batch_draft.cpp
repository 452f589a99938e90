#include "domsolve/builder/batch_draft.hpp"

#include <algorithm>

#include "domsolve/builder/batch_limits.hpp"
#include "domsolve/builder/batch_names.hpp"
#include "domsolve/builder/contracts.hpp"
#include "domsolve/builder/item_extras.hpp"
#include "domsolve/builder/kit_stock.hpp"
#include "domsolve/builder/lookalikes.hpp"
#include "domsolve/builder/omissions.hpp"
#include "domsolve/builder/order_defaults.hpp"
#include "domsolve/builder/stock_rows.hpp"
#include "domsolve/model/route_index.hpp"
#include "domsolve/util/parallel.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

void require_one_tariff(const BatchDraft& draft) {
  const Batch& batch = draft.batch;
  if (draft.first_service && !batch.rates.empty()) {
    draft.fail(*draft.first_service, "services replace rates, so a batch cannot have both");
  }
  if (draft.first_service) return;
  if (batch.rates.empty() && draft.first_order_without_lanes) {
    const std::string missing = batch.version > 1 ? "neither rates nor services" : "no rates";
    const bool ignored_services = draft.warnings.has(Warning::key_of_version_2);
    draft.fail(*draft.first_order_without_lanes,
               "the order has no lanes and the batch has " + missing + ", so nothing says what shipping it costs" +
                   (ignored_services ? "; to use services and the other keys of version 2, set \"version\": 2" : ""));
  }
  if (draft.first_late_penalty) {
    draft.fail(*draft.first_late_penalty, "needs services, since it counts the days that each parcel is late");
  }
}

void require_stores_times(const Batch& batch, std::size_t count, const std::string& things, std::size_t most) {
  if (batch.stores.size() * count <= most) return;
  throw InputError(std::to_string(batch.stores.size()) + " stores times " + std::to_string(count) + ' ' + things +
                   " is above the limit of " + std::to_string(most));
}

void require_room_for_limits(const Batch& batch) {
  const auto require = [&batch](std::size_t count, const char* things, std::size_t most) {
    if (count * batch.day_count() <= most) return;
    throw InputError(std::to_string(count) + ' ' + things + " times " + std::to_string(batch.day_count()) +
                     " days (0 to horizon_days) is above the limit of " + std::to_string(most));
  };
  std::size_t steps = 0;
  for (const Store& store : batch.stores) steps += store.overtime.size();
  require(steps, "steps of overtime", kMaxOvertimeDays);
  std::size_t caps = 0;
  for (const Service& service : batch.services) caps += service.caps.size();
  require_stores_times(batch, caps, "caps", kMaxStoresTimesCaps);
  caps = 0;
  for (const Service& service : batch.services) {
    for (const Cap& cap : service.caps) {
      caps += !cap.each_store       ? 1
              : cap.filter == kNone ? batch.stores.size()
                                    : batch.filters[cap.filter].allowed.value_or(std::vector<StoreIndex>()).size();
    }
  }
  require(caps, "caps (one with each_store counts for each store)", kMaxCapDays);
}

// Before version 3, nothing looks past the longest horizon.
void link_closed_days(Batch& batch) {
  for (Store& store : batch.stores) {
    sort_distinct(store.later_closed_days);
    if (batch.version > 2) continue;
    store.closed_days &= (std::uint64_t{2} << kLongestHorizon) - 1;
    store.later_closed_days.clear();
  }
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

void link_orders(BatchDraft& draft, const std::vector<StoreIndex>& stores, const std::vector<ItemIndex>& items) {
  constexpr std::uint32_t kChunkOrders = 4096;
  Batch& batch = draft.batch;
  for_chunks(size32(batch.orders), kChunkOrders, [&](std::uint32_t /*chunk*/, Range run) {
    for (OrderIndex index = run.begin; index < run.end; ++index) {
      const BatchDraft::OrderFacts& facts = draft.orders[index];
      Order& order = batch.orders[index];
      if (facts.given.has(Key::lat)) order.place.emplace(facts.lat, facts.lon);
      for (Line& line : std::span(batch.lines).subspan(order.lines.begin, order.lines.size())) {
        line.item = items[line.item];
        if (line.assigned_store != kNone) line.assigned_store = stores[line.assigned_store];
      }
    }
  });
}

// Spare room is never touched, so it takes addresses but no memory. It is worth a copy only where there is much.
void drop_spare_room(Batch& batch) {
  const auto fit = [](auto& values) {
    if (values.capacity() > 2 * values.size()) set_capacity(values, values.size());
  };
  for_chunks(2, 1, [&](std::uint32_t task, Range /*run*/) {
    if (task == 0) return fit(batch.orders);
    fit(batch.lines);
    fit(batch.stock);
    fit(batch.stores);
    fit(batch.rates);
    fit(batch.lanes);
    fit(batch.item_costs);
  });
}

void link_methods(BatchDraft& draft) {
  for (std::uint32_t method = 0; method < draft.methods.ids.size(); ++method) {
    const std::string& id = draft.batch.methods.emplace_back(draft.methods.ids[method]);
    const BatchDraft::MethodFacts& facts = draft.methods.facts[method];
    if (facts.offered || facts.references.count == 0) continue;
    draft.warnings.add(draft.first_service ? Warning::unknown_service : Warning::unknown_method, facts.references.count,
                       [&] { return draft.name(facts.references.first) + ' ' + in_quotes(id); });
  }
}

void link_tags(BatchDraft& draft) {
  for (std::uint32_t tag = 0; tag < draft.tags.ids.size(); ++tag) draft.batch.tags.emplace_back(draft.tags.ids[tag]);
  for (std::uint32_t set = 0; set < draft.tag_sets.size(); ++set) draft.batch.tag_sets.push_back(draft.tag_sets[set]);
}

}  // namespace

void BatchDraft::fail(const Spot& spot, const std::string& cause) const { throw InputError(name(spot) + ": " + cause); }

void BatchDraft::fail_repeated_id(const Spot& spot, std::string_view id, const Spot& first) const {
  fail(spot.at(Key::id), in_quotes(id) + " is repeated: " + name(first) + " has the same id");
}

Batch link_batch(BatchDraft& draft) {
  Batch& batch = draft.batch;
  draft.item_queue.flush(draft);
  require_one_tariff(draft);
  require_stores_times(batch, batch.day_count(), "days (0 to horizon_days)", kMaxStoreDays);
  require_stores_times(batch, batch.rules.size(), "rules", kMaxStoresTimesRules);
  apply_order_defaults(draft);
  const StoreNames names = resolve_store_names(draft);
  const std::vector<ItemIndex> items = resolve_item_names(draft);
  link_item_extras(draft, items);
  link_stock(draft, names.stores, items);
  derive_kit_stock(batch);
  link_closed_days(batch);
  link_orders(draft, names.stores, items);
  link_filters(draft, names);
  link_lanes(draft, names.stores, items);
  require_room_for_limits(batch);
  link_methods(draft);
  link_contracts(draft);
  link_tags(draft);
  drop_spare_room(batch);
  index_routes(batch);
  warn_of_lookalikes(draft);
  warn_of_omissions(draft);
  batch.warnings = draft.warnings.texts();
  return std::move(batch);
}

}  // namespace domsolve

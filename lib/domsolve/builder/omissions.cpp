#include "domsolve/builder/omissions.hpp"

#include <algorithm>
#include <set>

#include "domsolve/model/postcode.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// Whether an order's distance from a store can change what it costs or who may serve it.
class DistanceUse {
 public:
  explicit DistanceUse(const Batch& batch) : by_method_(batch.methods.size()) {
    for (const Rate& rate : batch.rates) {
      if (rate.max_km != kInfinity || rate.package_cost_per_km != 0 || rate.unit_cost_per_km != 0) mark(rate.method);
    }
    for (const Service& service : batch.services) {
      if (std::ranges::all_of(service.zones, [](const ZoneRow& row) { return row.max_km == kInfinity; })) continue;
      mark(service.name);
      mark(service.method);
      for (const std::uint32_t method : service.methods) mark(method);
    }
    by_rules_ = std::ranges::any_of(batch.rules, [](const Rule& rule) { return rule.beyond_km.has_value(); });
  }

  [[nodiscard]] bool matters_to(const Order& order) const {
    if (by_rules_ || order.max_km != kInfinity) return true;
    return !order.lanes && (order.method == kNone ? by_any_method_ : by_method_[order.method]);
  }

 private:
  void mark(std::uint32_t method) {
    by_any_method_ = true;
    if (method != kNone) by_method_[method] = true;
  }

  std::vector<bool> by_method_;
  bool by_any_method_ = false;
  bool by_rules_ = false;
};

void warn_of_order(BatchDraft& draft, Warning kind, OrderIndex order) {
  draft.warnings.add(
      kind, [&] { return draft.name(draft.order_spot(order)) + ' ' + in_quotes(draft.batch.orders[order].id); });
}

void warn_of_store(BatchDraft& draft, Warning kind, StoreIndex store) {
  draft.warnings.add(
      kind, [&] { return draft.name(draft.store_spot(store)) + ' ' + in_quotes(draft.batch.stores[store].id); });
}

void warn_of_missing_places(BatchDraft& draft) {
  const Batch& batch = draft.batch;
  const DistanceUse distance(batch);
  const bool stores_limit_it =
      std::ranges::any_of(batch.stores, [](const Store& store) { return store.enabled && store.max_km != kInfinity; });
  const auto [of_order, of_store] =
      batch.version > 1
          ? std::pair(Warning::order_without_place, Warning::store_without_place)
          : std::pair(Warning::order_without_place_in_version_1, Warning::store_without_place_in_version_1);
  bool matters_to_an_order = false;
  for (OrderIndex index = 0; index < batch.orders.size(); ++index) {
    const Order& order = batch.orders[index];
    if (order.lines.empty()) continue;
    const bool matters = distance.matters_to(order);
    matters_to_an_order = matters_to_an_order || matters;
    if (!order.place && (matters || stores_limit_it)) warn_of_order(draft, of_order, index);
  }
  for (StoreIndex index = 0; index < batch.stores.size(); ++index) {
    const Store& store = batch.stores[index];
    if (store.place || !store.enabled || (!matters_to_an_order && store.max_km == kInfinity)) continue;
    warn_of_store(draft, of_store, index);
  }
}

// Without one, it falls through to a later zone row or to none. An order for a country that no row with `to`
// names is exempt, since some countries have none.
void warn_of_missing_postcodes(BatchDraft& draft) {
  const Batch& batch = draft.batch;
  std::set<std::string_view> countries;  // of the rows with `to`; empty for any
  std::vector<bool> needs_one(batch.stores.size());
  for (const Service& service : batch.services) {
    bool by_origin = false;
    for (const ZoneRow& row : service.zones) {
      if (!row.to.first.empty()) countries.insert(row.country);
      by_origin = by_origin || (!row.from.first.empty() && row.filter == kNone);
    }
    for (StoreIndex store = 0; by_origin && store < batch.stores.size(); ++store) {
      if (batch.stores[store].enabled && batch.admits(service.filter, store)) needs_one[store] = true;
    }
  }
  std::set<std::string> country_keys;
  for (const std::string_view country : countries) country_keys.insert(country_key(country));
  for (OrderIndex index = 0; !countries.empty() && index < batch.orders.size(); ++index) {
    const Order& order = batch.orders[index];
    const Address& address = batch.address(order.address);
    if (!address.postcode.empty() || order.lanes || order.lines.empty()) continue;
    if (address.country.empty() || country_keys.contains(country_key(address.country))) {
      warn_of_order(draft, Warning::order_without_postcode, index);
    }
  }
  for (StoreIndex index = 0; index < batch.stores.size(); ++index) {
    if (needs_one[index] && batch.address(batch.stores[index].address).postcode.empty()) {
      warn_of_store(draft, Warning::store_without_postcode, index);
    }
  }
}

// Of the items that go in parcels. A kit that does not give the measure has that of its parts.
template <class Gives>
void warn_of_unmeasured_items(BatchDraft& draft, Warning kind, const Gives& gives) {
  const Batch& batch = draft.batch;
  std::vector<bool> settled(batch.items.size());
  for (const BatchDraft::ItemFacts& facts : draft.items.facts) {
    if (gives(facts.details, batch.items[facts.item])) settled[facts.item] = true;
  }
  const auto warn = [&](ItemIndex item, OrderIndex order) {
    if (settled[item]) return;
    settled[item] = true;
    draft.warnings.add(kind,
                       [&] { return in_quotes(batch.items[item].id) + " in " + draft.name(draft.order_spot(order)); });
  };
  for (const Line& line : batch.lines) {
    if (settled[line.item] || !batch.items[line.item].in_inventory || batch.orders[line.order].lanes) continue;
    for (const KitPart& part : batch.parts_of(line.item)) warn(part.item, line.order);
    if (!batch.items[line.item].is_kit()) warn(line.item, line.order);
    settled[line.item] = true;
  }
}

void warn_of_missing_measures(BatchDraft& draft) {
  using Details = BatchDraft::ItemDetails;
  if (draft.batch.services.empty()) return;
  warn_of_unmeasured_items(draft, Warning::item_without_weight,
                           [](const Details& details, const Item&) { return details.has_weight; });
  if (draft.batch.cartons.empty()) return;
  warn_of_unmeasured_items(draft, Warning::item_without_size,
                           [](const Details& details, const Item& item) { return details.has_volume || item.size_cm; });
}

void warn_of_free_waiting(BatchDraft& draft) {
  const Batch& batch = draft.batch;
  if (batch.horizon_days == 0 || (draft.defaults && draft.defaults->given.has(Key::wait_penalty))) return;
  for (OrderIndex index = 0; index < batch.orders.size(); ++index) {
    const Order& order = batch.orders[index];
    if (order.max_days != kInfinity || order.lines.empty() || draft.orders[index].given.has(Key::wait_penalty))
      continue;
    warn_of_order(draft, Warning::free_waiting, index);
  }
}

}  // namespace

void warn_of_omissions(BatchDraft& draft) {
  warn_of_missing_places(draft);
  warn_of_missing_postcodes(draft);
  warn_of_missing_measures(draft);
  warn_of_free_waiting(draft);
}

}  // namespace domsolve

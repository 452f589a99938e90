#include "domsolve/report/page/page_tables.hpp"

#include <algorithm>
#include <map>

#include "domsolve/report/penalties.hpp"
#include "domsolve/report/usage.hpp"

namespace domsolve {
namespace {

// Of one store over all days, or of all stores on one day.
struct Load {
  struct Capacity {
    bool limited = false;
    double used = 0;  // where there is a limit
    double most = 0;
    double price = 0;  // the highest
  };

  std::int64_t packages = 0;
  QuantitySum quantity = 0;
  double cost = 0;
  std::uint32_t open = 0;  // days, or stores
  std::uint32_t full = 0;
  std::array<Capacity, kCapacityKinds.size()> capacities{};

  void write(JsonLine& json) const {
    json.raw("packages", number(packages)).raw("units", number(sum_to_units(quantity))).raw("cost", number(cost));
    json.raw("open", number(open)).raw("full", number(full));
    for (std::size_t kind = 0; kind < capacities.size(); ++kind) {
      const Capacity& capacity = capacities[kind];
      if (!capacity.limited) continue;
      JsonLine entry = json.object(kCapacityKinds[kind].key);
      entry.raw("used", number(capacity.used)).raw("most", number(capacity.most)).raw("price", number(capacity.price));
    }
  }
};

void add_open_source(Load& load, const Usage& usage, SourceIndex source) {
  bool full = false;
  for (const Counts counts : {Counts::packages, Counts::units}) {
    const Range limits = usage.limits().of_source(source, counts);
    for (LimitIndex limit = limits.begin; limit < limits.end; ++limit) {
      const Limits::Capacity& capacity = usage.limits().capacity(limit);
      Load::Capacity& sum = load.capacities[capacity.kind];
      sum.limited = true;
      sum.used += amount_of(counts, capacity.most - usage.room(limit));
      sum.most += amount_of(counts, capacity.most);
      full = full || usage.room(limit) <= 0;
    }
  }
  ++load.open;
  load.full += full ? 1 : 0;
}

struct Spend {
  std::int64_t parcels = 0;
  double kg = 0;
  double cost = 0;

  void add(const Parcel& parcel) { *this = {parcels + 1, kg + parcel.kg, cost + parcel.cost}; }
  void write(JsonLine& json) const {
    json.raw("parcels", number(parcels)).raw("kg", number(kg)).raw("cost", number(cost));
  }
};

}  // namespace

void add_loads(JsonLine& json, const Batch& batch, const Plan& plan, const Usage& usage, const Worth& worth) {
  std::vector<Load> stores(batch.stores.size());
  std::vector<Load> days(batch.day_count());
  for (SourceIndex source = 0; source < batch.source_count(); ++source) {
    const Store& store = batch.stores[batch.store_of(source)];
    if (!store.enabled || store.is_closed_on(batch.day_of(source))) continue;
    for (Load* load : {&stores[batch.store_of(source)], &days[batch.day_of(source)]})
      add_open_source(*load, usage, source);
  }
  for (const Shipment& shipment : plan.shipments) {
    for (Load* load : {&stores[shipment.store], &days[shipment.day]}) {
      ++load->packages;
      load->cost += shipment.cost;
      for (const ShippedLine& part : slice(plan.shipped_lines, shipment.lines)) load->quantity += part.quantity;
    }
  }
  for (const PriceList::Capacity& entry :
       worth.is_money() ? std::span(plan.prices->capacity) : std::span<const PriceList::Capacity>()) {
    for (std::size_t kind = 0; kind < entry.prices.size(); ++kind) {
      double& price = stores[entry.store].capacities[kind].price;
      price = std::max(price, entry.prices[kind]);
    }
  }

  for (JsonLine kinds = json.list("capacity_kinds"); const CapacityKind& kind : kCapacityKinds) {
    JsonLine entry = kinds.object();
    entry.text("key", kind.key);
    entry.text("counts", kind.counts == Counts::packages ? "packages" : "units");
  }
  {
    JsonLine list = json.list("stores");
    for (StoreIndex store = 0; store < stores.size(); ++store) {
      stores[store].write(list.object().text("id", batch.stores[store].id));
    }
  }
  JsonLine list = json.list("days");
  for (std::size_t day = 0; day < days.size(); ++day) days[day].write(list.object().raw("day", number(day)));
}

void add_spend(JsonLine list, const Batch& batch, const Plan& plan) {
  std::vector<Spend> totals(batch.services.size());
  std::vector<std::map<std::uint32_t, Spend>> by_zone(batch.services.size());
  for (const Parcel& parcel : plan.parcels) {
    totals[parcel.service].add(parcel);
    by_zone[parcel.service][parcel.zone].add(parcel);
  }
  for (std::size_t index = 0; index < totals.size(); ++index) {
    const Service& service = batch.services[index];
    JsonLine json = list.object();
    totals[index].write(json.text("id", batch.methods[service.name]));
    for (JsonLine zones = json.list("zones"); const auto& [zone, spend] : by_zone[index]) {
      spend.write(zones.object().text("zone", service.zone_prices[zone].name));
    }
  }
}

void add_penalties(JsonLine list, const Batch& batch, const Plan& plan) {
  struct Total {
    double amount = 0;
    std::int64_t orders = 0;
  };
  std::map<PenaltySource, Total> totals;
  for (std::uint32_t rule = 0; rule < batch.rules.size(); ++rule) {
    if (!batch.rules[rule].forbid) totals[{PenaltySource::Kind::rule, rule}];
  }
  auto shipment = plan.shipments.begin();
  auto missing = plan.unfulfilled.begin();
  for (OrderIndex order = 0; order < batch.orders.size() && plan.metrics.penalty != 0; ++order) {
    Penalties penalties;
    for (; shipment != plan.shipments.end() && shipment->order == order; ++shipment) {
      for (const auto& [source, amount] : penalties_of(batch, plan, *shipment)) penalties[source] += amount;
    }
    for (; missing != plan.unfulfilled.end() && batch.lines[missing->line].order == order; ++missing) {
      add_penalty(penalties, kMoving,
                  to_units(missing->quantity) * unshipped_penalty(batch, batch.lines[missing->line]));
    }
    for (const auto& [source, amount] : penalties) {
      totals[source].amount += amount;
      ++totals[source].orders;
    }
  }
  for (const auto& [source, total] : totals) {
    JsonLine json = list.object();
    json.text("key", source.key()).raw("amount", number(total.amount)).raw("orders", number(total.orders));
    json.text("name", source.rule == kNone ? penalty_words(batch, source) : rule_name(batch, source.rule));
  }
}

}  // namespace domsolve

#include "domsolve/report/page/page_tables.hpp"

#include <algorithm>
#include <functional>
#include <map>

#include "domsolve/report/fees.hpp"
#include "domsolve/report/penalties.hpp"
#include "domsolve/report/repacking.hpp"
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
  QuantitySum overtime = 0;  // packages
  double cost = 0;
  std::uint32_t open = 0;  // days, or stores
  std::uint32_t full = 0;
  std::array<Capacity, kCapacityKinds.size()> capacities{};

  void write(JsonLine& json) const {
    json.raw("packages", number(packages)).raw("units", number(sum_to_units(quantity))).raw("cost", number(cost));
    json.raw("open", number(open)).raw("full", number(full)).raw("overtime", number(overtime));
    for (std::size_t kind = 0; kind < capacities.size(); ++kind) {
      const Capacity& capacity = capacities[kind];
      JsonLine entry = json.object(kCapacityKinds[kind].key);
      entry.raw("price", number(capacity.price));
      if (capacity.limited) entry.raw("used", number(capacity.used)).raw("most", number(capacity.most));
    }
  }
};

void add_open_source(Load& load, const Usage& usage, const Valuation& worth, SourceIndex source) {
  bool full = false;
  for (const Counts counts : {Counts::packages, Counts::units}) {
    const Range limits = usage.limits().of_source(source, counts);
    for (LimitIndex limit = limits.begin; limit < limits.end; ++limit) {
      const Limit row = usage.limits()[limit];
      Load::Capacity& sum = load.capacities[usage.limits().capacity(limit).kind];
      if (worth.is_money()) sum.price = std::max(sum.price, worth.capacity_price(limit));
      if (!row.steps.empty()) load.overtime += std::max<QuantitySum>(0, usage.load(limit) - row.steps.front().free);
      if (row.most == kUnlimited) continue;
      sum.limited = true;
      sum.used += amount_of(counts, usage.load(limit));
      sum.most += amount_of(counts, row.most);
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

// By service, kind and size rule. Their `cost` is the fee alone.
using FeeTotals = std::map<std::tuple<std::uint32_t, ParcelFee::Kind, std::uint32_t>, Spend>;

FeeTotals fee_totals(const Batch& batch, const Plan& plan) {
  FeeTotals totals;
  std::vector<Carriage> carriages;
  for (const Shipment& shipment : plan.shipments) {
    carriages.clear();
    find_route(batch, batch.orders[shipment.order], shipment.store, shipment.day, &carriages);
    for (const Parcel& parcel : slice(plan.parcels, shipment.parcels)) {
      const Carriage& carriage = *std::ranges::find(carriages, parcel.service, &Carriage::service);
      const std::vector<Content> contents = contents_of(slice(plan.parcel_lines, parcel.lines));
      for (const ParcelFee& fee : fees_of(itemise(batch, carriage, contents, parcel.carton))) {
        totals[{parcel.service, fee.kind, fee.rule}].add({.kg = parcel.kg, .cost = fee.amount});
      }
    }
  }
  return totals;
}

}  // namespace

void add_loads(JsonLine& json, const Batch& batch, const Plan& plan, const Usage& usage, const Valuation& worth) {
  std::vector<Load> stores(batch.stores.size());
  std::vector<Load> days(batch.day_count());
  for (SourceIndex source = 0; source < batch.source_count(); ++source) {
    const Store& store = batch.stores[batch.store_of(source)];
    if (!store.enabled || store.is_closed_on(batch.day_of(source))) continue;
    for (Load* load : {&stores[batch.store_of(source)], &days[batch.day_of(source)]})
      add_open_source(*load, usage, worth, source);
  }
  for (const Shipment& shipment : plan.shipments) {
    for (Load* load : {&stores[shipment.store], &days[shipment.day]}) {
      ++load->packages;
      load->cost += shipment.cost;
      for (const ShippedLine& part : slice(plan.shipped_lines, shipment.lines)) load->quantity += part.quantity;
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

void add_caps(JsonLine& json, const Batch& batch, const Usage& usage, const Valuation& worth) {
  constexpr std::size_t kMostListed = 500;
  const Limits& limits = usage.limits();
  const auto most = [&](LimitIndex limit) { return cap_of(batch, limits.capacity(limit)).parcels; };
  std::vector<LimitIndex> rows;
  for (LimitIndex limit = limits.first_capacity(); limit < limits.size(); ++limit) {
    if (limits.capacity(limit).is_cap()) rows.push_back(limit);
  }
  JsonLine caps = json.object("caps");
  caps.raw("count", number(rows.size()));
  caps.raw("reached",
           number(std::ranges::count_if(rows, [&](LimitIndex limit) { return usage.load(limit) >= most(limit); })));
  std::ranges::stable_sort(rows, std::greater{}, [&](LimitIndex limit) {
    const auto used = static_cast<double>(usage.load(limit));
    return std::pair(used / static_cast<double>(std::max<std::int64_t>(most(limit), 1)), used);
  });
  rows.resize(std::min(rows.size(), kMostListed));
  for (JsonLine list = caps.list("rows"); const LimitIndex limit : rows) {
    const Limits::Capacity& row = limits.capacity(limit);
    JsonLine entry = list.object();
    entry.text("service", batch.methods[batch.services[row.service].name]).raw("day", number(batch.day_of(row.source)));
    entry.raw("stores", number(limits.source_count(limit)));
    if (limits.source_count(limit) == 1) entry.text("store", batch.stores[batch.store_of(row.source)].id);
    entry.raw("used", number(usage.load(limit)))
        .raw("most", number(most(limit)))
        .raw("penalty", number(usage.penalty(limit)));
    if (worth.is_money()) entry.raw("price", number(worth.capacity_price(limit)));
  }
}

void add_cartons_and_fees(JsonLine& json, const Batch& batch, const Plan& plan) {
  if (batch.version < 3 || plan.parcels.empty()) return;
  std::map<std::uint32_t, Spend> cartons;
  for (const Parcel& parcel : plan.parcels) {
    if (!batch.cartons.empty()) cartons[parcel.carton].add(parcel);
  }
  for (JsonLine list = json.list("cartons"); const auto& [carton, spend] : cartons) {
    JsonLine entry = list.object();
    if (carton != kNone) entry.text("id", batch.cartons[carton].id);
    const double each = carton == kNone ? 0 : batch.cartons[carton].cost;
    spend.write(entry.raw("carton_cost", number(each * static_cast<double>(spend.parcels))));
  }
  for (JsonLine list = json.list("fees"); const auto& [key, spend] : fee_totals(batch, plan)) {
    const auto& [index, kind, rule] = key;
    const Service& service = batch.services[index];
    spend.write(
        list.object().text("service", batch.methods[service.name]).text("name", fee_words(service, {kind, rule})));
  }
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

void add_penalty_totals(JsonLine list, const Batch& batch, const Plan& plan, const Usage& usage) {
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
      add_penalties(penalties, penalties_of(batch, plan, *shipment));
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
  // Orders share these, so none of them is the one that pays.
  for (LimitIndex limit = 0; limit < usage.limits().size(); ++limit) {
    if (usage.limits().is_soft(limit))
      totals[source_of_steps(batch, usage.limits(), limit)].amount += usage.penalty(limit);
  }
  for (const auto& [source, total] : totals) {
    JsonLine json = list.object();
    json.text("key", source.key()).raw("amount", number(total.amount));
    if (total.orders > 0 || source.rule != kNone) json.raw("orders", number(total.orders));
    json.text("name", source.rule == kNone ? penalty_words(batch, source) : rule_name(batch, source.rule));
  }
}

}  // namespace domsolve

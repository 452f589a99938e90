#include "domsolve/check/resolve.hpp"

#include <tsl/robin_map.h>

#include <algorithm>
#include <functional>
#include <tuple>

#include "domsolve/check/check.hpp"
#include "domsolve/check/faults.hpp"
#include "domsolve/check/parcels.hpp"
#include "domsolve/model/plan_loads.hpp"
#include "domsolve/reasons/reasons.hpp"

namespace domsolve {
namespace {

// Finds stores, orders, items, cartons, services or zones by id.
class IdIndex {
 public:
  template <class Thing, class Id = std::string Thing::*>
  IdIndex(const std::vector<Thing>& things, std::string kind, const Id& id = &Thing::id) : kind_(std::move(kind)) {
    indices_.reserve(things.size());
    for (std::uint32_t index = 0; index < things.size(); ++index)
      indices_.emplace(std::invoke(id, things[index]), index);
  }

  // kNone, and a fault, for an id that the batch lacks.
  std::uint32_t find(const std::string& id, const char* section, Faults& faults) const {
    if (const auto found = indices_.find(id); found != indices_.end()) return found->second;
    faults.push_back(std::string(section) + ": the batch has no " + kind_ + " " + in_quotes(id));
    return kNone;
  }

 private:
  std::string kind_;
  tsl::robin_map<std::string_view, std::uint32_t> indices_;
};

// An entry of the stored plan, and where it belongs.
struct Located {
  OrderIndex order = 0;
  StoreIndex store = 0;
  Day day = 0;
  std::uint32_t entry = 0;

  friend bool operator<(const Located& a, const Located& b) {
    return std::tie(a.order, a.store, a.day, a.entry) < std::tie(b.order, b.store, b.day, b.entry);
  }
};

struct SurchargedLine {
  OrderIndex order = 0;
  std::uint32_t entry = 0;  // of PriceList::stock
  const StoredPrices::LineSurcharge* surcharge = nullptr;
};

class Resolver {
 public:
  Resolver(const Batch& batch, const StoredPlan& stored, Faults& faults)
      : batch_(batch),
        stored_(stored),
        faults_(faults),
        stores_(batch.stores, "store"),
        orders_(batch.orders, "order"),
        cartons_(batch.cartons, "carton"),
        services_(batch.services, "service",
                  [&batch](const Service& service) { return std::string_view(batch.methods[service.name]); }) {
    for (std::uint32_t service = 0; service < batch.services.size(); ++service) {
      zones_.emplace_back(batch.services[service].zone_prices, service_name(batch, service) + " with a zone",
                          &ZonePrices::name);
    }
  }

  Plan resolve() && {
    plan_ = {
        .version = stored_.version, .model = stored_.model, .metrics = stored_.metrics, .warnings = stored_.warnings};
    resolve_shipments();
    resolve_unfulfilled();
    resolve_store_loads();
    if (plan_.metrics.assignments) resolve_invalid_assignments(plan_.metrics.assignments->invalid);
    check_objective();
    if (stored_.prices) plan_.prices = resolve_prices(*stored_.prices);
    if (stored_.complete != stored_.unfulfilled.empty()) {
      faults_.emplace_back(stored_.complete ? "status is complete, but some lines are unfulfilled"
                                            : "status is partial, but no line is unfulfilled");
    }
    return std::move(plan_);
  }

 private:
  // Calls for one order must follow one another, so that a long order's lines are indexed once.
  LineIndex find_line(OrderIndex order, const std::string& id) {
    if (order != indexed_order_) {
      indexed_order_ = order;
      line_ids_.clear();
      const Range lines = batch_.orders[order].lines;
      for (LineIndex line = lines.begin; line < lines.end; ++line) line_ids_.emplace_back(batch_.line_id(line), line);
      std::sort(line_ids_.begin(), line_ids_.end());
    }
    const auto found =
        std::partition_point(line_ids_.begin(), line_ids_.end(), [&id](const auto& line) { return line.first < id; });
    if (found == line_ids_.end() || found->first != id) {
      faults_.push_back(order_name(batch_, order) + ": the batch has no line " + in_quotes(id));
      return kNone;
    }
    return found->second;
  }

  LineIndex find_line(OrderIndex order, const std::string& id, const std::string& item) {
    const LineIndex line = find_line(order, id);
    if (line == kNone) return kNone;
    const std::string& ordered = batch_.items[batch_.lines[line].item].id;
    if (item != ordered) {
      faults_.push_back(line_name(batch_, line) + ": item is " + in_quotes(item) + ", but should be " +
                        in_quotes(ordered));
    }
    return line;
  }

  // The nearest of the batch's days, and a fault if it is not one.
  Day find_day(std::int64_t day, const char* section, const char* kind, const std::string& id) {
    const std::int64_t nearest = std::clamp<std::int64_t>(day, 0, batch_.horizon_days);
    if (nearest != day) {
      faults_.push_back(std::string(section) + ": " + kind + " " + in_quotes(id) + " has day " + std::to_string(day) +
                        ", but the batch's horizon_days is " + std::to_string(batch_.horizon_days));
    }
    return static_cast<Day>(nearest);
  }

  void resolve_shipments() {
    std::vector<Located> located;
    for (std::uint32_t entry = 0; entry < stored_.shipments.size(); ++entry) {
      const StoredShipment& shipment = stored_.shipments[entry];
      const OrderIndex order = orders_.find(shipment.order, "shipments", faults_);
      const StoreIndex store = stores_.find(shipment.store, "shipments", faults_);
      const Day day = find_day(shipment.day, "shipments", "order", shipment.order);
      if (order != kNone && store != kNone) located.push_back({order, store, day, entry});
    }
    std::sort(located.begin(), located.end());
    for (const Located& place : located) resolve_shipment(place, stored_.shipments[place.entry]);
  }

  void resolve_shipment(const Located& place, const StoredShipment& stored) {
    Shipment shipment{
        place.order, place.store, stored.cost, {size32(plan_.shipped_lines)}, place.day, {size32(plan_.parcels)}};
    for (const StoredLine& part : slice(stored_.shipped_lines, stored.lines)) {
      const LineIndex line = find_line(place.order, part.line, part.item);
      if (line != kNone) plan_.shipped_lines.push_back({line, part.quantity});
    }
    carriages_.clear();
    const Route route = find_route(batch_, batch_.orders[place.order], place.store, place.day, &carriages_);
    for (const StoredParcel& parcel : slice(stored_.parcels, stored.parcels))
      resolve_parcel(place.order, route, parcel);
    shipment.lines.end = size32(plan_.shipped_lines);
    shipment.parcels.end = size32(plan_.parcels);
    plan_.shipments.push_back(shipment);
    if (route) check_route_details(shipment, route, stored);
  }

  // A parcel whose weight or days the plan does not give gets its true ones.
  void resolve_parcel(OrderIndex order, const Route& route, const StoredParcel& stored) {
    Parcel parcel{.service = services_.find(stored.service, "parcels", faults_), .cost = stored.cost};
    if (parcel.service == kNone) return;
    parcel.zone = zones_[parcel.service].find(stored.zone, "parcels", faults_);
    if (parcel.zone == kNone) return;
    if (stored.carton) parcel.carton = cartons_.find(*stored.carton, "parcels", faults_);
    if (stored.carton && parcel.carton == kNone) return;
    parcel.lines.begin = size32(plan_.parcel_lines);
    for (const StoredLine& part : slice(stored_.parcel_lines, stored.lines)) {
      const LineIndex line = find_line(order, part.line);
      if (line != kNone) plan_.parcel_lines.push_back({line, part.quantity});
    }
    parcel.lines.end = size32(plan_.parcel_lines);
    if (const Carriage* carriage = carriage_of(carriages_, parcel)) {
      const Service& service = batch_.services[parcel.service];
      const ZoneRow& zone = service.zones[carriage->zone];
      gather(batch_, plan_, parcel, goods_);
      const audit::Outside outside = audit::outside_of(batch_, goods_, parcel.carton);
      parcel.kg = stored.kg ? *stored.kg : audit::bill(service, zone, batch_.orders[order], outside).kg;
      parcel.days = stored.days ? *stored.days : audit::arrival(batch_.stores[route.store], route.day, service, zone);
    }
    plan_.parcels.push_back(parcel);
  }

  void check_route_details(const Shipment& resolved, const Route& route, const StoredShipment& shipment) {
    const auto fault = [&](const char* key, const std::string& stated, const std::string& truth) {
      faults_.push_back(shipment_name(batch_, resolved) + ": " + key + " is " + stated + ", but should be " + truth);
    };
    const auto check = [&](const char* key, std::optional<double> stated, std::optional<double> truth, double slack) {
      if (!stated || std::abs(*stated - truth.value_or(0)) <= slack) return;
      fault(key, format_decimal(*stated), truth ? format_decimal(*truth) : "absent");
    };
    check("days", shipment.days, delivery_days(batch_, route), 1e-3);
    check("km", shipment.km, route.km, 0.5);
    const std::uint32_t method = route.rate == kNone ? kNone : batch_.rates[route.rate].method;
    if (shipment.method && (method == kNone || *shipment.method != batch_.methods[method])) {
      fault("method", in_quotes(*shipment.method), method == kNone ? "absent" : in_quotes(batch_.methods[method]));
    }
  }

  void resolve_unfulfilled() {
    std::vector<Located> located;
    for (std::uint32_t entry = 0; entry < stored_.unfulfilled.size(); ++entry) {
      const OrderIndex order = orders_.find(stored_.unfulfilled[entry].order, "unfulfilled", faults_);
      if (order != kNone) located.push_back({.order = order, .entry = entry});
    }
    std::sort(located.begin(), located.end());
    bool reasons_given = true;
    for (const Located& place : located) {
      const StoredUnfulfilled& entry = stored_.unfulfilled[place.entry];
      const LineIndex line = find_line(place.order, entry.line, entry.item);
      if (line != kNone) plan_.unfulfilled.push_back({line, entry.quantity, entry.reason.value_or(Reason{})});
      reasons_given = reasons_given && entry.reason;
    }
    std::stable_sort(plan_.unfulfilled.begin(), plan_.unfulfilled.end(),
                     [](const Unfulfilled& a, const Unfulfilled& b) { return a.line < b.line; });
    if (!reasons_given) find_reasons(batch_, plan_);
  }

  // A store whose load the plan does not give gets its true one.
  void resolve_store_loads() {
    plan_.metrics.store_loads = store_loads_of(batch_, plan_);
    for (const StoredStoreLoad& load : stored_.store_loads) {
      const StoreIndex index = stores_.find(load.store, "metrics", faults_);
      if (index == kNone) continue;
      plan_.metrics.store_loads[index] = {index, load.packages, load.units};
      const Store& store = batch_.stores[index];
      if ((load.max_packages && *load.max_packages != store.max_packages) ||
          (load.max_units && !agrees(*load.max_units, to_units(store.max_units)))) {
        faults_.push_back(store_name(batch_, index) + ": its capacity in metrics is not the batch's");
      }
    }
  }

  void resolve_invalid_assignments(std::vector<AssignmentReport::Invalid>& invalid) {
    for (const StoredInvalidAssignment& entry : stored_.invalid_assignments) {
      const OrderIndex order = orders_.find(entry.order, "metrics", faults_);
      const LineIndex line = order == kNone ? LineIndex{kNone} : find_line(order, entry.line);
      if (line == kNone) continue;
      invalid.push_back({line, entry.cause});
      const StoreIndex assigned = batch_.lines[line].assigned_store;
      if (assigned < batch_.stores.size() && batch_.stores[assigned].id != entry.store) {
        faults_.push_back(line_name(batch_, line) + ": its assigned_store in metrics is not the batch's");
      }
    }
    std::ranges::stable_sort(invalid, {}, &AssignmentReport::Invalid::line);
  }

  // Against the plan's own figures, which check_plan tests in turn.
  void check_objective() {
    const double size = std::abs(stored_.value()) + 2 * std::abs(stored_.metrics.penalty);
    if (stored_.objective && !agrees(*stored_.objective, stored_.value(), size)) {
      faults_.push_back(misstated("metrics.objective", *stored_.objective, stored_.value()));
    }
  }

  PriceList resolve_prices(const StoredPrices& stored) {
    const IdIndex items(batch_.items, "item");
    PriceList prices{.fill_price = stored.fill_price};
    std::vector<SurchargedLine> surcharged;
    for (const StoredPrices::Stock& price : stored.stock) {
      const StoreIndex store = stores_.find(price.store, "prices", faults_);
      const ItemIndex item = items.find(price.item, "prices", faults_);
      if (store == kNone || item == kNone) continue;
      const Day day = find_day(price.day, "prices", "store", price.store);
      if (const StockIndex row = batch_.find_stock(store, item, day); row != kNone) {
        for (const StoredPrices::LineSurcharge& surcharge : price.line_surcharges) {
          const OrderIndex order = orders_.find(surcharge.order, "prices", faults_);
          if (order != kNone) surcharged.push_back({order, size32(prices.stock), &surcharge});
        }
        prices.stock.push_back({row, price.price, price.surcharges});
      } else {
        faults_.push_back("prices: " + store_name(batch_, store) + " has no stock of " + item_name(batch_, item) +
                          day_text(batch_, "by", day));
      }
    }
    resolve_line_surcharges(surcharged, prices);
    for (const StoredPrices::Capacity& price : stored.capacity) {
      const StoreIndex store = stores_.find(price.store, "prices", faults_);
      const Day day = find_day(price.day, "prices", "store", price.store);
      if (store != kNone) prices.capacity.push_back({store, day, price.prices});
    }
    for (const StoredPrices::CapPrice& price : stored.caps) resolve_cap_price(price, prices);
    for (const StoredPrices::Shortage& price : stored.shortage) {
      const ItemIndex item = items.find(price.item, "prices", faults_);
      if (item != kNone) prices.shortage.push_back({item, price.price});
    }
    return prices;
  }

  void resolve_cap_price(const StoredPrices::CapPrice& price, PriceList& prices) {
    const std::uint32_t service = services_.find(price.service, "prices", faults_);
    const StoreIndex store = price.store ? stores_.find(*price.store, "prices", faults_) : kNone;
    const Day day = find_day(price.day, "prices", "service", price.service);
    if (service == kNone || (price.store && store == kNone)) return;
    const std::vector<Cap>& caps = batch_.services[service].caps;
    if (price.cap < 1 || price.cap > std::ssize(caps) || caps[price.cap - 1].each_store != (store != kNone)) {
      faults_.push_back("prices: " + service_name(batch_, service) + " has no cap " + std::to_string(price.cap) +
                        (store != kNone ? " on each store" : " on its stores together"));
      return;
    }
    prices.caps.push_back({service, static_cast<std::uint32_t>(price.cap - 1), store, day, price.price});
  }

  void resolve_line_surcharges(std::vector<SurchargedLine>& surcharged, PriceList& prices) {
    std::ranges::stable_sort(surcharged, {}, &SurchargedLine::order);
    for (const auto& [order, entry, surcharge] : surcharged) {
      PriceList::Stock& price = prices.stock[entry];
      const ItemIndex item = batch_.stock[price.stock].item;
      const LineIndex line = find_line(order, surcharge->line, batch_.items[item].id);
      if (line != kNone && batch_.lines[line].item == item) price.line_surcharges.push_back({line, surcharge->amount});
    }
  }

  const Batch& batch_;
  const StoredPlan& stored_;
  Faults& faults_;
  IdIndex stores_;
  IdIndex orders_;
  IdIndex cartons_;
  IdIndex services_;
  std::vector<IdIndex> zones_;  // by service
  std::vector<Carriage> carriages_;
  audit::Goods goods_;
  OrderIndex indexed_order_ = kNone;
  std::vector<std::pair<std::string, LineIndex>> line_ids_;
  Plan plan_;
};

}  // namespace

Plan resolve_plan(const Batch& batch, const StoredPlan& stored, std::vector<std::string>& faults) {
  return Resolver(batch, stored, faults).resolve();
}

CheckedPlan resolve_and_check(const Batch& batch, const StoredPlan& stored) {
  CheckedPlan checked;
  checked.plan = resolve_plan(batch, stored, checked.faults);
  for (std::string& fault : check_plan(batch, checked.plan)) checked.faults.push_back(std::move(fault));
  return checked;
}

}  // namespace domsolve

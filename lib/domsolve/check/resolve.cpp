#include "domsolve/check/resolve.hpp"

#include <tsl/robin_map.h>

#include <algorithm>
#include <tuple>

#include "domsolve/check/check.hpp"
#include "domsolve/check/faults.hpp"
#include "domsolve/check/reasons.hpp"
#include "domsolve/check/tally.hpp"
#include "domsolve/model/route.hpp"

namespace domsolve {
namespace {

// Finds stores, orders or items by id.
class IdIndex {
 public:
  template <class Thing>
  IdIndex(const std::vector<Thing>& things, const char* kind) : kind_(kind) {
    indices_.reserve(things.size());
    for (std::uint32_t index = 0; index < things.size(); ++index) indices_.emplace(things[index].id, index);
  }

  // kNone, and a fault, for an id that the batch lacks.
  std::uint32_t find(const std::string& id, const char* section, Faults& faults) const {
    if (const auto found = indices_.find(id); found != indices_.end()) return found->second;
    faults.push_back(std::string(section) + ": the batch has no " + kind_ + " " + in_quotes(id));
    return kNone;
  }

 private:
  const char* kind_;
  tsl::robin_map<std::string_view, std::uint32_t> indices_;
};

// An entry of the stored plan, and where it belongs.
struct Located {
  OrderIndex order = 0;
  StoreIndex store = 0;
  std::uint32_t entry = 0;

  friend bool operator<(const Located& a, const Located& b) {
    return std::tie(a.order, a.store, a.entry) < std::tie(b.order, b.store, b.entry);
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
        orders_(batch.orders, "order") {}

  Plan resolve() && {
    plan_ = {.model = stored_.model, .metrics = stored_.metrics, .warnings = stored_.warnings};
    resolve_shipments();
    const Tally tally = tally_shipments(batch_, plan_);
    resolve_unfulfilled(tally);
    resolve_store_loads(tally);
    if (stored_.prices) plan_.prices = resolve_prices(*stored_.prices);
    if (stored_.complete != stored_.unfulfilled.empty()) {
      faults_.emplace_back(stored_.complete ? "status is complete, but some lines are unfulfilled"
                                            : "status is partial, but no line is unfulfilled");
    }
    return std::move(plan_);
  }

 private:
  // Calls for one order must follow one another, so that a long order's lines are indexed once.
  LineIndex find_line(OrderIndex order, const std::string& id, const std::string& item) {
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
    const std::string& ordered = batch_.items[batch_.lines[found->second].item].id;
    if (item != ordered) {
      faults_.push_back(line_name(batch_, found->second) + ": item is " + in_quotes(item) + ", but should be " +
                        in_quotes(ordered));
    }
    return found->second;
  }

  void resolve_shipments() {
    std::vector<Located> located;
    for (std::uint32_t entry = 0; entry < stored_.shipments.size(); ++entry) {
      const OrderIndex order = orders_.find(stored_.shipments[entry].order, "shipments", faults_);
      const StoreIndex store = stores_.find(stored_.shipments[entry].store, "shipments", faults_);
      if (order != kNone && store != kNone) located.push_back({order, store, entry});
    }
    std::sort(located.begin(), located.end());
    for (const auto [order, store, entry] : located) {
      const StoredShipment& shipment = stored_.shipments[entry];
      const std::uint32_t first = size32(plan_.shipped_lines);
      for (const StoredLine& part : slice(stored_.shipped_lines, shipment.lines)) {
        const LineIndex line = find_line(order, part.line, part.item);
        if (line != kNone) plan_.shipped_lines.push_back({line, part.quantity});
      }
      plan_.shipments.push_back({order, store, shipment.cost, {first, size32(plan_.shipped_lines)}});
      check_route_details(order, store, shipment);
    }
  }

  void check_route_details(OrderIndex order, StoreIndex store, const StoredShipment& shipment) {
    const Route route = find_route(batch_, batch_.orders[order], store);
    if (!route) return;
    const auto fault = [&](const char* key, const std::string& stated, const std::string& truth) {
      faults_.push_back(shipment_name(batch_, order, store) + ": " + key + " is " + stated + ", but should be " +
                        truth);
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

  void resolve_unfulfilled(const Tally& tally) {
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
    if (!reasons_given) find_reasons(batch_, tally, plan_);
  }

  // A store whose load the plan does not give gets its true one.
  void resolve_store_loads(const Tally& tally) {
    plan_.metrics.store_loads = tally.metrics.store_loads;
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

  PriceList resolve_prices(const StoredPrices& stored) {
    const IdIndex items(batch_.items, "item");
    PriceList prices{.fill_price = stored.fill_price};
    std::vector<SurchargedLine> surcharged;
    for (const StoredPrices::Stock& price : stored.stock) {
      const StoreIndex store = stores_.find(price.store, "prices", faults_);
      const ItemIndex item = items.find(price.item, "prices", faults_);
      if (store == kNone || item == kNone) continue;
      if (const StockIndex row = batch_.find_stock(store, item); row != kNone) {
        for (const StoredPrices::LineSurcharge& surcharge : price.line_surcharges) {
          const OrderIndex order = orders_.find(surcharge.order, "prices", faults_);
          if (order != kNone) surcharged.push_back({order, size32(prices.stock), &surcharge});
        }
        prices.stock.push_back({row, price.price, price.surcharges});
      } else {
        faults_.push_back("prices: " + store_name(batch_, store) + " has no stock of item " + in_quotes(price.item));
      }
    }
    resolve_line_surcharges(surcharged, prices);
    for (const StoredPrices::Capacity& price : stored.capacity) {
      const StoreIndex store = stores_.find(price.store, "prices", faults_);
      if (store != kNone) prices.capacity.push_back({store, 0, price.prices});
    }
    for (const StoredPrices::Shortage& price : stored.shortage) {
      const ItemIndex item = items.find(price.item, "prices", faults_);
      if (item != kNone) prices.shortage.push_back({item, price.price});
    }
    return prices;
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

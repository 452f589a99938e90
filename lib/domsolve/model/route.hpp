// Who may send an order a package, and what it is charged. Every rule of eligibility and every term of cost or penalty
// is stated here, and nowhere else:
//
//   package = Route::package  +  sum of units * unit_charge  +  its parcels (packing/packer.hpp)
//   a unit that does not ship = unshipped_penalty
#pragma once

#include <optional>
#include <vector>

#include "domsolve/model/batch.hpp"

namespace domsolve {

// Money, and what steers a plan like money without being any.
struct Charge {
  double cost = 0;
  double penalty = 0;

  [[nodiscard]] double total() const { return cost + penalty; }
  Charge& operator+=(const Charge& other) { return *this = {cost + other.cost, penalty + other.penalty}; }
  friend Charge operator*(double factor, const Charge& charge) {
    return {factor * charge.cost, factor * charge.penalty};
  }
};

// The first rule that keeps a store from an order, or from one of its lines.
enum class Refusal : std::uint8_t {
  none,
  store_disabled,
  store_closed,  // on that day, or the day is past the horizon or before the order's first
  order_filter,  // the order's allowed_stores or excluded_stores
  store_max_km,
  order_max_km,
  forbidden,  // by one of the batch's rules
  no_lane,
  no_rate,      // none fits the order's method, distance and max_days
  no_service,   // none goes there by the order's method and within its max_days, or rules forbid those that do
  line_filter,  // the line's allowed_stores or excluded_stores
};

// One service, as it would carry an order's parcels from one source.
struct Carriage {
  std::uint32_t service = 0;  // of Batch::services
  std::uint32_t zone = 0;     // of its zone rows
  double late_penalty = 0;    // for each parcel
  std::uint32_t shelf = 0;    // which cartons the store has; see cartons_on
  bool residential = false;
  std::uint64_t barred = 0;  // a bit for each of the service's barred_tags that a rule keeps out of its parcels here
};

// From one store, on one day, to one order.
struct Route {
  Refusal refusal = Refusal::none;  // unless this is `none`, only the store, the day and `km` are set
  Day day = 0;
  bool by_parcels = false;  // the package goes in parcels, which cost more
  StoreIndex store = 0;
  Charge package;
  Charge unit;  // the part that all lines share
  double kg_cost = 0;
  std::optional<double> km;
  std::uint32_t rate = kNone;  // of Batch::rates; kNone on a lane or with services
  Range item_costs;

  explicit operator bool() const { return refusal == Refusal::none; }
};

inline std::optional<double> km_between(const Store& store, const Order& order) {
  return store.place && order.place ? std::optional(store.place->km_to(*order.place)) : std::nullopt;
}

// km_between each of these stores and the order, or -1 where that is unknown. Many at once are quicker.
void measure_distances(const Batch& batch, const Order& order, std::span<const StoreIndex> stores,
                       std::span<double> km);

// `km` must be km_between the two. Where the route goes by parcels, its services are appended to `carriages`.
Route find_route(const Batch& batch, const Order& order, StoreIndex store, Day day, std::optional<double> km,
                 std::vector<Carriage>* carriages = nullptr);
inline Route find_route(const Batch& batch, const Order& order, StoreIndex store, Day day = 0,
                        std::vector<Carriage>* carriages = nullptr) {
  return find_route(batch, order, store, day, km_between(batch.stores[store], order), carriages);
}

// Whether all of a rule's conditions hold: for a package, or with `item` for a unit of that item in it. Those of a rule
// with `services` never do.
bool rule_applies(const Batch& batch, const Rule& rule, const Order& order, StoreIndex store, std::optional<double> km,
                  const Item* item = nullptr);

// Whether a rule with `services` forbids that service's parcels: all of them, or with `item` those that hold it.
bool rule_forbids_service(const Batch& batch, const Rule& rule, const Order& order, StoreIndex store,
                          std::optional<double> km, std::uint32_t service, const Item* item = nullptr);

// Whether a rule keeps the item out of this carriage's parcels.
bool is_barred(const Batch& batch, const Carriage& carriage, const Item& item);

// Whether an order of that method (any, for kNone) may go by the service.
bool answers_to(const Service& service, std::uint32_t method);

// What keeps a line off a route that its order may use. A unit may still be too heavy for any parcel.
Refusal line_refusal(const Batch& batch, const Route& route, const Line& line);

// Of sending one unit of a line by a route, from a row of that route's store.
Charge unit_charge(const Batch& batch, const Route& route, const Line& line, const StockRow& row);

// Whether the line is like most: no route refuses it, and unit_charge is only this first part of it on each. Loops
// over many stores then need neither call.
bool is_plain(const Batch& batch, const Line& line);
inline Charge plain_unit_charge(const Route& route, const StockRow& row) {
  return {route.unit.cost + row.unit_cost, route.unit.penalty};
}

// No unit_charge is below this, which is 0 or less. It looks at no order.
double least_unit_charge(const Batch& batch);

// Of each unit of the line that does not ship.
inline double unshipped_penalty(const Batch& batch, const Line& line) {
  return line.assigned_store != kNone ? batch.orders[line.order].move_penalty : 0;
}

// Whether a later day can give the order another rate. Otherwise waiting never makes its package cheaper.
bool may_gain_by_waiting(const Batch& batch, const Order& order);

// The days until a package by a rate arrives, where the day, the store or the rate gives any.
std::optional<double> delivery_days(const Batch& batch, const Route& route);
// The same for a parcel. A service with idle_days counts working days. Leaving later never arrives sooner.
double delivery_days(const Batch& batch, const Route& route, const Carriage& carriage);

}  // namespace domsolve

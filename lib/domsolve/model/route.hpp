// Whether a store may serve an order, and at what cost. Every rule of eligibility and cost lives here.
#pragma once

#include <optional>

#include "domsolve/model/batch.hpp"

namespace domsolve {

// The first rule that keeps a store from an order.
enum class Refusal : std::uint8_t {
  none,
  store_disabled,
  order_filter,  // the order's allowed_stores or excluded_stores
  store_max_km,
  order_max_km,
  no_lane,
  no_rate,  // none fits the order's method, distance and max_days
};

struct Route {
  Refusal refusal = Refusal::none;  // unless this is `none`, only `km` below is set
  double package_cost = 0;
  double unit_cost = 0;  // the part that all items share
  double kg_cost = 0;
  std::optional<double> km;
  std::uint32_t rate = kNone;  // of Batch::rates; kNone on a lane
  Range item_costs;

  explicit operator bool() const { return refusal == Refusal::none; }
};

// A line's own filter is not tested here: see Batch::admits.
Route find_route(const Batch& batch, const Order& order, StoreIndex store);

// The cost of sending one unit of a stock row by a route from that row's store.
double unit_cost(const Batch& batch, const Route& route, const StockRow& row);

// Handling and transit days, where the store or the rate states any.
std::optional<double> delivery_days(const Batch& batch, const Route& route, StoreIndex store);

}  // namespace domsolve

#include "domsolve/generate/rules.hpp"

#include <algorithm>

namespace domsolve {
namespace {

// The last rate reaches everywhere within the tightest promise, handling included.
void set_rate_card(Batch& batch) {
  constexpr std::uint32_t kParcel = 0;
  constexpr std::uint32_t kExpress = 1;
  batch.methods = {"parcel", "express"};
  batch.rates = {
      {.package_cost = 5.2, .unit_cost = 0.3, .kg_cost = 0.15, .max_km = 350, .method = kParcel, .days = 1},
      {.package_cost = 7.4, .unit_cost = 0.45, .kg_cost = 0.2, .max_km = 1400, .method = kParcel, .days = 3},
      {.package_cost = 10.8, .unit_cost = 0.7, .kg_cost = 0.3, .method = kParcel, .days = 5},
      {.package_cost = 17,
       .package_cost_per_km = 0.0025,
       .unit_cost = 1,
       .kg_cost = 0.6,
       .method = kExpress,
       .days = 1},
  };
}

void add_order_rules(Batch& batch, Order& order, Random& random) {
  constexpr std::uint32_t kLinesForAPackage = 8;
  order.max_packages = 3 + order.lines.size() / kLinesForAPackage;
  const double promise = random.uniform();
  if (promise < 0.4) order.max_days = promise < 0.12 ? 2 : 4;
  if (random.chance(0.06)) order.priority = 5;
  if (random.chance(0.05)) order.whole = true;
  if (random.chance(0.03)) order.split = Split::none;
  // One store turned the order down. With three or more, another is open.
  if (batch.stores.size() > 2 && random.chance(0.05)) {
    order.filter = size32(batch.filters);
    batch.filters.push_back({.excluded = {random.below(size32(batch.stores))}});
  }
}

}  // namespace

void add_service_rules(Batch& batch, const Network& network, Random& random) {
  set_rate_card(batch);
  for (Item& item : batch.items) item.weight_kg = draw_weight_kg(random);
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    if (!network.is_warehouse(store)) batch.stores[store].handling_days = 1;
  }
  batch.stores.back().enabled = network.is_warehouse(size32(batch.stores) - 1);
  for (Order& order : batch.orders) add_order_rules(batch, order, random);
}

void add_stock_rules(Batch& batch, const Network& network, const PlantedPlan& plan, Random& random) {
  const std::vector<std::int64_t> planted = busiest_days(batch, plan);
  const auto usual = static_cast<std::int64_t>(std::ceil(1.5 * size32(batch.orders) * network.shop_share()));
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    if (!network.is_warehouse(store)) batch.stores[store].max_packages = std::max(usual, planted[store]);
  }
  for (StockRow& row : batch.stock) {
    if (network.is_warehouse(row.store)) continue;
    if (random.chance(0.1)) row.held_back = kUnit;
    if (random.chance(0.02)) row.unit_cost = -0.25;
  }
}

}  // namespace domsolve

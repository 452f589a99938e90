#include "domsolve/nights/ahead/capacity.hpp"

#include "domsolve/nights/ahead/basket.hpp"

namespace domsolve::nights {
namespace {

struct DailyLimit {
  StoreIndex store = 0;
  bool on_units = false;
  double free = 0;
  double most_price = 0;
  double price = 0;
};

std::vector<DailyLimit> daily_limits(const Outlook& outlook) {
  // Where all stores together are too small, prices would rise without end.
  const double most_price = 4 * outlook.destinations.typical_package();
  std::vector<DailyLimit> limits;
  for (StoreIndex index = 0; index < outlook.tonight.stores.size(); ++index) {
    const Store& store = outlook.tonight.stores[index];
    if (store.max_packages < kUnlimited) {
      limits.push_back({index, false, static_cast<double>(store.max_packages), most_price});
    }
    if (store.max_units < kUnlimited) limits.push_back({index, true, to_units(store.max_units), most_price});
    for (const PenaltyStep& step : store.overtime) {
      limits.push_back({index, false, static_cast<double>(step.free), step.penalty});
    }
  }
  return limits;
}

// A night's packages and units, by store.
using StoreLoads = std::vector<std::array<double, 2>>;

// Of the orders that have no choice of store.
StoreLoads local_loads(const Outlook& outlook) {
  const Channel& local = outlook.demand.local;
  StoreLoads loads(outlook.tonight.stores.size());
  for (const std::uint32_t index : local.orders) {
    const SoldOrder& order = outlook.sales.orders[index];
    if (order.walk_in) continue;
    const double weight = local.orders_a_night / size32(local.orders);
    loads[order.only_store][0] += weight;
    for (const Sale& sale : slice(outlook.sales.sales, order.sales)) loads[order.only_store][1] += weight * sale.units;
  }
  return loads;
}

}  // namespace

void price_capacity(Outlook& outlook, double work, std::uint64_t seed) {
  constexpr int kAdjustments = 40;
  const Channel& routed = outlook.demand.routed;
  std::vector<DailyLimit> limits = daily_limits(outlook);
  if (limits.empty() || routed.orders.empty()) return;
  const double lines = static_cast<double>(routed.sales.size()) / size32(routed.orders);
  const double fitting = work / kAdjustments / BasketRouter::work(lines, outlook.destinations.stores());
  const auto orders = static_cast<std::uint32_t>(std::clamp(fitting, 64.0, 4096.0));
  const double weight = routed.orders_a_night / orders;
  const StoreLoads local = local_loads(outlook);
  BasketRouter router(outlook);
  Random random(seed);
  for (int adjustment = 0; adjustment < kAdjustments; ++adjustment) {
    std::ranges::fill(outlook.capacity.package, 0.0F);
    std::ranges::fill(outlook.capacity.unit, 0.0F);
    for (const DailyLimit& limit : limits) {
      (limit.on_units ? outlook.capacity.unit : outlook.capacity.package)[limit.store] +=
          static_cast<float>(limit.price);
    }
    if (adjustment + 1 == kAdjustments) break;
    StoreLoads loads = local;
    for (std::uint32_t draw = 0; draw < orders; ++draw) {
      const SoldOrder& order = outlook.sales.orders[routed.orders[random.below(size32(routed.orders))]];
      router.route(order, kNone, outlook.destinations.at((draw + random.uniform()) / orders), draw % kThirds, random);
      router.for_each_package([&](std::uint32_t store, float units) {
        loads[store][0] += weight;
        loads[store][1] += weight * units;
      });
    }
    const double step = 2.0 * outlook.destinations.typical_package() / (adjustment + 6);
    for (DailyLimit& limit : limits) {
      const double per_order = limit.on_units ? lines * routed.mean_units : 1;
      const double load = loads[limit.store][limit.on_units ? 1 : 0];
      const double excess = std::min((load - limit.free) / std::max({limit.free, weight * per_order, 1e-9}), 3.0);
      limit.price = std::clamp(limit.price + step * excess / per_order, 0.0, limit.most_price);
    }
  }
}

}  // namespace domsolve::nights

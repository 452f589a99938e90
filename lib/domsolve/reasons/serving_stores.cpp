#include "domsolve/reasons/serving_stores.hpp"

#include "domsolve/packing/packer.hpp"

namespace domsolve {
namespace {

const std::vector<StoreIndex>* allowed_stores(const Batch& batch, std::uint32_t filter) {
  if (filter == kNone) return nullptr;
  const auto& allowed = batch.filters[filter].allowed;
  return allowed ? &*allowed : nullptr;
}

}  // namespace

void ServingStores::find_routes(StoreIndex store, OrderIndex order, Answer& answer) const {
  answer.order = order;
  answer.days = 0;
  answer.carriages.clear();
  answer.by_day.clear();
  const std::optional<double> km = km_between(batch_.stores[store], batch_.orders[order]);
  for (Day day = 0; day <= batch_.horizon_days; ++day) {
    const std::uint32_t first = size32(answer.carriages);
    const Route route = find_route(batch_, batch_.orders[order], store, day, km, &answer.carriages);
    if (route.refusal == Refusal::store_closed) continue;
    // Waiting lifts no other refusal.
    if (!route) break;
    if (answer.days == 0) answer.route = route;
    answer.days |= only(day);
    if (route.by_parcels) answer.by_day.push_back({first, size32(answer.carriages)});
  }
}

Days ServingStores::days_at_any_weight(StoreIndex store, const Line& line) {
  Answer& answer = answers_[store];
  if (answer.order != line.order) find_routes(store, line.order, answer);
  return answer.days != 0 && line_refusal(batch_, answer.route, line) == Refusal::none ? answer.days : 0;
}

Days ServingStores::days(StoreIndex store, const Line& line) {
  Days days = days_at_any_weight(store, line);
  if (days == 0) return 0;
  const Answer& answer = answers_[store];
  Days rest = days;
  for (const Range carriages : answer.by_day) {
    if (!can_carry(batch_, slice(answer.carriages, carriages), line)) days &= ~only(first_of(rest));
    rest = but_first(rest);
  }
  return days;
}

std::span<const Holding> ServingStores::candidates(const Line& line, const Supply& supply, Level level) {
  const Order& order = batch_.orders[line.order];
  const auto holdings = supply.holdings(line.item, level);
  const std::vector<StoreIndex>* allowed = allowed_stores(batch_, line.filter);
  if (allowed == nullptr) allowed = allowed_stores(batch_, order.filter);

  named_.clear();
  if (allowed != nullptr && allowed->size() < holdings.size()) {
    for (const StoreIndex store : *allowed) named_.push_back(supply.holding(store, line.item, level));
  } else if (order.lanes && order.lanes->size() < holdings.size()) {
    for (const Lane& lane : slice(batch_.lanes, *order.lanes))
      named_.push_back(supply.holding(lane.store, line.item, level));
  } else {
    return holdings;
  }
  sort_fullest_first(named_);
  return named_;
}

}  // namespace domsolve

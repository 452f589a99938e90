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

template <class Suits>
Days ServingStores::days_where(StoreIndex store, const Line& line, const Suits& suits) {
  Answer& answer = answers_[store];
  if (answer.order != line.order) find_routes(store, line.order, answer);
  if (answer.days == 0 || line_refusal(batch_, answer.route, line) != Refusal::none) return 0;
  Days days = answer.days;
  Days rest = days;
  for (const Range carriages : answer.by_day) {
    if (!suits(slice(answer.carriages, carriages))) days &= ~only(first_of(rest));
    rest = but_first(rest);
  }
  return days;
}

Days ServingStores::days_at_any_weight(StoreIndex store, const Line& line) {
  const auto bars = [&](const Carriage& carriage) { return is_barred(batch_, carriage, batch_.items[line.item]); };
  return days_where(store, line, [&](std::span<const Carriage> all) { return !std::ranges::all_of(all, bars); });
}

Days ServingStores::days(StoreIndex store, const Line& line) {
  return days_where(store, line, [&](std::span<const Carriage> all) { return can_carry(batch_, all, line); });
}

std::span<const Carriage> ServingStores::carriages(StoreIndex store, Day day) const {
  const Answer& answer = answers_[store];
  if (answer.by_day.empty()) return {};
  return slice(answer.carriages, answer.by_day[std::popcount(answer.days & (only(day) - 1))]);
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

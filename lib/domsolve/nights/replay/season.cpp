#include "domsolve/nights/replay/season.hpp"

#include <map>
#include <utility>

#include "domsolve/builder/kit_stock.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/model/route.hpp"
#include "domsolve/nights/ahead/sales.hpp"

namespace domsolve::nights {
namespace {

constexpr std::uint32_t kDaysInBits = 64;  // of Store::closed_days

std::vector<std::uint32_t> days_from(std::span<const std::uint32_t> days, std::uint32_t today) {
  std::vector<std::uint32_t> rest;
  for (const std::uint32_t day : days) {
    if (day >= today) rest.push_back(day - today);
  }
  return rest;
}

void move_calendars(Batch& batch, std::uint32_t today) {
  for (Store& store : batch.stores) {
    store.closed_days = today < kDaysInBits ? store.closed_days >> today : 0;
    for (const std::uint32_t day : days_from(std::exchange(store.later_closed_days, {}), today)) {
      if (day < kDaysInBits) store.closed_days |= std::uint64_t{1} << day;
      if (day >= kDaysInBits) store.later_closed_days.push_back(day);
    }
  }
  for (Service& service : batch.services) {
    if (service.idle_days) service.idle_days = days_from(*service.idle_days, today);
  }
}

template <class Visit>
void for_each_part(const Batch& batch, ItemIndex item, const Visit& visit) {
  if (!batch.items[item].is_kit()) visit(KitPart{item, kUnit});
  for (const KitPart& part : batch.parts_of(item)) visit(part);
}

}  // namespace

Season::Season(Batch batch) : batch_(std::move(batch)) {
  sort_orders();
  forget_unstocked_items();
  for (KeepStep& step : batch_.keep_steps) step.penalty = step.forecast ? 0 : step.penalty;
  list_supplies();
  auto orders = std::exchange(batch_.orders, {});
  auto lines = std::exchange(batch_.lines, {});
  auto stock = std::exchange(batch_.stock, {});
  frame_ = batch_;
  batch_.orders = std::move(orders);
  batch_.lines = std::move(lines);
  batch_.stock = std::move(stock);
  frame_.late_stock.clear();
  frame_.warnings.clear();
  frame_.version = 3;
}

void Season::sort_orders() {
  std::size_t undated = 0;
  for (OrderIndex index = 0; index < batch_.orders.size(); ++index) {
    const Order& order = batch_.orders[index];
    undated += order.placed ? 0 : 1;
    has_history_ = has_history_ || order.placed.value_or(0) < 0;
    if (order.placed.value_or(0) < 0) continue;
    const std::uint32_t night = night_of(index);
    if (night >= kMostNights) {
      throw InputError("orders[" + std::to_string(index) + "].placed: " + std::to_string(night) +
                       " is past the limit of " + std::to_string(kMostNights) + " nights, which count from 0");
    }
    orders_.resize(std::max(nights(), night + 1));
    walk_ins_.resize(nights());
    (is_walk_in(batch_, order) ? walk_ins_ : orders_)[night].push_back(index);
    for (const Line& line : slice(batch_.lines, order.lines)) has_assignments_ |= line.assigned_store != kNone;
  }
  if (undated == batch_.orders.size()) {
    throw InputError(
        "no order says on which day it was `placed`; that needs version 3, and `import --past` fills it in");
  }
  if (orders_.empty()) {
    throw InputError(
        "every order was placed before day 0, so there is no night to play; give `import` the first "
        "night's date as --today");
  }
  if (undated > 0) {
    warnings_.push_back(std::to_string(undated) + (undated == 1 ? " order has" : " orders have") +
                        " no `placed`, and the first night gets them");
  }
}

// They become one item, the last, so that no night's indices depend on what later orders name.
void Season::forget_unstocked_items() {
  std::vector<bool> known(batch_.items.size());
  for (const KitPart& part : batch_.parts) known[part.item] = true;
  IndexedVector<ItemIndex, Item> items;
  IndexedVector<ItemIndex, ItemIndex> moved(batch_.items.size(), kNone);
  for (ItemIndex item = 0; item < batch_.items.size(); ++item) {
    if (!known[item] && !batch_.items[item].in_inventory && !batch_.items[item].is_kit()) continue;
    moved[item] = size32(items);
    items.push_back(std::move(batch_.items[item]));
  }
  const ItemIndex unstocked = size32(items);
  items.push_back({.stock = {size32(batch_.stock), size32(batch_.stock)}});
  batch_.items = std::move(items);
  for (StockRow& row : batch_.stock) row.item = moved[row.item];
  for (LateStock& late : batch_.late_stock) late.item = moved[late.item];
  for (KitPart& part : batch_.parts) part.item = moved[part.item];
  for (Line& line : batch_.lines) line.item = std::min(moved[line.item], unstocked);
  std::vector<ItemCost> costs;
  for (Lane& lane : batch_.lanes) {
    const std::uint32_t first = size32(costs);
    for (const ItemCost& cost : slice(batch_.item_costs, lane.item_costs)) {
      if (moved[cost.item] != kNone) costs.push_back({moved[cost.item], cost.cost});
    }
    lane.item_costs = {first, size32(costs)};
  }
  batch_.item_costs = std::move(costs);
}

void Season::list_supplies() {
  for (ItemIndex item = 0; item < batch_.items.size(); ++item) {
    if (batch_.items[item].is_kit()) continue;
    std::map<std::uint32_t, std::pair<StockRow, std::vector<Arrival>>> by_store;
    for (const StockRow& row : slice(batch_.stock, batch_.items[item].stock)) {
      by_store[row.store].first = row;
      by_store[row.store].second.push_back({row.day, row.available});
    }
    for (const LateStock& late : batch_.late_stock_of(item)) {
      auto& [row, arrivals] = by_store[late.store];
      row.store = late.store;
      row.item = item;
      arrivals.push_back(
          {late.day, std::min(late.quantity + (arrivals.empty() ? 0 : arrivals.back().total), kUnlimited)});
    }
    for (const auto& [store, supply] : by_store) {
      supplies_.push_back({supply.first, {size32(arrivals_), size32(arrivals_) + size32(supply.second)}});
      arrivals_.insert(arrivals_.end(), supply.second.begin(), supply.second.end());
    }
  }
}

std::uint32_t Season::find_supply(StoreIndex store, ItemIndex item) const {
  const auto key = [](const StockRow& row) { return std::uint64_t{row.item} << 32 | row.store; };
  const std::uint64_t wanted = key({store, item});
  const auto found = std::ranges::lower_bound(supplies_, wanted, {}, [&](const Supply& each) { return key(each.row); });
  return found != supplies_.end() && key(found->row) == wanted ? static_cast<std::uint32_t>(found - supplies_.begin())
                                                               : kNone;
}

Quantity Season::had_by(const Supply& supply, std::uint32_t day) const {
  const auto arrivals = slice(arrivals_, supply.arrivals);
  const auto after = std::ranges::upper_bound(arrivals, day, {}, &Arrival::day);
  return after == arrivals.begin() ? 0 : after[-1].total;
}

SeasonState Season::start() const {
  return {{}, IndexedVector<LineIndex, Quantity>(batch_.lines.size()), std::vector<Quantity>(supplies_.size())};
}

void Season::ship(LineIndex line, StoreIndex store, Quantity quantity, SeasonState& state) const {
  state.shipped[line] += quantity;
  for_each_part(batch_, batch_.lines[line].item,
                [&](const KitPart& part) { state.taken[find_supply(store, part.item)] += part.drawn_by(quantity); });
}

double Season::sell_walk_ins(std::uint32_t night, SeasonState& state) const {
  double lacking = 0;
  for (const OrderIndex index : walk_ins_[night]) {
    const Order& order = batch_.orders[index];
    const StoreIndex store = only_store_of(batch_, order);
    for (LineIndex position = order.lines.begin; position < order.lines.end; ++position) {
      const Line& line = batch_.lines[position];
      Quantity sold = line.quantity;
      for_each_part(batch_, line.item, [&](const KitPart& part) {
        const std::uint32_t supply = find_supply(store, part.item);
        const Quantity left = supply == kNone ? 0 : had_by(supplies_[supply], night) - state.taken[supply];
        sold = static_cast<Quantity>(std::min<QuantitySum>(sold, QuantitySum{left} * kUnit / part.quantity));
      });
      sold -= sold % line.step();
      if (sold > 0) ship(position, store, sold, state);
      lacking += to_units(line.quantity - sold);
    }
  }
  return lacking;
}

void Season::add_stock(Batch& batch, std::uint32_t today, const SeasonState& state) const {
  auto supply = supplies_.begin();
  for (ItemIndex item = 0; item < batch.items.size(); ++item) {
    batch.items[item].stock.begin = size32(batch.stock);
    for (; supply != supplies_.end() && supply->row.item == item; ++supply) {
      const Quantity taken = state.taken[static_cast<std::size_t>(supply - supplies_.begin())];
      const std::size_t first = batch.stock.size();
      StockRow row = supply->row;
      row.keep = kNone;
      row.day = 0;
      row.available = std::max<Quantity>(had_by(*supply, today) - taken, 0);
      batch.stock.push_back(row);
      for (const Arrival& arrival : slice(arrivals_, supply->arrivals)) {
        const Quantity more = arrival.total - taken - row.available;
        if (arrival.day <= today || more <= 0) continue;
        row.available += more;
        row.day = static_cast<Day>(arrival.day - today);
        if (arrival.day - today <= batch.horizon_days) batch.stock.push_back(row);
        if (arrival.day - today > batch.horizon_days)
          batch.late_stock.push_back({item, row.store, more, arrival.day - today});
      }
      for (std::size_t at = first; at < batch.stock.size(); ++at) {
        batch.stock[static_cast<std::uint32_t>(at)].later = static_cast<std::uint8_t>(batch.stock.size() - 1 - at);
      }
      batch.stock.back().keep = supply->row.keep;
    }
    batch.items[item].stock.end = size32(batch.stock);
  }
  derive_kit_stock(batch);
}

void Season::add_order(NightBatch& to, const OpenOrder& open, const SeasonState& state) const {
  Batch& batch = to.batch;
  Order order = batch_.orders[open.order];
  const Range lines = std::exchange(order.lines, {size32(batch.lines), 0});
  for (LineIndex index = lines.begin; index < lines.end; ++index) {
    Line line = batch_.lines[index];
    line.order = size32(batch.orders);
    line.quantity -= state.shipped[index];
    if (line.quantity == 0) continue;
    batch.lines.push_back(line);
    to.lines.push_back(index);
  }
  order.lines.end = size32(batch.lines);
  order.move_penalty = 0;
  if (order.max_packages < kUnlimited) order.max_packages -= open.packages;
  batch.orders.push_back(std::move(order));
}

NightBatch Season::night(std::uint32_t night, const SeasonState& state, bool as_assigned) const {
  NightBatch tonight{frame_};
  move_calendars(tonight.batch, night);
  add_stock(tonight.batch, night, state);
  for (const OpenOrder& open : state.open) {
    add_order(tonight, open, state);
    Order& order = tonight.batch.orders.back();
    const std::uint32_t waited = night - night_of(open.order);
    order.placed = -static_cast<std::int32_t>(waited);
    order.max_days -= waited;
  }
  for (Line& line : tonight.batch.lines) line.assigned_store = as_assigned ? line.assigned_store : StoreIndex{kNone};
  return tonight;
}

bool Season::days_matter() const {
  const auto arrives_later = [&](const Arrival& arrival) { return arrival.day > 0 && arrival.day <= last_day(); };
  const auto has_days = [](const Store& store) {
    return store.max_packages < kUnlimited || store.max_units < kUnlimited || !store.overtime.empty() ||
           store.closed_days != 0 || !store.later_closed_days.empty();
  };
  const auto counts_days = [](const Service& service) {
    return !service.caps.empty() || (service.idle_days && !service.idle_days->empty());
  };
  const auto may_wait = [&](const Order& order) { return order.placed >= 0 && may_gain_by_waiting(batch_, order); };
  return std::ranges::any_of(arrivals_, arrives_later) || std::ranges::any_of(batch_.stores, has_days) ||
         std::ranges::any_of(batch_.services, counts_days) || std::ranges::any_of(batch_.orders, may_wait);
}

NightBatch Season::all_nights(const SeasonState& walked_in) const {
  const bool by_day = days_matter();
  NightBatch all{frame_};
  all.batch.horizon_days = static_cast<Day>(by_day ? last_day() : 0);
  // Walk-in sales may have come out of the last arrival, so they only cap the earlier ones.
  const SeasonState untouched = start();
  add_stock(all.batch, 0, untouched);
  for (StockRow& row : all.batch.stock) {
    const std::uint32_t supply = find_supply(row.store, row.item);
    if (supply == kNone || walked_in.taken[supply] == 0) continue;
    row.available = std::min(row.available, had_by(supplies_[supply], last_day()) - walked_in.taken[supply]);
    row.keep = kNone;  // a policy may have shipped before the customers came, and paid less
  }
  derive_kit_stock(all.batch);
  for (std::uint32_t night = 0; night < nights(); ++night) {
    for (const OrderIndex index : orders_[night]) {
      add_order(all, {index}, untouched);
      if (!by_day) continue;
      all.batch.orders.back().first_day = static_cast<Day>(night);
      all.batch.orders.back().max_days += night;
    }
  }
  for (Line& line : all.batch.lines) line.assigned_store = kNone;
  return all;
}

}  // namespace domsolve::nights

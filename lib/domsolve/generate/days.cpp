#include "domsolve/generate/days.hpp"

#include <algorithm>

namespace domsolve {
namespace {

constexpr double kWaitPenalty = 0.4;
constexpr double kShareDelivered = 0.25;  // of stock rows
constexpr double kShareClosing = 0.3;     // of shops

// Draws for a row or a package come from a stream named after it, so that they do not depend on the other orders.
class Calendar {
 public:
  Calendar(Batch& batch, const Network& network, Random& random) : row_seed_(random.next()), day_seed_(random.next()) {
    for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
      const Day delivery = deliveries_.emplace_back(static_cast<Day>(1 + random.below(batch.horizon_days)));
      const std::uint32_t closed = 1 + random.below(batch.horizon_days);
      if (random.chance(kShareClosing) && !network.is_warehouse(store) && closed != delivery) {
        batch.stores[store].closed_days = std::uint64_t{1} << closed;
      }
    }
  }

  // 0 for an item that the store's delivery does not bring.
  [[nodiscard]] Day arrival(StoreIndex store, ItemIndex item) const {
    return Random(row_seed_, (std::uint64_t{item} << 32) | store).chance(kShareDelivered) ? deliveries_[store] : 0;
  }

  [[nodiscard]] Day draw_open_day(const Batch& batch, OrderIndex order, StoreIndex store, Day earliest) const {
    Random random(day_seed_, (std::uint64_t{order} << 32) | store);
    const auto day = static_cast<Day>(earliest + random.below(batch.day_count() - earliest));
    return batch.stores[store].is_closed_on(day) ? earliest : day;
  }

 private:
  std::uint64_t row_seed_;
  std::uint64_t day_seed_;
  std::vector<Day> deliveries_;  // by store
};

// A package that is promised leaves at once. Any other leaves on some day after its stock is in.
void choose_days(const Batch& batch, const Calendar& calendar, PlantedPlan& plan) {
  std::vector<Day> earliest(batch.stores.size());
  for (auto first = plan.begin(); first != plan.end();) {
    const OrderIndex order = batch.lines[first->line].order;
    const auto last =
        std::find_if(first, plan.end(), [&](const Placement& part) { return batch.lines[part.line].order != order; });
    const std::span parts(first, last);
    first = last;
    if (batch.orders[order].max_days != kInfinity) continue;
    for (const Placement& part : parts) earliest[part.store] = 0;
    for (const Placement& part : parts) {
      earliest[part.store] = std::max(earliest[part.store], calendar.arrival(part.store, batch.lines[part.line].item));
    }
    for (Placement& part : parts) part.day = calendar.draw_open_day(batch, order, part.store, earliest[part.store]);
  }
}

// Of a row that a delivery brings, only what the plan sends before then is there on day 0.
void delay_stock(Batch& batch, const Calendar& calendar, const PlantedPlan& plan) {
  std::vector<Quantity> needed_sooner(batch.stock.size());
  for (const Placement& part : plan) {
    if (part.day < calendar.arrival(part.store, batch.lines[part.line].item)) {
      needed_sooner[part.stock(batch)] += part.quantity();
    }
  }
  IndexedVector<StockIndex, StockRow> rows;
  for (StockIndex stock = 0; stock < batch.stock.size(); ++stock) {
    StockRow row = batch.stock[stock];
    const Day day = calendar.arrival(row.store, row.item);
    if (day > 0 && needed_sooner[stock] < row.available) {
      if (needed_sooner[stock] > 0 || row.held_back > 0) {
        StockRow& today = rows.emplace_back(row);
        today.available = needed_sooner[stock];
        today.later = 1;
      }
      row.day = day;
    }
    rows.push_back(row);
  }
  batch.stock = std::move(rows);
  index_stock(batch);
}

void limit_shops(Batch& batch, const Network& network, const PlantedPlan& plan) {
  const std::vector<std::int64_t> planted = busiest_days(batch, plan);
  const auto usual =
      static_cast<std::int64_t>(std::ceil(1.5 * size32(batch.orders) * network.shop_share() / batch.day_count()));
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
    if (!network.is_warehouse(store)) batch.stores[store].max_packages = std::max(usual, planted[store]);
  }
}

}  // namespace

void add_days(Batch& batch, const Network& network, Day horizon_days, PlantedPlan& plan, Random random) {
  batch.horizon_days = horizon_days;
  for (Order& order : batch.orders) order.wait_penalty = kWaitPenalty;
  const Calendar calendar(batch, network, random);
  choose_days(batch, calendar, plan);
  delay_stock(batch, calendar, plan);
  limit_shops(batch, network, plan);
}

}  // namespace domsolve

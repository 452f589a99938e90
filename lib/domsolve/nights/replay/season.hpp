// A batch of many nights' orders, and the batches that a policy or hindsight is given to solve.
#pragma once

#include <string>
#include <vector>

#include "domsolve/model/batch.hpp"

namespace domsolve::nights {

inline constexpr std::uint32_t kMostNights = 366;

// What is still to ship of an order of the season.
struct OpenOrder {
  OrderIndex order = 0;
  std::int64_t packages = 0;  // sent so far
};

// Where one policy stands.
struct SeasonState {
  std::vector<OpenOrder> open;                 // oldest first
  IndexedVector<LineIndex, Quantity> shipped;  // walk-in sales included
  std::vector<Quantity> taken;                 // by Season::Supply
};

// A batch to solve, with the season's line for each of its own.
struct NightBatch {
  Batch batch;
  IndexedVector<LineIndex, LineIndex> lines;
};

class Season {
 public:
  // Throws InputError unless the batch has nights to play, and no more than kMostNights.
  explicit Season(Batch batch);

  [[nodiscard]] const Batch& batch() const { return batch_; }
  [[nodiscard]] std::uint32_t nights() const { return size32(orders_); }
  // Those placed on that night, but for walk-in sales.
  [[nodiscard]] std::span<const OrderIndex> orders_of(std::uint32_t night) const { return orders_[night]; }
  [[nodiscard]] std::span<const OrderIndex> walk_ins_of(std::uint32_t night) const { return walk_ins_[night]; }
  [[nodiscard]] std::uint32_t night_of(OrderIndex order) const {
    return static_cast<std::uint32_t>(batch_.orders[order].placed.value_or(0));
  }
  [[nodiscard]] bool has_history() const { return has_history_; }
  [[nodiscard]] bool has_assignments() const { return has_assignments_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  [[nodiscard]] SeasonState start() const;
  // Customers take what their store has by that day. Returns the units that it lacked.
  double sell_walk_ins(std::uint32_t night, SeasonState& state) const;
  void ship(LineIndex line, StoreIndex store, Quantity quantity, SeasonState& state) const;
  // The open orders against the stock that is left, with that night as day 0. Unless `as_assigned`, lines lose their
  // assigned_store, which was not known until the shop had routed them.
  [[nodiscard]] NightBatch night(std::uint32_t night, const SeasonState& state, bool as_assigned) const;

  // Whether it can matter on which day a package leaves, other than by its own order's penalties.
  [[nodiscard]] bool days_matter() const;
  // The last day on which a policy may send a package.
  [[nodiscard]] std::uint32_t last_day() const { return nights() - 1 + batch_.horizon_days; }
  // All orders in one batch, against the stock less what `walked_in` has taken. Where days matter, day 0 is the first
  // night, no order leaves before its own, and wait_penalty counts from day 0. Otherwise all nights are one day.
  [[nodiscard]] NightBatch all_nights(const SeasonState& walked_in) const;

 private:
  // All of one item at one store.
  struct Supply {
    StockRow row;    // but for its day and quantity
    Range arrivals;  // of arrivals_
  };
  struct Arrival {
    std::uint32_t day = 0;
    Quantity total = 0;  // with the earlier ones
  };

  void forget_unstocked_items();
  void sort_orders();
  void list_supplies();
  [[nodiscard]] std::uint32_t find_supply(StoreIndex store, ItemIndex item) const;
  [[nodiscard]] Quantity had_by(const Supply& supply, std::uint32_t day) const;
  void add_stock(Batch& batch, std::uint32_t today, const SeasonState& state) const;
  void add_order(NightBatch& to, const OpenOrder& open, const SeasonState& state) const;

  Batch batch_;
  Batch frame_;  // the same without orders or stock
  std::vector<std::vector<OrderIndex>> orders_, walk_ins_;
  std::vector<Supply> supplies_;  // by item, then store; no kits
  std::vector<Arrival> arrivals_;
  bool has_history_ = false;
  bool has_assignments_ = false;
  std::vector<std::string> warnings_;
};

}  // namespace domsolve::nights

// Each order's best plan at recent prices, and what all those plans together draw on each row.
#pragma once

#include <vector>

#include "domsolve/solver/lp/column_pool.hpp"
#include "domsolve/solver/pricing/pricer.hpp"
#include "domsolve/util/budget.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {

// Most orders keep one plan through hundreds of passes, so the longer an order has been calm, the less often it is
// priced. Loads are whole numbers, so threads may change them in any order.
class Loads {
 public:
  struct Update {
    bool every_order = false;
    double inertia = 0;          // see Bias
    ColumnPool* pool = nullptr;  // receives the plans
  };

  Loads(const Problem& problem, const MenuBook& book);

  // Returns the work done.
  double update(const Prices& prices, const Update& update, const RunBudget& budget);
  // Call this when prices or menus have jumped.
  void wake();

  // Load less stock. It wraps beyond 64 bits, which can only misdirect a step.
  [[nodiscard]] Quantity excess(StockIndex stock) const { return excess_[stock]; }
  [[nodiscard]] std::int32_t lines_in(std::size_t slot) const { return slot_lines_[slot]; }
  [[nodiscard]] std::int64_t packages(StoreIndex store) const { return store_packages_[store]; }
  [[nodiscard]] Quantity units(StoreIndex store) const { return store_units_[store]; }
  [[nodiscard]] Quantity shipped(LineIndex line) const { return shipped_[line]; }
  [[nodiscard]] double fill() const;
  [[nodiscard]] const std::vector<Habit>& habits() const { return habits_; }

 private:
  struct Page {
    std::vector<Pick> picks;
    double fill = 0;
  };
  struct OrderRecord {
    std::uint32_t picks = 0;
    std::uint32_t changed_in = 0;  // a pass
  };
  struct Worker {
    explicit Worker(const Problem& problem) : pricer(problem) {}

    Pricer pricer;
    std::vector<Pick> picks;
    std::vector<StoreIndex> stores;
  };

  double update_page(Range orders, const Prices& prices, const Update& update);
  [[nodiscard]] std::uint32_t period_of(OrderIndex order) const;
  void count(std::span<const Pick> picks, std::int32_t sign, Page& page, std::vector<StoreIndex>& stores);
  void prefetch_prices(OrderIndex order, const Prices& prices) const;
  void prefetch_loads(std::span<const Pick> picks) const;
  void record_habits(Range lines, std::span<const Pick> picks, std::uint32_t passes);

  const Problem& problem_;
  const MenuBook& book_;
  PerThread<Worker> workers_;
  std::vector<Page> pages_;
  std::vector<OrderRecord> orders_;
  std::vector<Habit> habits_;
  std::vector<Quantity> shipped_;
  std::vector<Quantity> excess_;
  std::vector<std::int32_t> slot_lines_;
  std::vector<std::int64_t> store_packages_;
  std::vector<Quantity> store_units_;
  std::uint32_t pass_ = 0;
  bool woken_ = true;
  bool is_large_ = problem_.slot_count > 200'000;  // too large for a core's own cache
};

}  // namespace domsolve

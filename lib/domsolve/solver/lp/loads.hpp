// Each order's best plan at recent prices, and what all those plans together draw on each limit.
//
// Most orders keep one plan through hundreds of passes, so the longer an order has been calm, the less often it is
// priced. A pass goes in waves, each of which sees the loads that the last one left, as in Gauss-Seidel iteration.
// Loads are whole numbers, so threads may change them in any order.
#pragma once

#include <vector>

#include "domsolve/solver/lp/ceilings.hpp"
#include "domsolve/solver/lp/column_pool.hpp"
#include "domsolve/solver/lp/mean_shares.hpp"
#include "domsolve/solver/lp/rows.hpp"
#include "domsolve/solver/lp/waves.hpp"
#include "domsolve/solver/pricing/pricer.hpp"
#include "domsolve/util/budget.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {

class Loads {
 public:
  struct Update {
    bool every_order = false;
    double penalty = 0;  // for these two, see PricingOptions
    double inertia = 0;
    ColumnPool* pool = nullptr;  // receives the plans
  };

  Loads(const Rows& rows, const Shortlists& lists);

  // Returns the work done.
  double update(const Prices& prices, const Update& update, const RunBudget& budget);
  // Call this when prices or menus have jumped.
  void wake() { woken_ = true; }

  [[nodiscard]] LimitLoad& of(LimitIndex limit) { return limits_[limit]; }
  // That count against the slot's row whole.
  [[nodiscard]] std::int32_t lines_in(std::size_t slot) const { return slot_lines_[slot]; }
  // For a short item: what ships less its ceiling, in units.
  [[nodiscard]] double excess_over_ceiling(ItemIndex item) const;
  [[nodiscard]] Fill fill() const { return fill_; }
  [[nodiscard]] const IndexedVector<LineIndex, Draws>& draws() const { return draws_; }
  [[nodiscard]] const IndexedVector<LineIndex, MeanShares>& shares() const { return shares_; }
  [[nodiscard]] Allocation allocation() const;

 private:
  struct Change {
    Draw draw;
    LineIndex line;
    std::int32_t sign;
  };
  struct Changes {
    std::vector<Change> draws;
    std::vector<std::pair<LimitIndex, std::int64_t>> others;  // what packages and parcels use
  };
  struct Worker {
    explicit Worker(const Problem& problem) : pricer(problem) {}
    Pricer pricer;
    std::vector<OrderIndex> due;
    std::vector<SourceIndex> sources;
    Changes changes;
  };
  // A short item's load, in whole points so that it adds up alike in any order.
  struct ItemLoad {
    double points_per_fill = 0;
    std::int64_t points = 0;
  };

  double update_orders(Range orders, const Prices& prices, const Update& update);
  [[nodiscard]] std::uint32_t period_of(OrderIndex order) const;
  bool adopt(OrderIndex order, std::uint32_t period, Worker& worker);
  Fill count_changes(Changes& changes);
  void count(const Change& change, Fill& fill);
  void list_packages(Range lines, std::int32_t sign, Worker& worker) const;
  bool adopt_parcels(OrderIndex order, Worker& worker);
  void prefetch_order(OrderIndex order, const Prices& prices) const;
  void prefetch_prices(OrderIndex order, const Prices& prices) const;

  const Problem& problem_;
  const Ceilings& ceilings_;
  const Shortlists& lists_;
  PerThread<Worker> workers_;
  Waves waves_;
  std::vector<Changes> pending_;  // by task of a wave
  Fill fill_ = 0;
  IndexedVector<OrderIndex, std::uint32_t> changed_in_;  // a pass
  IndexedVector<LineIndex, Draws> draws_;
  IndexedVector<OrderIndex, CappedList> capped_;  // only with caps
  IndexedVector<LineIndex, MeanShares> shares_;
  IndexedVector<LimitIndex, LimitLoad> limits_;
  std::vector<std::int32_t> slot_lines_;
  IndexedVector<ItemIndex, ItemLoad> item_loads_;
  std::uint32_t pass_ = 0;
  bool woken_ = true;
  bool is_large_ = problem_.slot_count > 30'000;  // too large for a core's own cache
};

}  // namespace domsolve

#pragma once

#include <span>
#include <vector>

#include "domsolve/model/allocation.hpp"
#include "domsolve/solver/pricing/pricer.hpp"

namespace domsolve {

// The distinct plans that pricing has found for each order: the columns of the configuration LP.
class ColumnPool {
 public:
  struct Column {
    double weight = 0;  // its share of the order, up to a factor
    double cost = 0;
    Range picks;
    CappedList capped;
    std::uint32_t next = kNone;
    bool basic = false;  // in the master's last basis
  };

  explicit ColumnPool(const Problem& problem);

  // Adds `weight` to the plan that `pricer` has just found. Returns whether that plan is new.
  // Orders of different tasks (see Waves) may be added at the same time.
  bool add(OrderIndex order, Pricer& pricer, double weight);

  // Calls visit(column, picks) for each column of the order.
  template <class Visit>
  void for_each(OrderIndex order, const Visit& visit) {
    Page& page = pages_[order / page_size_];
    for (std::uint32_t index = first_[order]; index != kNone; index = page.columns[index].next) {
      visit(page.columns[index], slice(page.picks, page.columns[index].picks));
    }
  }
  [[nodiscard]] std::uint32_t count(OrderIndex order) const { return counts_[order]; }

  // An order with no column ships nothing.
  FractionalPlan mix();

 private:
  struct Page {
    std::vector<Column> columns;
    std::vector<Pick> picks;
  };

  std::uint32_t page_size_;
  std::vector<Page> pages_;
  std::vector<std::uint32_t> first_;
  std::vector<std::uint32_t> counts_;
};

// The solution in which each order has one column.
FractionalPlan single_columns(const Problem& problem, Allocation&& picks);

}  // namespace domsolve

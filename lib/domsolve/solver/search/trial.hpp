#pragma once

#include <span>
#include <vector>

#include "domsolve/solver/pricing/prices.hpp"
#include "domsolve/solver/search/sparse_map.hpp"
#include "domsolve/solver/search/state.hpp"

namespace domsolve {

// Changes laid over a State without touching it, so that many threads can try moves on one plan at once.
// Free amounts go below 0 while a move has taken what others still hold.
class Trial {
 public:
  struct StockChange {
    Quantity freed = 0;
    Quantity taken = 0;  // by lines that this trial has placed; they are not moved again
  };
  struct StoreChange {
    std::int64_t packages_freed = 0;
    Quantity units_freed = 0;
  };

  struct Totals {
    double cost = 0;
    double gain = 0;  // fill or revenue, in thousandths
    double gain_moved = 0;
    double priced = 0;
  };
  struct Mark {
    std::size_t releases, lines;
    Totals totals;
  };

  Trial(const Problem& problem, const State& state, const Prices& prices)
      : problem_(problem), state_(state), prices_(prices) {}

  void clear();
  [[nodiscard]] Mark mark() const { return {releases_.size(), lines_.entries().size(), totals_}; }
  // Undoes all that came after the mark.
  void roll_back(const Mark& mark);
  void release(LineIndex line);
  // After release(line), and before any other line is added to.
  void add(LineIndex line, const Share& share);

  [[nodiscard]] StockChange change(StockIndex stock) const { return stock_.get(stock); }
  [[nodiscard]] Quantity free(StockIndex stock) const { return state_.free(stock) + change(stock).freed; }
  [[nodiscard]] std::int64_t free_packages(StoreIndex store) const {
    return state_.free_packages(store) + stores_.get(store).packages_freed;
  }
  [[nodiscard]] Quantity free_units(StoreIndex store) const {
    return state_.free_units(store) + stores_.get(store).units_freed;
  }
  [[nodiscard]] bool touched(LineIndex line) const { return lines_.find(line) != nullptr; }
  [[nodiscard]] std::span<const Share> shares(LineIndex line) const {
    const Range* range = lines_.find(line);
    return range != nullptr ? slice(shares_, *range) : state_.shares(line);
  }
  [[nodiscard]] bool has_package(OrderIndex order, StoreIndex store) const {
    return state_.shares_in(order, store) + package_shares_.get(package_key(order, store)) > 0;
  }
  [[nodiscard]] std::int64_t package_count(OrderIndex order) const {
    return std::ssize(state_.packages(order)) + package_counts_.get(order);
  }
  // Whether the line ships otherwise than in the State.
  [[nodiscard]] bool differs(LineIndex line) const;

  // The change of the plan's score.
  [[nodiscard]] Score delta() const;
  // The change of the orders' costs at the prices, less the worth of what they ship. A move that raises this by much
  // cannot pay, however it goes on.
  [[nodiscard]] double priced_delta() const { return totals_.priced; }

  [[nodiscard]] auto changed_lines() const { return lines_.entries(); }
  [[nodiscard]] auto changed_stock() const { return stock_.entries(); }
  [[nodiscard]] auto changed_stores() const { return stores_.entries(); }

 private:
  struct Release {
    LineIndex line;
    bool was_touched;
    Range shares;
  };

  static std::uint64_t package_key(OrderIndex order, StoreIndex store) { return std::uint64_t{order} << 32 | store; }
  void count(LineIndex line, const Share& share, std::int64_t sign, bool placed_here);

  const Problem& problem_;
  const State& state_;
  const Prices& prices_;
  SparseMap<Range> lines_;  // of shares_
  std::vector<Share> shares_;
  SparseMap<StockChange> stock_;
  SparseMap<StoreChange> stores_;
  SparseMap<std::int64_t> package_shares_;
  SparseMap<std::int64_t> package_counts_;
  std::vector<Release> releases_;
  Totals totals_;
};

}  // namespace domsolve

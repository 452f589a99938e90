// Changes laid over a State without touching it, so that many threads can try moves on one plan at once.
// Free amounts go below 0 while a move has taken what others still hold.
#pragma once

#include <vector>

#include "domsolve/solver/pricing/prices.hpp"
#include "domsolve/solver/search/sparse_map.hpp"
#include "domsolve/solver/search/state.hpp"

namespace domsolve {

struct OrderParcels {
  OrderIndex order;
  Parcelling parcels;
};

class Trial {
 public:
  struct LimitChange {
    std::int64_t freed = 0;
    std::int64_t taken = 0;  // by lines that this trial has placed; they are not moved again
  };
  struct Totals {
    Fill fill = 0;
    Fill fill_moved = 0;
    double value = 0;
    double value_moved = 0;  // the sizes of its terms
    double priced = 0;
  };
  struct Mark {
    std::size_t releases, lines, parcels;
    Totals totals;
  };

  Trial(const Problem& problem, const State& state, const Prices& prices)
      : problem_(problem), state_(state), prices_(prices) {}

  void clear();
  [[nodiscard]] Mark mark() const { return {releases_.size(), lines_.entries().size(), parcels_.size(), totals_}; }
  // Undoes all that came after the mark.
  void roll_back(const Mark& mark);
  void release(LineIndex line);
  // After release(line), and before any other line is added to.
  void add(LineIndex line, const Share& share);
  // As State's.
  void set_parcels(OrderIndex order, const Parcelling& parcels);

  [[nodiscard]] LimitChange change(LimitIndex limit) const { return limits_.get(limit); }
  [[nodiscard]] std::int64_t free(LimitIndex limit) const { return state_.free(limit) + change(limit).freed; }
  [[nodiscard]] std::int64_t load(LimitIndex limit) const { return problem_.limits.most(limit) - free(limit); }
  [[nodiscard]] Quantity room(StockIndex stock) const {
    return problem_.limits.room(stock, [this](LimitIndex limit) { return free(limit); });
  }
  // What one more Draw, package from a source, or CappedParcels would do to its limits.
  struct Strain {
    double penalty = 0;
    bool overdraws = false;
  };
  [[nodiscard]] Strain strain(LimitIndex limit, std::int64_t amount) const {
    const bool soft = problem_.limits.is_soft(limit);
    return {soft ? problem_.limits[limit].added_penalty(load(limit), amount) : 0, amount > free(limit)};
  }
  template <class Use>
  [[nodiscard]] Strain strain(const Use& use) const {
    Strain sum;
    problem_.limits.for_each_use(use, [&](LimitIndex limit, std::int64_t amount) {
      const Strain one = strain(limit, amount);
      sum = {sum.penalty + one.penalty, sum.overdraws || one.overdraws};
    });
    return sum;
  }
  [[nodiscard]] const Parcelling& parcels(OrderIndex order) const;
  [[nodiscard]] bool touched(LineIndex line) const { return lines_.find(line) != nullptr; }
  [[nodiscard]] std::span<const Share> shares(LineIndex line) const {
    const Range* range = lines_.find(line);
    return range != nullptr ? slice(shares_, *range) : state_.shares(line);
  }
  [[nodiscard]] Quantity missing(LineIndex line) const;
  [[nodiscard]] bool has_package(OrderIndex order, SourceIndex source) const {
    return state_.shares_in(order, source) + package_shares_.get(package_key(order, source)) > 0;
  }
  [[nodiscard]] std::int64_t package_count(OrderIndex order) const {
    return std::ssize(state_.packages(order)) + package_counts_.get(order);
  }
  // Whether the line ships otherwise than in the State, or its order's capped parcels do.
  [[nodiscard]] bool differs(LineIndex line) const;
  [[nodiscard]] bool keeps_limits() const;

  // The change of the plan's score.
  [[nodiscard]] Score delta() const;
  // The most that rounding can have put into its value.
  [[nodiscard]] double rounding() const { return 1e-14 * totals_.value_moved; }
  // The change of the orders' costs at the prices, less the worth of what they ship. A move that raises this by much
  // cannot pay, however it goes on.
  [[nodiscard]] double priced_delta() const { return totals_.priced; }

  [[nodiscard]] auto changed_lines() const { return lines_.entries(); }
  [[nodiscard]] auto changed_limits() const { return limits_.entries(); }
  // An order's last entry counts.
  [[nodiscard]] std::span<const OrderParcels> changed_parcels() const { return parcels_; }

 private:
  struct Release {
    LineIndex line;
    bool was_touched;
    Range shares;
  };

  static std::uint64_t package_key(OrderIndex order, SourceIndex source) { return std::uint64_t{order} << 32 | source; }
  void count(LineIndex line, const Share& share, std::int64_t sign, bool placed_here);
  template <class Use>
  void use(const Use& what, std::int64_t sign, bool placed_here);
  void count(const Parcelling& parcels, std::int64_t sign);

  const Problem& problem_;
  const State& state_;
  const Prices& prices_;
  SparseMap<LineIndex, Range> lines_;  // of shares_
  std::vector<Share> shares_;
  SparseMap<LimitIndex, LimitChange> limits_;
  SparseMap<std::uint64_t, std::int64_t> package_shares_;
  SparseMap<OrderIndex, std::int64_t> package_counts_;
  std::vector<OrderParcels> parcels_;
  std::vector<Release> releases_;
  Totals totals_;
};

}  // namespace domsolve

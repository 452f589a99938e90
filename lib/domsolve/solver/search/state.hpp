// A plan under change, with the indices that moves need: what is free, and who holds what.
#pragma once

#include <vector>

#include "domsolve/model/allocation.hpp"
#include "domsolve/solver/pricing/parceller.hpp"
#include "domsolve/util/few.hpp"
#include "domsolve/util/prefetch.hpp"

namespace domsolve {

// A line's draw, with its charges.
struct Share : Draw {
  double cost = 0;             // of its units
  double package_cost = 0;     // of the package that it travels in, parcels aside
  std::uint32_t position = 0;  // among the row's holders; State's own
};

struct Package {
  SourceIndex source = 0;
  std::uint32_t shares = 0;
  std::uint32_t position = 0;  // among the source's customers; State's own
};

// What a share takes off a Score's value: its revenue with `profit`, and the penalty for not shipping it.
inline double earned_by(const Problem& problem, LineIndex line, const Share& share) {
  return ((problem.is_cost() ? 0 : problem.lines[line].weight) + problem.forfeit(line)) * to_units(share.quantity);
}

class State {
 public:
  explicit State(const Problem& problem);

  // These check no limit: a move takes out and puts in, and is valid once all of it is done.
  void release(LineIndex line);
  void add(LineIndex line, Share share);
  // They depend on the contents of the order's packages, so whoever changes those sets them.
  void set_parcels(OrderIndex order, const Parcelling& parcels);
  void clear();
  // Frees its memory. Until clear(), only score(), is_short() and version() may be asked, and they answer as before.
  void free_memory();
  [[nodiscard]] bool is_freed() const { return is_freed_; }

  // For a caller that is about to add a share from this row.
  void prefetch(StockIndex stock) const {
    prefetch_one(&free_[Limits::of_stock(stock)]);
    prefetch_one(&holders_[stock]);
  }

  void prefetch_lines(Range lines) const { domsolve::prefetch(shares_.data() + lines.begin, lines.size()); }

  [[nodiscard]] std::int64_t free(LimitIndex limit) const { return free_[limit]; }
  // By limit, and so by stock row.
  [[nodiscard]] const std::vector<std::int64_t>& all_free() const { return free_; }
  [[nodiscard]] std::int64_t load(LimitIndex limit) const { return problem_.limits.most(limit) - free_[limit]; }
  // The most that can still be drawn from the row.
  [[nodiscard]] Quantity room(StockIndex stock) const {
    return problem_.limits.room(stock, [this](LimitIndex limit) { return free_[limit]; });
  }
  // Whether its limits have room for a Draw, a package from a source, or CappedParcels.
  template <class Use>
  [[nodiscard]] bool has_room(const Use& use) const {
    bool fits = true;
    problem_.limits.for_each_use(use, [&](LimitIndex limit, std::int64_t amount) { fits &= amount <= free_[limit]; });
    return fits;
  }
  [[nodiscard]] std::span<const Share> shares(LineIndex line) const { return shares_[line]; }
  // A line is there once for each share.
  [[nodiscard]] std::span<const LineIndex> holders(StockIndex stock) const { return holders_[stock]; }
  // Sorted by source.
  [[nodiscard]] std::span<const Package> packages(OrderIndex order) const { return packages_[order]; }
  [[nodiscard]] std::uint32_t shares_in(OrderIndex order, SourceIndex source) const;
  [[nodiscard]] const Parcelling& parcels(OrderIndex order) const {
    return parcels_.empty() ? no_parcels_ : parcels_[order];
  }
  // The orders with a package from a source; kept only where the batch has capacities.
  [[nodiscard]] std::span<const OrderIndex> customers(SourceIndex source) const { return customers_[source]; }
  [[nodiscard]] Quantity missing(LineIndex line) const;
  [[nodiscard]] bool is_complete(OrderIndex order) const;

  [[nodiscard]] bool is_short() const { return missing_ > 0; }
  [[nodiscard]] Score score() const { return {totals_.fill, static_cast<double>(totals_.value)}; }
  // All the money that the plan moves, in or out, as of the last recount.
  [[nodiscard]] double turnover() const { return static_cast<double>(totals_.turnover); }
  // It differs after every change.
  [[nodiscard]] std::uint64_t version() const { return version_; }
  // Sums the totals afresh, which clears the rounding that many changes leave in them. With assertions on, it checks
  // them and every limit against the running counts.
  void recount();
  [[nodiscard]] Allocation allocation() const;

 private:
  struct Totals {
    Fill fill = 0;
    long double value = 0;
    long double turnover = 0;
    Totals& operator+=(const Totals& other);
  };

  Package* find_package(OrderIndex order, SourceIndex source);
  void close_package(OrderIndex order, Package* package);
  void count(LineIndex line, const Share& share, std::int64_t sign);
  template <class Use>
  void use(const Use& what, std::int64_t sign);
  void add_value(double amount);
  [[nodiscard]] Totals totals_of(Range orders) const;
  [[nodiscard]] Totals penalties_of(Range limits) const;
  [[nodiscard]] bool agrees_with(const Totals& recounted) const;

  const Problem& problem_;
  IndexedVector<LimitIndex, std::int64_t> free_;
  IndexedVector<LineIndex, Few<Share, 1>> shares_;
  IndexedVector<OrderIndex, Few<Package, 2>> packages_;
  IndexedVector<OrderIndex, Parcelling> parcels_;  // only with services
  Parcelling no_parcels_;
  IndexedVector<StockIndex, Few<LineIndex, 2>> holders_;
  IndexedVector<SourceIndex, std::vector<OrderIndex>> customers_;
  Totals totals_;
  Totals moved_;  // the sizes of all changes since the last recount, which bound their rounding
  QuantitySum missing_ = 0;
  std::uint64_t version_ = 0;
  bool is_freed_ = true;
};

}  // namespace domsolve

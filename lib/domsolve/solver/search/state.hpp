// A plan under change, with the indices that moves need: what is free, and who holds what.
#pragma once

#include <boost/container/small_vector.hpp>
#include <span>
#include <vector>

#include "domsolve/model/allocation.hpp"
#include "domsolve/solver/pricing/problem.hpp"

namespace domsolve {

// What one line draws from one stock row.
struct Share {
  StockIndex stock = 0;
  StoreIndex store = 0;
  Quantity quantity = 0;
  double cost = 0;             // of its units
  double package_cost = 0;     // of the package that it travels in
  std::uint32_t position = 0;  // among the row's holders; State's own
};

struct Package {
  StoreIndex store = 0;
  std::uint32_t shares = 0;
  std::uint32_t position = 0;  // among the store's customers; State's own
};

// Greater fill is better, then lesser value. With `profit`, fill is 0 and value is minus the profit.
struct Score {
  double fill = 0;
  double value = 0;
};

bool is_better(const Score& a, const Score& b);

class State {
 public:
  explicit State(const Problem& problem);

  // These check no limit: a move takes out and puts in, and is valid once all of it is done.
  void release(LineIndex line);
  void add(LineIndex line, Share share);
  void clear();

  [[nodiscard]] Quantity free(StockIndex stock) const { return free_[stock]; }
  [[nodiscard]] std::int64_t free_packages(StoreIndex store) const { return free_packages_[store]; }
  [[nodiscard]] Quantity free_units(StoreIndex store) const { return free_units_[store]; }
  [[nodiscard]] std::span<const Share> shares(LineIndex line) const { return view(shares_[line]); }
  [[nodiscard]] std::span<const LineIndex> holders(StockIndex stock) const { return view(holders_[stock]); }
  // Sorted by store.
  [[nodiscard]] std::span<const Package> packages(OrderIndex order) const { return view(packages_[order]); }
  [[nodiscard]] std::uint32_t shares_in(OrderIndex order, StoreIndex store) const;
  // The orders with a package from a store; kept only where the batch has capacities.
  [[nodiscard]] std::span<const OrderIndex> customers(StoreIndex store) const { return customers_[store]; }
  [[nodiscard]] Quantity missing(LineIndex line) const;
  [[nodiscard]] bool is_short() const { return missing_ > 0; }

  [[nodiscard]] Score score() const;
  [[nodiscard]] double cost() const { return static_cast<double>(cost_); }
  // Sums the totals afresh, which clears the rounding that many changes leave in them.
  void recount();
  [[nodiscard]] Allocation allocation() const;

 private:
  template <class T, std::size_t kSize>
  using Few = boost::container::small_vector<T, kSize>;

  template <class T, std::size_t kSize>
  static std::span<const T> view(const Few<T, kSize>& values) {
    return {values.data(), values.size()};
  }
  Few<Package, 2>::iterator find_package(OrderIndex order, StoreIndex store);
  void close_package(OrderIndex order, const Few<Package, 2>::iterator& package);

  const Problem& problem_;
  std::vector<Quantity> free_;
  std::vector<std::int64_t> free_packages_;
  std::vector<Quantity> free_units_;
  std::vector<Few<Share, 1>> shares_;
  std::vector<Few<Package, 2>> packages_;
  std::vector<Few<LineIndex, 2>> holders_;
  std::vector<std::vector<OrderIndex>> customers_;
  long double cost_ = 0;
  long double gain_ = 0;  // fill or revenue, in thousandths
  QuantitySum missing_ = 0;
};

}  // namespace domsolve

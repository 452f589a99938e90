#include "domsolve/search/trial.hpp"

#include <algorithm>
#include <cmath>

namespace domsolve {

void Trial::clear() {
  lines_.clear();
  shares_.clear();
  stock_.clear();
  stores_.clear();
  package_shares_.clear();
  package_counts_.clear();
  cost_ = gain_ = gain_moved_ = priced_ = 0;
}

void Trial::count(LineIndex line, const Share& share, std::int64_t sign) {
  const LineShape& shape = problem_.lines[line];
  const OrderIndex order = problem_.batch.lines[line].order;
  std::int64_t& shares = package_shares_[package_key(order, share.store)];
  const bool alone = state_.shares_in(order, share.store) + shares + std::min<std::int64_t>(sign, 0) == 0;
  shares += sign;
  const double cost = share.cost + (alone ? share.package_cost : 0);
  const auto quantity = static_cast<double>(share.quantity);
  double priced = cost + (prices_.slot[shape.slot(share.stock)] - prices_.worth(problem_, shape)) * quantity * 0.001;
  if (alone) package_counts_[order] += sign;
  if (problem_.has_capacities) {
    StoreChange& store = stores_[share.store];
    store.units_freed -= sign * share.quantity;
    store.packages_freed -= alone ? sign : 0;
    priced += prices_.handling[share.store] * quantity * 0.001 + (alone ? prices_.package[share.store] : 0);
  }
  const auto factor = static_cast<double>(sign);
  cost_ += factor * cost;
  priced_ += factor * priced;
  gain_ += factor * shape.weight * quantity;
  gain_moved_ += shape.weight * quantity;
}

void Trial::release(LineIndex line) {
  const bool placed_here = touched(line);
  for (const Share& share : shares(line)) {
    StockChange& stock = stock_[share.stock];
    stock.freed += share.quantity;
    if (placed_here) stock.taken -= share.quantity;
    count(line, share, -1);
  }
  lines_[line] = {};
}

void Trial::add(LineIndex line, const Share& share) {
  Range& range = lines_[line];
  if (range.empty()) range.begin = size32(shares_);
  shares_.push_back(share);
  range.end = size32(shares_);
  StockChange& stock = stock_[share.stock];
  stock.freed -= share.quantity;
  stock.taken += share.quantity;
  count(line, share, 1);
}

bool Trial::differs(LineIndex line) const {
  return !std::ranges::is_permutation(shares(line), state_.shares(line), [](const Share& a, const Share& b) {
    return a.stock == b.stock && a.quantity == b.quantity;
  });
}

Score Trial::delta() const {
  if (!problem_.is_cost()) return {0, cost_ - gain_ / kUnit};
  return {std::abs(gain_) <= 1e-14 * gain_moved_ ? 0 : gain_ / kUnit, cost_};
}

}  // namespace domsolve

#include "domsolve/solver/search/trial.hpp"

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
  releases_.clear();
  totals_ = {};
}

void Trial::count(LineIndex line, const Share& share, std::int64_t sign, bool placed_here) {
  StockChange& stock = stock_[share.stock];
  stock.freed -= sign * share.quantity;
  if (placed_here) stock.taken += sign * share.quantity;
  const LineShape& shape = problem_.lines[line];
  const OrderIndex order = problem_.batch.lines[line].order;
  std::int64_t& shares = package_shares_[package_key(order, share.store)];
  const bool alone = state_.shares_in(order, share.store) + shares + std::min<std::int64_t>(sign, 0) == 0;
  shares += sign;
  const double cost = share.cost + (alone ? share.package_cost : 0);
  const auto quantity = static_cast<double>(share.quantity);
  double priced = cost + (prices_.slot[shape.slot(share.stock)] - prices_.worth(problem_, shape)) * quantity * 0.001;
  priced += prices_.surcharge(shape, line, share.stock);
  if (alone) package_counts_[order] += sign;
  if (problem_.has_capacities) {
    StoreChange& store = stores_[share.store];
    store.units_freed -= sign * share.quantity;
    store.packages_freed -= alone ? sign : 0;
    priced += prices_.handling[share.store] * quantity * 0.001 + (alone ? prices_.package[share.store] : 0);
  }
  const auto factor = static_cast<double>(sign);
  totals_.cost += factor * cost;
  totals_.priced += factor * priced;
  totals_.gain += factor * shape.weight * quantity;
  totals_.gain_moved += shape.weight * quantity;
}

void Trial::release(LineIndex line) {
  const Range* const placed = lines_.find(line);
  releases_.push_back({line, placed != nullptr, placed != nullptr ? *placed : Range{}});
  for (const Share& share : shares(line)) count(line, share, -1, placed != nullptr);
  lines_[line] = {};
}

void Trial::add(LineIndex line, const Share& share) {
  Range& range = lines_[line];
  if (range.empty()) range.begin = size32(shares_);
  shares_.push_back(share);
  range.end = size32(shares_);
  count(line, share, 1, true);
}

void Trial::roll_back(const Mark& mark) {
  for (; releases_.size() > mark.releases; releases_.pop_back()) {
    const auto [line, was_touched, before] = releases_.back();
    for (const Share& share : shares(line)) count(line, share, -1, true);
    for (const Share& share : was_touched ? slice(shares_, before) : state_.shares(line))
      count(line, share, 1, was_touched);
    lines_[line] = before;
  }
  lines_.truncate(mark.lines);
  totals_ = mark.totals;
}

bool Trial::differs(LineIndex line) const {
  return !std::ranges::is_permutation(shares(line), state_.shares(line), [](const Share& a, const Share& b) {
    return a.stock == b.stock && a.quantity == b.quantity;
  });
}

Score Trial::delta() const {
  if (!problem_.is_cost()) return {0, totals_.cost - totals_.gain / kUnit};
  return {std::abs(totals_.gain) <= 1e-14 * totals_.gain_moved ? 0 : totals_.gain / kUnit, totals_.cost};
}

}  // namespace domsolve

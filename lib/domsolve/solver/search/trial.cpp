#include "domsolve/solver/search/trial.hpp"

#include <algorithm>
#include <cmath>

namespace domsolve {

void Trial::clear() {
  lines_.clear();
  shares_.clear();
  limits_.clear();
  package_shares_.clear();
  package_counts_.clear();
  parcel_costs_.clear();
  releases_.clear();
  totals_ = {};
}

void Trial::count(Range limits, std::int64_t amount, bool placed_here) {
  for (LimitIndex limit = limits.begin; limit < limits.end; ++limit) {
    LimitChange& change = limits_[limit];
    change.freed -= amount;
    if (placed_here) change.taken += amount;
  }
}

void Trial::count(LineIndex line, const Share& share, std::int64_t sign, bool placed_here) {
  count(problem_.drawn_by(share.stock), sign * share.quantity, placed_here);
  const LineShape& shape = problem_.lines[line];
  const OrderIndex order = problem_.batch.lines[line].order;
  std::int64_t& shares = package_shares_[package_key(order, share.source)];
  const bool alone = state_.shares_in(order, share.source) + shares + std::min<std::int64_t>(sign, 0) == 0;
  shares += sign;
  if (alone) package_counts_[order] += sign;

  const double units = static_cast<double>(share.quantity) * 0.001;
  const double cost = share.cost + (alone ? share.package_cost : 0);
  double priced = cost + prices_.of_draw(problem_, line, share.stock, share.quantity) -
                  (prices_.worth(problem_, shape) + problem_.forfeit(line)) * units;
  if (problem_.limits.has_capacities()) {
    count(problem_.limits.of_source(share.source, Counts::units), sign * share.quantity, false);
    if (alone) count(problem_.limits.of_source(share.source, Counts::packages), sign, false);
    priced += prices_.unit[share.source] * units + (alone ? prices_.package[share.source] : 0);
  }
  const auto factor = static_cast<double>(sign);
  const double relief = relief_of(problem_, line, share);
  totals_.value += factor * (cost - relief);
  totals_.value_moved += std::abs(share.cost) + share.package_cost + std::abs(relief);
  totals_.priced += factor * priced;
  if (!problem_.is_cost()) return;
  const Fill fill = Fill{shape.weight} * share.quantity;
  totals_.fill += factor * fill;
  totals_.fill_moved += fill;
}

void Trial::set_parcel_cost(OrderIndex order, double cost) {
  double before = state_.parcel_cost(order);
  for (const ParcelCost& entry : parcel_costs_) before = entry.order == order ? entry.cost : before;
  parcel_costs_.push_back({order, cost});
  totals_.value += cost - before;
  totals_.value_moved += cost + before;
  totals_.priced += cost - before;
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
  parcel_costs_.resize(mark.parcel_costs);
  totals_ = mark.totals;
}

bool Trial::differs(LineIndex line) const {
  return !std::ranges::is_permutation(shares(line), state_.shares(line), [](const Share& a, const Share& b) {
    return a.source == b.source && a.quantity == b.quantity;
  });
}

Quantity Trial::missing(LineIndex line) const {
  Quantity left = problem_.lines[line].quantity();
  for (const Share& share : shares(line)) left -= share.quantity;
  return left;
}

bool Trial::keeps_limits() const {
  return std::ranges::all_of(changed_limits(), [this](const auto& entry) { return free(entry.key) >= 0; });
}

Score Trial::delta() const {
  return {std::abs(totals_.fill) <= problem_.fill_slack(totals_.fill_moved) ? 0 : totals_.fill, totals_.value};
}

}  // namespace domsolve

#include "domsolve/solver/search/trial.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace domsolve {

void Trial::clear() {
  lines_.clear();
  shares_.clear();
  limits_.clear();
  package_shares_.clear();
  package_counts_.clear();
  parcels_.clear();
  releases_.clear();
  totals_ = {};
}

template <class Use>
void Trial::use(const Use& what, std::int64_t sign, bool placed_here) {
  problem_.limits.for_each_use(what, [&](LimitIndex limit, std::int64_t amount) {
    LimitChange& change = limits_[limit];
    if (problem_.limits.is_soft(limit)) {
      const double penalty = problem_.limits[limit].added_penalty(state_.load(limit) - change.freed, sign * amount);
      totals_.value += penalty;
      totals_.value_moved += std::abs(penalty);
    }
    change.freed -= sign * amount;
    if (placed_here) change.taken += sign * amount;
  });
}

void Trial::count(LineIndex line, const Share& share, std::int64_t sign, bool placed_here) {
  use<Draw>(share, sign, placed_here);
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
    if (alone) use(share.source, sign, false);
    priced += prices_.unit[share.source] * units + (alone ? prices_.package[share.source] : 0);
  }
  const auto factor = static_cast<double>(sign);
  const double earned = earned_by(problem_, line, share);
  totals_.value += factor * (cost - earned);
  totals_.value_moved += std::abs(share.cost) + share.package_cost + std::abs(earned);
  totals_.priced += factor * priced;
  if (!problem_.is_cost()) return;
  const Fill fill = Fill{shape.weight} * share.quantity;
  totals_.fill += factor * fill;
  totals_.fill_moved += fill;
}

const Parcelling& Trial::parcels(OrderIndex order) const {
  const auto last = std::ranges::find(parcels_.rbegin(), parcels_.rend(), order, &OrderParcels::order);
  return last != parcels_.rend() ? last->parcels : state_.parcels(order);
}

void Trial::count(const Parcelling& parcels, std::int64_t sign) {
  double priced = parcels.cost;
  for (const CappedParcels& capped : parcels.capped) {
    use(capped, sign, false);
    priced += prices_.of_use(problem_, capped);
  }
  totals_.value += static_cast<double>(sign) * parcels.cost;
  totals_.value_moved += parcels.cost;
  totals_.priced += static_cast<double>(sign) * priced;
}

void Trial::set_parcels(OrderIndex order, const Parcelling& parcels) {
  count(this->parcels(order), -1);
  count(parcels, 1);
  parcels_.push_back({order, parcels});
}

void Trial::release(LineIndex line) {
  const Range* const placed = lines_.find(line);
  releases_.push_back({line, placed != nullptr, placed != nullptr ? *placed : Range{}});
  for (const Share& share : shares(line)) count(line, share, -1, placed != nullptr);
  lines_[line] = {};
}

void Trial::add(LineIndex line, const Share& share) {
  assert(touched(line) && share.quantity > 0 && share.quantity <= missing(line));
  Range& range = lines_[line];
  assert(range.empty() || range.end == shares_.size());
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
  while (parcels_.size() > mark.parcels) {
    const OrderIndex order = parcels_.back().order;
    count(parcels_.back().parcels, -1);
    parcels_.pop_back();
    count(parcels(order), 1);
  }
  totals_ = mark.totals;
}

bool Trial::differs(LineIndex line) const {
  const OrderIndex order = problem_.batch.lines[line].order;
  if (problem_.limits.has_caps() && parcels(order).capped != state_.parcels(order).capped) return true;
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

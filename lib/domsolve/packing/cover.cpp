#include "domsolve/packing/cover.hpp"

#include <cmath>

namespace domsolve::packing {
namespace {

constexpr std::int64_t kMostTrials = 2048;
constexpr double kRoundDown = 1 - 0x1p-44;  // more than a search of that many steps loses to rounding

}  // namespace

void Cover::merge_added() {
  if (added_.empty()) return;
  merged_.resize(bins_.size() + added_.size());
  std::ranges::merge(bins_, added_, merged_.begin(), {}, &Bin::total, &Bin::total);
  bins_.clear();
  for (const Bin& bin : merged_) {
    if (!bins_.empty() && bin.room <= bins_.back().room) continue;
    if (!bins_.empty() && bin.total == bins_.back().total) bins_.pop_back();
    bins_.push_back(bin);
  }
  added_.clear();
}

void Cover::add(Bin bin) {
  added_.push_back(bin);
  merge_added();
}

double Cover::copies_for(double left) const { return left > 0 ? std::ceil(left / best_bin_.room) : 0; }

Totals Cover::solve(ParcelPrices& prices, double amount) {
  if (bins_.empty()) return {};
  double rate = kInfinity;
  for (const Bin& bin : bins_) {
    if (bin.total / bin.room > rate) continue;
    rate = bin.total / bin.room;
    best_bin_ = bin;
  }
  best_ = {.left = amount};
  double best_total = copies_for(amount) * best_bin_.total;

  others_.clear();
  for (const Bin& bin : bins_) {
    const double reduced_cost = bin.total - rate * bin.room;
    if (bin.room != best_bin_.room && rate * amount + reduced_cost < best_total) {
      others_.push_back({reduced_cost, bin});
    }
  }
  std::ranges::sort(others_, {}, [](const Other& other) { return std::pair(other.reduced_cost, -other.bin.room); });

  const auto bound_of = [&](const Node& node) { return node.total + std::max(rate * node.left, bins_[0].total); };
  nodes_.assign(1, best_);
  std::int64_t trials = 0;
  std::uint32_t next = 0;
  for (; next < nodes_.size() && trials < kMostTrials; ++next) {
    const Node node = nodes_[next];
    for (std::uint32_t index = node.last; index < others_.size(); ++index, ++trials) {
      const Other& other = others_[index];
      if (node.total + rate * node.left + other.reduced_cost >= best_total) break;
      const Node child{node.left - other.bin.room, node.total + other.bin.total, next, index};
      if (const double total = child.total + copies_for(child.left) * best_bin_.total; total < best_total) {
        best_total = total;
        best_ = child;
      }
      if (child.left > 0 && bound_of(child) < best_total) nodes_.push_back(child);
    }
  }
  prices.charge(7 * trials + 15 * std::ssize(others_) + 3 * std::ssize(bins_));

  double floor = best_total;
  for (; next < nodes_.size(); ++next) {
    const Node& node = nodes_[next];
    const double bound = std::max(bound_of(node), node.total + rate * node.left + others_[node.last].reduced_cost);
    if (bound < best_total) floor = std::min(floor, bound * kRoundDown);
  }
  return {best_total, floor};
}

std::span<const Cover::Choice> Cover::choices() {
  choices_.assign(1, {best_bin_.room, copies_for(best_.left)});
  for (Node node = best_; node.parent != kNone; node = nodes_[node.parent]) {
    choices_.push_back({others_[node.last].bin.room, 1});
  }
  std::ranges::sort(choices_, std::greater{}, &Choice::room);
  return choices_;
}

}  // namespace domsolve::packing

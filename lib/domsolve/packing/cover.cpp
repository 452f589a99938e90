#include "domsolve/packing/cover.hpp"

#include <cmath>

namespace domsolve::packing {
namespace {

constexpr std::int64_t kMostTrials = 2048;
constexpr double kRoundDown = 1 - 0x1p-44;  // more than a search of that many steps loses to rounding

}  // namespace

void Cover::merge_added() {
  work_ += 10 * std::ssize(added_) + 2 * std::ssize(sizes_);
  merged_.resize(sizes_.size() + added_.size());
  std::ranges::merge(sizes_, added_, merged_.begin(), {}, &Size::total, &Size::total);
  sizes_.clear();
  for (const Size& size : merged_) {
    if (!sizes_.empty() && size.room <= sizes_.back().room) continue;
    if (!sizes_.empty() && size.total == sizes_.back().total) sizes_.pop_back();
    sizes_.push_back(size);
  }
}

double Cover::copies_for(double left) const { return left > 0 ? std::ceil(left / best_size_.room) : 0; }

Totals Cover::solve(double amount) {
  if (sizes_.empty()) return {};
  double rate = kInfinity;
  for (const Size& size : sizes_) {
    if (size.total / size.room > rate) continue;
    rate = size.total / size.room;
    best_size_ = size;
  }
  best_ = {.left = amount};
  double best_total = copies_for(amount) * best_size_.total;

  others_.clear();
  for (const Size& size : sizes_) {
    const double reduced_cost = size.total - rate * size.room;
    if (size.room != best_size_.room && rate * amount + reduced_cost < best_total) {
      others_.push_back({reduced_cost, size});
    }
  }
  std::ranges::sort(others_, {}, [](const Other& other) { return std::pair(other.reduced_cost, -other.size.room); });

  const auto bound_of = [&](const Node& node) { return node.total + std::max(rate * node.left, sizes_[0].total); };
  nodes_.assign(1, best_);
  std::int64_t trials = 0;
  std::uint32_t next = 0;
  for (; next < nodes_.size() && trials < kMostTrials; ++next) {
    const Node node = nodes_[next];
    for (std::uint32_t index = node.last; index < others_.size(); ++index, ++trials) {
      const Other& other = others_[index];
      if (node.total + rate * node.left + other.reduced_cost >= best_total) break;
      const Node child{node.left - other.size.room, node.total + other.size.total, next, index};
      if (const double total = child.total + copies_for(child.left) * best_size_.total; total < best_total) {
        best_total = total;
        best_ = child;
      }
      if (child.left > 0 && bound_of(child) < best_total) nodes_.push_back(child);
    }
  }
  work_ += 4 * trials + 15 * std::ssize(others_) + 3 * std::ssize(sizes_);

  double floor = best_total;
  for (; next < nodes_.size(); ++next) {
    const Node& node = nodes_[next];
    const double bound = std::max(bound_of(node), node.total + rate * node.left + others_[node.last].reduced_cost);
    if (bound < best_total) floor = std::min(floor, bound * kRoundDown);
  }
  return {best_total, floor};
}

std::span<const Cover::Choice> Cover::choices() {
  choices_.assign(1, {best_size_.room, copies_for(best_.left)});
  for (Node node = best_; node.parent != kNone; node = nodes_[node.parent]) {
    choices_.push_back({others_[node.last].size.room, 1});
  }
  std::ranges::sort(choices_, std::greater{}, &Choice::room);
  return choices_;
}

}  // namespace domsolve::packing

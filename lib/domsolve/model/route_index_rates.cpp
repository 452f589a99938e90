#include "domsolve/model/route_index_rates.hpp"

namespace domsolve::route_index {
namespace {

std::size_t tree_of(std::uint32_t method) { return method == kNone ? 0 : std::size_t{method} + 1; }
std::size_t lowest_bit(std::size_t bits) { return bits & (~bits + 1); }

}  // namespace

RateIndex::RateIndex(const std::vector<Rate>& rates) {
  for (const Rate& rate : rates) {
    trees_.resize(std::max(trees_.size(), tree_of(rate.method) + 1));
    for (const std::size_t tree : {tree_of(kNone), tree_of(rate.method)}) {
      trees_[tree].days.push_back(rate.days.value_or(0));
    }
  }
  for (Tree& tree : trees_) {
    std::ranges::sort(tree.days);
    tree.days.erase(std::unique(tree.days.begin(), tree.days.end()), tree.days.end());
    tree.nodes.resize(tree.days.size());
  }
  for (std::uint32_t row = 0; row < rates.size(); ++row) {
    const Rate& rate = rates[row];
    for (const std::size_t index : {tree_of(kNone), tree_of(rate.method)}) {
      Tree& tree = trees_[index];
      for (std::size_t node = tree.rank(rate.days.value_or(0)); node <= tree.nodes.size(); node += lowest_bit(node)) {
        add_reach(tree.nodes[node - 1], {reach_of(rate), row});
      }
    }
  }
}

std::uint32_t RateIndex::find(std::uint32_t method, double km, double days) const {
  if (tree_of(method) >= trees_.size()) return kNone;
  const Tree& tree = trees_[tree_of(method)];
  std::uint32_t first = kNone;
  for (std::size_t node = tree.rank(days); node > 0; node -= lowest_bit(node)) {
    first = std::min(first, first_to_reach(tree.nodes[node - 1], km));
  }
  return first;
}

}  // namespace domsolve::route_index

#include "domsolve/solver/search/merge.hpp"

#include <algorithm>
#include <span>

namespace domsolve {
namespace {

// Removes and returns the leading picks of lines before `end`.
std::span<const Pick> take_until(std::span<const Pick>& picks, LineIndex end) {
  const auto last = std::ranges::find_if(picks, [end](const Pick& pick) { return pick.line >= end; });
  const std::span<const Pick> taken(picks.begin(), last);
  picks = picks.subspan(taken.size());
  return taken;
}

// The orders in dispute, with the stock and capacity that the others leave. Stores, items and rows keep their indices.
class Dispute {
 public:
  explicit Dispute(const Batch& whole)
      : whole_(whole),
        batch_{.stores = whole.stores,
               .items = whole.items,
               .stock = whole.stock,
               .rates = whole.rates,
               .lanes = whole.lanes,
               .item_costs = whole.item_costs,
               .filters = whole.filters,
               .methods = whole.methods} {}

  void settle(std::span<const Pick> picks) {
    std::vector<StoreIndex> senders;
    for (const Pick& pick : picks) {
      batch_.stock[pick.stock].available -= pick.quantity;
      Store& store = batch_.stores[senders.emplace_back(batch_.stock[pick.stock].store)];
      if (store.max_units != kUnlimited) store.max_units -= pick.quantity;
    }
    for (const StoreIndex store : each_once(senders)) {
      if (batch_.stores[store].max_packages != kUnlimited) --batch_.stores[store].max_packages;
    }
    agreed_.insert(agreed_.end(), picks.begin(), picks.end());
  }

  void add(const Order& order, std::span<const Pick> best, std::span<std::span<const Pick>> others) {
    batch_.orders.push_back(order);
    batch_.orders.back().lines = {size32(batch_.lines), size32(batch_.lines) + order.lines.size()};
    for (LineIndex index = order.lines.begin; index < order.lines.end; ++index) {
      std::vector<StoreIndex> stores;
      for (std::span<const Pick>& other : others) {
        for (const Pick& pick : take_until(other, index + 1)) stores.push_back(batch_.stock[pick.stock].store);
      }
      for (const Pick& pick : take_until(best, index + 1)) {
        stores.push_back(batch_.stock[pick.stock].store);
        start_.push_back({size32(batch_.lines), pick.stock, pick.quantity});
        fill_ += order.priority * to_units(pick.quantity);
      }
      Line& line = batch_.lines.emplace_back(whole_.lines[index]);
      line.order = size32(batch_.orders) - 1;
      line.name = kNone;
      line.filter = size32(batch_.filters);
      batch_.filters.push_back({each_once(stores), {}});
      whole_lines_.push_back(index);
    }
  }

  ExactResult solve(const Model& model, ExactLimits limits) {
    limits.fill_bound += fill_;
    ExactResult result = solve_exactly(batch_, model, start_, limits);
    for (Pick& pick : result.allocation) pick.line = whole_lines_[pick.line];
    Allocation all(agreed_.size() + result.allocation.size());
    std::ranges::merge(agreed_, result.allocation, all.begin(), {}, &Pick::line, &Pick::line);
    result.allocation = std::move(all);
    return result;
  }

 private:
  static std::vector<StoreIndex>& each_once(std::vector<StoreIndex>& stores) {
    std::ranges::sort(stores);
    stores.erase(std::unique(stores.begin(), stores.end()), stores.end());
    return stores;
  }

  const Batch& whole_;
  Batch batch_;
  std::vector<LineIndex> whole_lines_;
  Allocation agreed_;
  Allocation start_;
  double fill_ = 0;  // of start_
};

}  // namespace

ExactResult merge_plans(const Batch& batch, const Model& model, const Allocation& best,
                        std::span<const Allocation> others, ExactLimits limits) {
  Dispute dispute(batch);
  std::span<const Pick> rest_of_best = best;
  std::vector<std::span<const Pick>> rest_of_others(others.begin(), others.end());
  std::vector<std::span<const Pick>> in_others(others.size());
  for (const Order& order : batch.orders) {
    const auto in_best = take_until(rest_of_best, order.lines.end);
    std::ranges::transform(rest_of_others, in_others.begin(),
                           [&](auto& rest) { return take_until(rest, order.lines.end); });
    if (std::ranges::all_of(in_others, [&](const auto& picks) { return std::ranges::equal(in_best, picks); })) {
      dispute.settle(in_best);
    } else {
      dispute.add(order, in_best, in_others);
    }
  }
  return dispute.solve(model, std::move(limits));
}

}  // namespace domsolve

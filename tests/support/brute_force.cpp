#include "support/brute_force.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "domsolve/model/route.hpp"

namespace domsolve {
namespace {

using Package = std::pair<OrderIndex, StoreIndex>;

std::set<Package> packages_of(const Batch& batch, const Allocation& allocation) {
  std::set<Package> packages;
  for (const Pick& pick : allocation) packages.emplace(batch.lines[pick.line].order, batch.stock[pick.stock].store);
  return packages;
}

bool may_pick(const Batch& batch, const Model& model, const Pick& pick) {
  const Line& line = batch.lines[pick.line];
  const StockRow& row = batch.stock[pick.stock];
  const Order& order = batch.orders[line.order];
  const bool cut_as_allowed =
      terms_of(order, model).split == Split::units ? pick.quantity % line.step() == 0 : pick.quantity == line.quantity;
  return pick.quantity > 0 && cut_as_allowed && row.item == line.item && batch.admits(line.filter, row.store) &&
         static_cast<bool>(find_route(batch, order, row.store));
}

bool keeps_order_terms(const Batch& batch, const Model& model, const Allocation& allocation) {
  std::vector<Quantity> shipped(batch.lines.size());
  std::vector<std::int64_t> packages(batch.orders.size());
  for (const Pick& pick : allocation) shipped[pick.line] += pick.quantity;
  for (const auto& [order, store] : packages_of(batch, allocation)) ++packages[order];
  for (LineIndex index = 0; index < batch.lines.size(); ++index) {
    const Line& line = batch.lines[index];
    const OrderTerms terms = terms_of(batch.orders[line.order], model);
    if (shipped[index] > line.quantity || packages[line.order] > terms.max_packages) return false;
    if (terms.whole && packages[line.order] > 0 && shipped[index] < line.quantity) return false;
  }
  return true;
}

// Of each stock row, then of each store's units, then of its packages.
using Usage = std::vector<Quantity>;

Usage usage_of(const Batch& batch, const Allocation& allocation) {
  const std::size_t rows = batch.stock.size();
  Usage usage(rows + 2 * batch.stores.size());
  for (const Pick& pick : allocation) {
    usage[pick.stock] += pick.quantity;
    usage[rows + batch.stock[pick.stock].store] += pick.quantity;
  }
  for (const auto& [order, store] : packages_of(batch, allocation)) ++usage[rows + batch.stores.size() + store];
  return usage;
}

Usage limits_of(const Batch& batch, bool may_oversell) {
  Usage limits;
  for (const StockRow& row : batch.stock) limits.push_back(may_oversell ? kUnlimited : row.available);
  for (const Store& store : batch.stores) limits.push_back(store.max_units);
  for (const Store& store : batch.stores) limits.push_back(store.max_packages);
  return limits;
}

bool fits(const Usage& usage, const Usage& limits) { return std::ranges::equal(usage, limits, std::less_equal()); }

}  // namespace

Worth worth_of(const Batch& batch, const Allocation& allocation) {
  Worth worth;
  for (const auto& [order, store] : packages_of(batch, allocation)) {
    worth.cost += find_route(batch, batch.orders[order], store).package.cost;
  }
  worth.turnover = worth.cost;
  for (const Pick& pick : allocation) {
    const Line& line = batch.lines[pick.line];
    const StockRow& row = batch.stock[pick.stock];
    const double units = to_units(pick.quantity);
    const double cost =
        units * unit_charge(batch, find_route(batch, batch.orders[line.order], row.store), line, row).cost;
    worth.fill += units * batch.orders[line.order].priority;
    worth.cost += cost;
    worth.revenue += units * line.price;
    worth.turnover += std::abs(cost) + std::abs(units * line.price);
  }
  return worth;
}

bool keeps_rules(const Batch& batch, const Model& model, const Allocation& allocation, bool may_oversell) {
  const auto out_of_order = [](const Pick& a, const Pick& b) {
    return std::pair(a.line, a.stock) >= std::pair(b.line, b.stock);
  };
  return std::ranges::adjacent_find(allocation, out_of_order) == allocation.end() &&
         std::ranges::all_of(allocation, [&](const Pick& pick) { return may_pick(batch, model, pick); }) &&
         keeps_order_terms(batch, model, allocation) &&
         fits(usage_of(batch, allocation), limits_of(batch, may_oversell));
}

std::vector<Allocation> plans_of_order(const Batch& batch, const Model& model, OrderIndex order) {
  std::vector<Allocation> plans{{}};
  const Range lines = batch.orders[order].lines;
  for (LineIndex index = lines.begin; index < lines.end; ++index) {
    const Line& line = batch.lines[index];
    const Quantity step = terms_of(batch.orders[order], model).split == Split::units ? line.step() : line.quantity;
    for (StockIndex stock = batch.items[line.item].stock.begin; stock < batch.items[line.item].stock.end; ++stock) {
      for (const Allocation& plan : std::vector(plans)) {
        Quantity left = line.quantity;
        for (const Pick& pick : plan) left -= pick.line == index ? pick.quantity : 0;
        for (Pick pick{{stock, batch.source(batch.stock[stock].store, 0), step}, index};
             pick.quantity <= left && may_pick(batch, model, pick); pick.quantity += step) {
          plans.emplace_back(plan).push_back(pick);
        }
      }
    }
  }
  std::erase_if(plans, [&](const Allocation& plan) { return !keeps_rules(batch, model, plan); });
  return plans;
}

BruteForce::BruteForce(const Batch& batch, const Model& model) {
  std::vector<std::vector<std::pair<Usage, Worth>>> choices(batch.orders.size());
  for (OrderIndex order = 0; order < batch.orders.size(); ++order) {
    for (const Allocation& plan : plans_of_order(batch, model, order)) {
      choices[order].emplace_back(usage_of(batch, plan), worth_of(batch, plan));
    }
  }
  std::vector<Usage> left(choices.size() + 1, limits_of(batch, false));  // before each order
  const std::function<void(OrderIndex, Worth)> visit = [&](OrderIndex order, Worth sum) {
    if (order == choices.size()) {
      double& least = least_cost_.try_emplace(sum.fill, sum.cost).first->second;
      least = std::min(least, sum.cost);
      greatest_profit_ = std::max(greatest_profit_, sum.revenue - sum.cost);
      return;
    }
    for (const auto& [usage, worth] : choices[order]) {
      if (!fits(usage, left[order])) continue;
      std::ranges::transform(left[order], usage, left[order + 1].begin(), std::minus());
      visit(order + 1, {sum.fill + worth.fill, sum.cost + worth.cost, sum.revenue + worth.revenue});
    }
  };
  visit(0, {});
}

double BruteForce::least_cost(double fill) const {
  double least = kInfinity;
  for (auto entry = least_cost_.lower_bound(fill * (1 - 1e-13)); entry != least_cost_.end(); ++entry) {
    least = std::min(least, entry->second);
  }
  return least;
}

}  // namespace domsolve

#include "domsolve/solver/search/state.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kChunk = 4096;

struct Totals {
  long double cost = 0;
  long double gain = 0;

  Totals& operator+=(const Totals& other) {
    cost += other.cost;
    gain += other.gain;
    return *this;
  }
};

}  // namespace

bool is_better(const Score& a, const Score& b) {
  if (std::abs(a.fill - b.fill) > 1e-15 * std::max(a.fill, b.fill)) return a.fill > b.fill;
  return a.value < b.value - 1e-15 * std::abs(b.value);
}

State::State(const Problem& problem)
    : problem_(problem),
      free_(problem.batch.stock.size()),
      shares_(problem.lines.size()),
      packages_(problem.batch.orders.size()),
      holders_(problem.batch.stock.size()),
      customers_(problem.batch.stores.size()) {
  clear();
}

void State::clear() {
  const Batch& batch = problem_.batch;
  for_chunks(size32(free_), kChunk, [&](std::uint32_t, Range rows) {
    for (StockIndex stock = rows.begin; stock < rows.end; ++stock) {
      free_[stock] = batch.stock[stock].available;
      holders_[stock].clear();
    }
  });
  missing_ = sum_chunks<QuantitySum>(size32(packages_), kChunk, [&](Range orders) {
    QuantitySum ordered = 0;
    for (OrderIndex order = orders.begin; order < orders.end; ++order) {
      packages_[order].clear();
      for (LineIndex line = batch.orders[order].lines.begin; line < batch.orders[order].lines.end; ++line) {
        shares_[line].clear();
        ordered += batch.lines[line].quantity;
      }
    }
    return ordered;
  });
  free_packages_.clear();
  free_units_.clear();
  for (const Store& store : batch.stores) {
    free_packages_.push_back(store.max_packages);
    free_units_.push_back(store.max_units);
  }
  for (auto& orders : customers_) orders.clear();
  cost_ = gain_ = 0;
}

State::Few<Package, 2>::iterator State::find_package(OrderIndex order, StoreIndex store) {
  return std::partition_point(packages_[order].begin(), packages_[order].end(),
                              [store](const Package& package) { return package.store < store; });
}

std::uint32_t State::shares_in(OrderIndex order, StoreIndex store) const {
  const auto all = packages(order);
  const auto found = std::ranges::lower_bound(all, store, {}, &Package::store);
  return found != all.end() && found->store == store ? found->shares : 0;
}

void State::add(LineIndex line, Share share) {
  const Line& source = problem_.batch.lines[line];
  share.position = size32(holders_[share.stock]);
  holders_[share.stock].push_back(line);
  shares_[line].push_back(share);
  free_[share.stock] -= share.quantity;
  if (problem_.has_capacities) free_units_[share.store] -= share.quantity;
  missing_ -= share.quantity;
  cost_ += share.cost;
  gain_ += static_cast<long double>(problem_.lines[line].weight) * share.quantity;

  auto package = find_package(source.order, share.store);
  if (package == packages_[source.order].end() || package->store != share.store) {
    package = packages_[source.order].insert(package, {share.store, 0, size32(customers_[share.store])});
    if (problem_.has_capacities) customers_[share.store].push_back(source.order);
    --free_packages_[share.store];
    cost_ += share.package_cost;
  }
  ++package->shares;
}

void State::close_package(OrderIndex order, const Few<Package, 2>::iterator& package) {
  ++free_packages_[package->store];
  if (problem_.has_capacities) {
    std::vector<OrderIndex>& orders = customers_[package->store];
    orders[package->position] = orders.back();
    find_package(orders.back(), package->store)->position = package->position;
    orders.pop_back();
  }
  packages_[order].erase(package);
}

void State::release(LineIndex line) {
  const OrderIndex order = problem_.batch.lines[line].order;
  for (const Share& share : shares_[line]) {
    auto& holders = holders_[share.stock];
    const LineIndex moved = holders[share.position] = holders.back();
    holders.pop_back();
    if (moved != line) std::ranges::find(shares_[moved], share.stock, &Share::stock)->position = share.position;
    free_[share.stock] += share.quantity;
    if (problem_.has_capacities) free_units_[share.store] += share.quantity;
    missing_ += share.quantity;
    cost_ -= share.cost;
    gain_ -= static_cast<long double>(problem_.lines[line].weight) * share.quantity;

    const auto package = find_package(order, share.store);
    if (--package->shares > 0) continue;
    cost_ -= share.package_cost;
    close_package(order, package);
  }
  shares_[line].clear();
}

Quantity State::missing(LineIndex line) const {
  Quantity left = problem_.batch.lines[line].quantity;
  for (const Share& share : shares_[line]) left -= share.quantity;
  return left;
}

Score State::score() const {
  if (!problem_.is_cost()) return {0, static_cast<double>(cost_ - gain_ / kUnit)};
  return {missing_ == 0 ? problem_.total_weight : static_cast<double>(gain_ / kUnit), cost()};
}

void State::recount() {
  const auto totals = sum_chunks<Totals>(size32(packages_), kChunk, [this](Range orders) {
    Totals part;
    std::vector<double> package_costs;
    for (OrderIndex order = orders.begin; order < orders.end; ++order) {
      package_costs.assign(packages_[order].size(), 0);
      const Range lines = problem_.batch.orders[order].lines;
      for (LineIndex line = lines.begin; line < lines.end; ++line) {
        for (const Share& share : shares_[line]) {
          part.cost += share.cost;
          part.gain += static_cast<long double>(problem_.lines[line].weight) * share.quantity;
          package_costs[find_package(order, share.store) - packages_[order].begin()] = share.package_cost;
        }
      }
      for (const double cost : package_costs) part.cost += cost;
    }
    return part;
  });
  cost_ = totals.cost;
  gain_ = totals.gain;
}

Allocation State::allocation() const {
  Allocation picks;
  picks.reserve(shares_.size());
  for (LineIndex line = 0; line < shares_.size(); ++line) {
    for (const Share& share : shares_[line]) picks.push_back({line, share.stock, share.quantity});
    std::ranges::sort(std::span(picks).last(shares_[line].size()), {}, &Pick::stock);
  }
  return picks;
}

}  // namespace domsolve

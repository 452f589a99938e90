#include "domsolve/solver/search/state.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "domsolve/solver/pricing/picks.hpp"
#include "domsolve/util/large_vector.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

constexpr std::uint32_t kRecountedAChunk = 4096;

}  // namespace

State::Totals& State::Totals::operator+=(const Totals& other) {
  fill += other.fill;
  value += other.value;
  turnover += other.turnover;
  return *this;
}

State::State(const Problem& problem)
    : problem_(problem),
      parcels_(problem.batch.services.empty() ? 0 : problem.orders.size()),
      customers_(problem.limits.has_capacities() ? problem.batch.source_count() : 0) {
  clear();
}

void State::free_memory() {
  free_ = decltype(free_)();
  shares_ = decltype(shares_)();
  packages_ = decltype(packages_)();
  holders_ = decltype(holders_)();
  is_freed_ = true;
}

void State::clear() {
  if (std::exchange(is_freed_, false)) {
    free_ = large<decltype(free_)>(problem_.limits.size());
    shares_ = large<decltype(shares_)>(problem_.lines.size());
    packages_ = large<decltype(packages_)>(problem_.orders.size());
    holders_ = large<decltype(holders_)>(problem_.batch.stock.size());
  }
  for_chunks(size32(free_), kRecountedAChunk, [&](std::uint32_t, Range limits) {
    for (LimitIndex limit = limits.begin; limit < limits.end; ++limit) {
      free_[limit] = problem_.limits.most(limit);
      if (problem_.limits.is_stock(limit)) holders_[Limits::stock_row(limit)].clear();
    }
  });
  missing_ = sum_chunks<QuantitySum>(size32(packages_), kRecountedAChunk, [&](Range orders) {
    QuantitySum ordered = 0;
    for (OrderIndex order = orders.begin; order < orders.end; ++order) {
      packages_[order].clear();
      for (LineIndex line = problem_.orders[order].lines.begin; line < problem_.orders[order].lines.end; ++line) {
        shares_[line].clear();
        ordered += problem_.lines[line].quantity();
      }
    }
    return ordered;
  });
  std::ranges::fill(parcels_, Parcelling{});
  for (auto& orders : customers_) orders.clear();
  totals_ = moved_ = {};
  if (problem_.has_forfeits)
    totals_ = sum_chunks<Totals>(size32(packages_), kRecountedAChunk, [this](Range run) { return totals_of(run); });
  ++version_;
}

Package* State::find_package(OrderIndex order, SourceIndex source) {
  return std::ranges::lower_bound(packages_[order], source, {}, &Package::source);
}

std::uint32_t State::shares_in(OrderIndex order, SourceIndex source) const {
  const auto all = packages(order);
  const auto found = std::ranges::lower_bound(all, source, {}, &Package::source);
  return found != all.end() && found->source == source ? found->shares : 0;
}

void State::add_value(double amount) {
  totals_.value += amount;
  moved_.value += std::abs(amount);
  ++version_;
}

template <class Use>
void State::use(const Use& what, std::int64_t sign) {
  problem_.limits.for_each_use(what, [&](LimitIndex limit, std::int64_t amount) {
    if (problem_.limits.is_soft(limit)) add_value(problem_.limits[limit].added_penalty(load(limit), sign * amount));
    free_[limit] -= sign * amount;
  });
}

void State::count(LineIndex line, const Share& share, std::int64_t sign) {
  use<Draw>(share, sign);
  missing_ -= sign * share.quantity;
  add_value(static_cast<double>(sign) * share.cost);
  add_value(static_cast<double>(-sign) * earned_by(problem_, line, share));
  if (!problem_.is_cost()) return;
  const Fill fill = Fill{problem_.lines[line].weight} * share.quantity;
  totals_.fill += sign * fill;
  moved_.fill += fill;
}

void State::add(LineIndex line, Share share) {
  const OrderIndex order = problem_.batch.lines[line].order;
  assert(share.quantity > 0 && share.quantity <= missing(line) && share.quantity % problem_.lines[line].step == 0);
  assert(share.stock == problem_.batch.find_stock(problem_.batch.store_of(share.source), problem_.lines[line].item,
                                                  problem_.batch.day_of(share.source)));
  share.position = holders_[share.stock].size();
  holders_[share.stock].push_back(line);
  shares_[line].push_back(share);
  count(line, share, 1);

  Package* package = find_package(order, share.source);
  if (package == packages_[order].end() || package->source != share.source) {
    package = packages_[order].insert(package, {share.source});
    if (!customers_.empty()) {
      package->position = size32(customers_[share.source]);
      customers_[share.source].push_back(order);
    }
    use(share.source, 1);
    add_value(share.package_cost);
  }
  ++package->shares;
}

void State::close_package(OrderIndex order, Package* package) {
  use(package->source, -1);
  if (!customers_.empty()) {
    std::vector<OrderIndex>& orders = customers_[package->source];
    orders[package->position] = orders.back();
    find_package(orders.back(), package->source)->position = package->position;
    orders.pop_back();
  }
  packages_[order].erase(package);
}

void State::release(LineIndex line) {
  const OrderIndex order = problem_.batch.lines[line].order;
  for (; !shares_[line].empty(); shares_[line].pop_back()) {
    const Share share = shares_[line].back();
    auto& holders = holders_[share.stock];
    const LineIndex moved = holders[share.position] = holders.back();
    holders.pop_back();
    for (Share& other : shares_[moved]) {
      if (other.stock == share.stock && other.position == holders.size()) other.position = share.position;
    }
    count(line, share, -1);
    Package* const package = find_package(order, share.source);
    if (--package->shares > 0) continue;
    add_value(-share.package_cost);
    close_package(order, package);
  }
}

void State::set_parcels(OrderIndex order, const Parcelling& parcels) {
  if (parcels_.empty()) return;
  for (const CappedParcels& capped : parcels_[order].capped) use(capped, -1);
  for (const CappedParcels& capped : parcels.capped) use(capped, 1);
  add_value(-parcels_[order].cost);
  add_value(parcels.cost);
  parcels_[order] = parcels;
}

Quantity State::missing(LineIndex line) const {
  Quantity left = problem_.lines[line].quantity();
  for (const Share& share : shares_[line]) left -= share.quantity;
  return left;
}

bool State::is_complete(OrderIndex order) const {
  const Range lines = problem_.orders[order].lines;
  for (LineIndex line = lines.begin; line < lines.end; ++line) {
    if (missing(line) > 0) return false;
  }
  return true;
}

State::Totals State::totals_of(Range orders) const {
  Totals totals;
  const auto add = [&totals](double amount) {
    totals.value += amount;
    totals.turnover += std::abs(amount);
  };
  std::vector<double> package_costs;
  for (OrderIndex order = orders.begin; order < orders.end; ++order) {
    const auto own = packages(order);
    package_costs.resize(own.size());
    const Range lines = problem_.orders[order].lines;
    for (LineIndex line = lines.begin; line < lines.end; ++line) {
      const double weight = problem_.lines[line].weight;
      for (const Share& share : shares_[line]) {
        add(share.cost);
        if (problem_.is_cost()) {
          totals.fill += Fill{weight} * share.quantity;
        } else {
          add(-weight * to_units(share.quantity));
        }
        package_costs[std::ranges::lower_bound(own, share.source, {}, &Package::source) - own.begin()] =
            share.package_cost;
      }
      if (problem_.has_forfeits) add(problem_.forfeit(line) * to_units(missing(line)));
    }
    for (const double cost : package_costs) add(cost);
    add(parcels(order).cost);
  }
  return totals;
}

State::Totals State::penalties_of(Range limits) const {
  Totals totals;
  for (LimitIndex limit = limits.begin; limit < limits.end; ++limit)
    totals.value += problem_.limits[limit].penalty(load(limit));
  totals.turnover = totals.value;
  return totals;
}

bool State::agrees_with(const Totals& recounted) const {
  std::vector<std::int64_t> free(free_.size());
  for (LimitIndex limit = 0; limit < free.size(); ++limit) free[limit] = problem_.limits.most(limit);
  for_each_order(problem_, allocation(), {0, size32(packages_)}, [&](OrderIndex order, std::span<const Pick> picks) {
    problem_.limits.for_each_use(picks, parcels(order).capped,
                                 [&free](LimitIndex limit, std::int64_t amount) { free[limit] -= amount; });
  });
  QuantitySum left_out = 0;
  for (LineIndex line = 0; line < shares_.size(); ++line) {
    left_out += missing(line);
    for (const Share& share : shares_[line]) {
      if (holders_[share.stock][share.position] != line) return false;
    }
  }
  constexpr long double kRounding = 1e-12L;
  return free == all_free() && std::ranges::none_of(free, [](std::int64_t left) { return left < 0; }) &&
         left_out == missing_ &&
         std::abs(recounted.fill - totals_.fill) <= kRounding * (moved_.fill + recounted.fill) &&
         std::abs(recounted.value - totals_.value) <=
             kRounding * (moved_.value + recounted.turnover + totals_.turnover);
}

void State::recount() {
  auto totals = sum_chunks<Totals>(size32(packages_), kRecountedAChunk, [this](Range run) { return totals_of(run); });
  if (problem_.limits.has_steps())
    totals += sum_chunks<Totals>(size32(free_), kRecountedAChunk, [this](Range run) { return penalties_of(run); });
  assert(agrees_with(totals));
  totals_ = totals;
  moved_ = {};
}

Allocation State::allocation() const {
  return collect_picks(size32(shares_), [this](LineIndex line, Allocation& picks) {
    const auto& capped =
        problem_.limits.has_caps() ? parcels(problem_.batch.lines[line].order).capped : no_parcels_.capped;
    for (const Draw& draw : shares_[line]) picks.push_back({draw, line, way_of(capped, draw.source)});
  });
}

}  // namespace domsolve

#include "domsolve/check/proof_table.hpp"

#include <algorithm>

namespace domsolve::proof {
namespace {

constexpr double kMostPairs = 1 << 22;

// Of counts that add up to at most so many steps.
double pairs_within(std::int64_t steps) { return static_cast<double>(steps + 1) * static_cast<double>(steps + 2) / 2; }

// 0 where the order could not use more packages than it may.
std::int64_t binding_cap(const PricedOrder& order) {
  std::int64_t steps = 0;
  for (const PricedOrder::Demand& demand : order.demands) steps = std::min(steps + demand.steps, kUnlimited);
  return order.max_packages < std::min(steps, std::ssize(order.sources)) ? order.max_packages : 0;
}

// A state is a count for each demand, written as one number with the first demand's count running fastest.
class Table {
 public:
  Table(const PricedOrder& order, ParcelFloors* parcels)
      : order_(order), floors_(parcels), parcels_(order.tariffs), quantities_(order.demands.size()) {
    std::vector<Real> skipped{0};
    for (const PricedOrder::Demand& demand : order.demands) add_demand(demand, skipped);
    if (order.whole) std::fill(skipped.begin() + 1, skipped.end() - 1, kNever);
    least_.assign(binding_cap(order) + 1, skipped);
  }

  Real solve() {
    for (const PricedOrder::Source& source : order_.sources) {
      if (source.fixed >= best()) continue;
      list_packages(source);
      if (least_.size() == 1) {
        before_ = least_[0];
        add_packages(before_, least_[0]);
      }
      for (std::size_t count = least_.size() - 1; count > 0; --count) add_packages(least_[count - 1], least_[count]);
    }
    return best();
  }

 private:
  struct Package {
    std::uint32_t state;
    Real cost;
  };

  [[nodiscard]] Real best() const { return least_.back().back(); }

  void add_demand(const PricedOrder::Demand& demand, std::vector<Real>& skipped) {
    const std::uint32_t stride = size32(skipped);
    const auto steps = static_cast<std::uint32_t>(demand.steps);
    strides_.push_back(stride);
    if (steps == 0) return;
    std::vector<std::uint32_t> partners;
    std::vector<Range> ranges;
    for (std::uint32_t count = 0; count <= steps; ++count) {
      for (std::uint32_t state = 0; state < stride; ++state) {
        if (count > 0) skipped.push_back(skipped[state] + count * demand.skip);
        const std::uint32_t first = size32(partners);
        for (std::uint32_t other = 0; count + other <= steps; ++other) {
          for (const std::uint32_t partner : slice(partners_, ranges_[state]))
            partners.push_back(partner + other * stride);
        }
        ranges.push_back({first, size32(partners)});
      }
    }
    partners_ = std::move(partners);
    ranges_ = std::move(ranges);
  }

  // The first is the empty one. Those that alone cost more than the best plan so far are left out.
  void list_packages(const PricedOrder::Source& source) {
    packages_.assign(1, {0, source.fixed});
    for (const PricedOrder::Offer& offer : slice(order_.offers, source.offers)) {
      const std::size_t without = packages_.size();
      for (std::uint32_t count = 1; count <= offer.most; ++count) {
        const Real cost = count * offer.cost + (count == order_.demands[offer.demand].steps ? offer.surcharge : 0);
        for (std::size_t index = 0; index < without; ++index) {
          const Package more{packages_[index].state + count * strides_[offer.demand], packages_[index].cost + cost};
          if (more.cost < best()) packages_.push_back(more);
        }
      }
    }
    if (source.tariff == kNone) return;
    for (Package& package : std::span(packages_).subspan(1)) package.cost += parcels_of(source.tariff, package.state);
  }

  Real parcels_of(std::uint32_t tariff, std::uint32_t state) {
    parcels_[tariff].resize(ranges_.size(), -1);
    Real& known = parcels_[tariff][state];
    if (known >= 0) return known;
    for (std::size_t demand = 0; demand < quantities_.size(); ++demand) {
      quantities_[demand] = state / strides_[demand] % (order_.demands[demand].steps + 1) * order_.demands[demand].step;
    }
    return known = floors_->floor(tariff, quantities_);
  }

  void add_packages(const std::vector<Real>& from, std::vector<Real>& to) const {
    for (const auto& [state, cost] : std::span(packages_).subspan(1)) {
      if (cost >= best()) continue;
      for (const std::uint32_t settled : slice(partners_, ranges_[state])) {
        if (from[settled] + cost < to[settled + state]) to[settled + state] = from[settled] + cost;
      }
    }
  }

  const PricedOrder& order_;
  ParcelFloors* floors_;
  std::vector<std::uint32_t> strides_;
  std::vector<std::uint32_t> partners_{0};  // the states that a state can be added to
  std::vector<Range> ranges_{{0, 1}};       // of `partners_`, by state
  std::vector<std::vector<Real>> parcels_;  // by tariff, then state; below 0 until asked for
  std::vector<Quantity> quantities_;
  std::vector<std::vector<Real>> least_;  // by the most packages, where those are capped, then by state
  std::vector<Real> before_;
  std::vector<Package> packages_;
};

}  // namespace

double table_work(const PricedOrder& order) {
  double states = 1;
  double pairs = 1;
  for (const PricedOrder::Demand& demand : order.demands) {
    states *= static_cast<double>(demand.steps + 1);
    pairs *= pairs_within(demand.steps);
  }
  if (pairs > kMostPairs) return kInfinity;
  double work = 0;
  for (const PricedOrder::Source& source : order.sources) {
    double own_pairs = states;
    for (const PricedOrder::Offer& offer : slice(order.offers, source.offers)) {
      const std::int64_t steps = order.demands[offer.demand].steps;
      own_pairs *= (pairs_within(steps) - pairs_within(steps - offer.most - 1)) / static_cast<double>(steps + 1);
    }
    work += own_pairs;
  }
  return work * static_cast<double>(std::max<std::int64_t>(1, binding_cap(order))) +
         pairs * static_cast<double>(1 + order.tariffs);
}

Real least_by_table(const PricedOrder& order, ParcelFloors* parcels) { return Table(order, parcels).solve(); }

}  // namespace domsolve::proof

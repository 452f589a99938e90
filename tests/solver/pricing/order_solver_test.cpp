#include "domsolve/solver/pricing/order_solver.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <set>

#include "domsolve/util/random.hpp"

namespace domsolve {
namespace {

using Offer = OrderProblem::Offer;

constexpr double kTolerance = 1e-6;
constexpr std::int64_t kEnoughNodes = 1'000'000;

// Lengths on both sides of SubsetDp::kMaxLines, and any mix of split lines, open stores and limits.
OrderProblem random_order(std::uint64_t seed) {
  Random random(seed);
  OrderProblem order;
  for (std::uint32_t stores = 1 + random.below(9); stores > 0; --stores) {
    const bool open = random.chance(0.05);
    order.stores.push_back({open ? 0 : 10 * random.uniform(), open});
  }
  const bool splits = random.chance(0.3);
  for (std::uint32_t lines = 1 + random.below(12); lines > 0; --lines) {
    const std::uint32_t steps = splits ? 1 + random.below(4) : 1;
    const std::uint32_t first = size32(order.offers);
    for (std::uint32_t store = 0; store < order.stores.size(); ++store) {
      if (random.chance(0.35)) continue;
      order.offers.push_back({6 * random.uniform() - 1, 1.0 + random.below(steps), store, size32(order.offers)});
    }
    order.demands.push_back({{first, size32(order.offers)}, static_cast<double>(steps), 25 * random.uniform()});
  }
  if (random.chance(0.4)) order.max_packages = random.below(4);
  order.whole = random.chance(0.3);
  return order;
}

double cost_of_nothing(const OrderProblem& order) {
  double cost = 0;
  for (const OrderProblem::Demand& demand : order.demands) cost += demand.steps * demand.skip;
  return cost;
}

// With the stores of the set paid for, each line takes its cheapest offers.
double cost_with(const OrderProblem& order, std::uint32_t set) {
  double cost = 0;
  for (std::uint32_t store = 0; store < order.stores.size(); ++store) {
    cost += (set >> store & 1) != 0 ? order.stores[store].package : 0;
  }
  for (const OrderProblem::Demand& demand : order.demands) {
    std::vector<Offer> offers(order.offers_of(demand).begin(), order.offers_of(demand).end());
    std::ranges::sort(offers, {}, &Offer::cost);
    double missing = demand.steps;
    for (const Offer& offer : offers) {
      const bool usable = (set >> offer.store & 1) != 0 || order.stores[offer.store].open;
      const double steps = usable && (order.whole || offer.cost < demand.skip) ? std::min(missing, offer.most) : 0;
      cost += steps * offer.cost;
      missing -= steps;
    }
    if (order.whole && missing > 0) return kInfinity;
    cost += missing * demand.skip;
  }
  return cost;
}

double least_cost(const OrderProblem& order) {
  double least = cost_of_nothing(order);
  for (std::uint32_t set = 0; set < 1U << order.stores.size(); ++set) {
    if (std::popcount(set) <= order.max_packages) least = std::min(least, cost_with(order, set));
  }
  return least;
}

void expect_valid(const OrderProblem& order, const OrderChoice& choice) {
  double cost = cost_of_nothing(order);
  std::vector<double> shipped(order.demands.size());
  std::set<std::uint32_t> opened;
  for (const OrderChoice::Take& take : choice.takes) {
    const Offer& offer = order.offers[take.offer];
    const OrderProblem::Demand& demand = order.demands[take.demand];
    EXPECT_TRUE(take.offer >= demand.offers.begin && take.offer < demand.offers.end);
    EXPECT_LE(take.steps, offer.most);
    shipped[take.demand] += take.steps;
    cost += take.steps * (offer.cost - demand.skip);
    const OrderProblem::Source& store = order.stores[offer.store];
    if (!store.open && opened.insert(offer.store).second) cost += store.package;
  }
  for (std::size_t line = 0; line < shipped.size(); ++line) {
    EXPECT_LE(shipped[line], order.demands[line].steps);
    EXPECT_GE(shipped[line], order.whole && !choice.takes.empty() ? order.demands[line].steps : 0);
  }
  EXPECT_LE(std::ssize(opened), order.max_packages);
  EXPECT_NEAR(choice.cost, cost, kTolerance);
}

TEST(OrderSolver, FindsTheBestOfAllSetsOfStores) {
  OrderSolver solver;
  for (std::uint64_t seed = 0; seed < 4000; ++seed) {
    SCOPED_TRACE(seed);
    OrderProblem order = random_order(seed);
    const double least = least_cost(order);
    const OrderChoice& choice = solver.solve(order, kEnoughNodes);
    expect_valid(order, choice);
    EXPECT_NEAR(choice.cost, least, kTolerance);
    EXPECT_NEAR(choice.bound, least, kTolerance);
  }
}

TEST(OrderSolver, CutShortItStillGivesAPlanAndATrueBound) {
  OrderSolver solver;
  int left_open = 0;
  for (std::uint64_t seed = 0; seed < 4000; ++seed) {
    SCOPED_TRACE(seed);
    OrderProblem order = random_order(seed);
    const double least = least_cost(order);
    const OrderChoice& choice = solver.solve(order, static_cast<std::int64_t>(1 + seed % 3));
    expect_valid(order, choice);
    EXPECT_LE(choice.bound, least + kTolerance);
    left_open += choice.bound < choice.cost - kTolerance ? 1 : 0;
  }
  EXPECT_GT(left_open, 50);
}

}  // namespace
}  // namespace domsolve

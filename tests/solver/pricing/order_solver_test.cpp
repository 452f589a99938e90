#include "domsolve/solver/pricing/order_solver.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>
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
    order.sources.push_back({open ? 0 : 10 * random.uniform(), 0, open});
  }
  const bool splits = random.chance(0.3);
  for (std::uint32_t lines = 1 + random.below(12); lines > 0; --lines) {
    const std::uint32_t steps = splits ? 1 + random.below(4) : 1;
    const std::uint32_t first = size32(order.offers);
    for (std::uint32_t store = 0; store < order.sources.size(); ++store) {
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
  for (std::uint32_t store = 0; store < order.sources.size(); ++store) {
    cost += (set >> store & 1) != 0 ? order.sources[store].package : 0;
  }
  for (const OrderProblem::Demand& demand : order.demands) {
    std::vector<Offer> offers(order.offers_of(demand).begin(), order.offers_of(demand).end());
    std::ranges::sort(offers, {}, &Offer::cost);
    double missing = demand.steps;
    for (const Offer& offer : offers) {
      const bool usable = (set >> offer.source & 1) != 0 || order.sources[offer.source].open;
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
  for (std::uint32_t set = 0; set < 1U << order.sources.size(); ++set) {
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
    const OrderProblem::Source& store = order.sources[offer.source];
    if (!store.open && opened.insert(offer.source).second) cost += store.package;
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

TEST(OrderSolver, TheOrdersOfTheseTestsReachEveryPricerThatNeedsNoTables) {
  MethodLog log;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    OrderProblem order = random_order(seed);
    OrderSolver(&log).solve(order, seed % 2 == 0 ? kEnoughNodes : OrderSolver::kNoBranching);
  }
  using enum Method;
  for (const Method method : {one_line, one_package, subsets, multi_start, swaps, branching})
    EXPECT_GT(log.counts()[static_cast<std::size_t>(method)].runs, 0) << kMethodNames[static_cast<std::size_t>(method)];
}

TEST(OrderSolver, LocalSearchGivesAValidPlanThatIsSeldomWorse) {
  OrderSolver solver;
  int worse = 0;
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    SCOPED_TRACE(seed);
    OrderProblem order = random_order(seed);
    const double least = least_cost(order);
    const OrderChoice& choice = solver.solve(order, OrderSolver::kNoBranching);
    expect_valid(order, choice);
    EXPECT_LE(choice.bound, least + kTolerance);
    worse += choice.cost > least + kTolerance ? 1 : 0;
  }
  EXPECT_LT(worse, 100);
}

TEST(OrderSolver, CentsCountBesideAVastWorthAndALastResort) {
  OrderSolver solver;
  int complete = 0;
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    SCOPED_TRACE(seed);
    OrderProblem order = random_order(seed);
    order.sources.back() = {1e12};
    for (OrderProblem::Demand& demand : order.demands) demand.skip = 1e16;
    const double least = least_cost(order);
    const OrderChoice& choice = solver.solve(order, kEnoughNodes);
    EXPECT_NEAR(choice.cost, least, kTolerance + 1e-10 * least);
    EXPECT_LE(choice.bound, least + kTolerance + 1e-14 * least);
    EXPECT_GE(choice.bound, least - kTolerance - 1e-10 * least);
    complete += least < 1e6 ? 1 : 0;
  }
  EXPECT_GT(complete, 300);
}

// Tries every number of steps from each offer.
double least_with_tables(const OrderProblem& order, std::vector<double>& taken, std::uint32_t next) {
  if (next < taken.size()) {
    double least = kInfinity;
    for (int steps = 0; steps <= order.offers[next].most; ++steps) {
      taken[next] = steps;
      least = std::min(least, least_with_tables(order, taken, next + 1));
    }
    return least;
  }
  std::vector<std::size_t> entries(order.sources.size());
  double cost = 0;
  double stride = 1;
  bool complete = true;
  for (const OrderProblem::Demand& demand : order.demands) {
    double missing = demand.steps;
    for (std::uint32_t offer = demand.offers.begin; offer < demand.offers.end; ++offer) {
      entries[order.offers[offer].source] += static_cast<std::size_t>(stride * taken[offer]);
      cost += taken[offer] * order.offers[offer].cost;
      missing -= taken[offer];
    }
    if (missing < 0) return kInfinity;
    complete = complete && missing == 0;
    cost += missing * demand.skip;
    stride *= demand.steps + 1;
  }
  const auto packages = std::ssize(entries) - std::ranges::count(entries, 0U);
  if (packages > order.max_packages || (order.whole && !complete && packages > 0)) return kInfinity;
  for (std::uint32_t source = 0; source < entries.size(); ++source) {
    if (entries[source] > 0) cost += order.sources[source].package + order.table_of(source)[entries[source]];
  }
  return cost;
}

TEST(OrderSolver, PricesParcelsByTheirContents) {
  MethodLog log;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    OrderSolver solver(&log);
    Random random(seed);
    OrderProblem order{.max_packages = 1 + random.below(4), .whole = random.chance(0.3)};
    for (std::uint32_t source = 0; source < 3; ++source) order.sources.push_back({3 * random.uniform(), source % 2});
    std::vector<double> weights{0};
    const bool is_long = seed % 100 == 0;
    for (std::uint32_t lines = is_long ? SubsetDp::kMaxTabledLines : 1 + random.below(3); lines > 0; --lines) {
      const std::uint32_t steps = 1 + random.below(seed % 2 + 1);
      const std::uint32_t first = size32(order.offers);
      for (std::uint32_t source = 0; source < 3; ++source) {
        if (random.chance(is_long ? 0.4 : 0.7))
          order.offers.push_back({random.uniform(), 1.0 + random.below(steps), source, 0});
      }
      order.demands.push_back({{first, size32(order.offers)}, static_cast<double>(steps), 20 * random.uniform()});
      const double weight = 2 * random.uniform();
      for (std::size_t entry = 0, count = steps * weights.size(); entry < count; ++entry)
        weights.push_back(weights[entry] + weight);
    }
    std::vector<double> tables;
    for (const double band : {1.0, 2.5}) {
      for (const double weight : weights) tables.push_back((2 + band) * std::ceil(weight / band));
    }
    order.tables = tables.data();
    order.table_width = size32(weights);
    std::vector<double> taken(order.offers.size());
    const double least = least_with_tables(order, taken, 0);
    const OrderChoice& choice = solver.solve(order, kEnoughNodes);
    EXPECT_NEAR(choice.bound, least, kTolerance);
    std::ranges::fill(taken, 0);
    for (const OrderChoice::Take& take : choice.takes) taken[take.offer] += take.steps;
    EXPECT_NEAR(least_with_tables(order, taken, size32(taken)), least, kTolerance);
  }
  EXPECT_GT(log.counts()[static_cast<std::size_t>(Method::subsets)].runs, 0);
  EXPECT_GT(log.counts()[static_cast<std::size_t>(Method::packages)].runs, 0);
}

TEST(OrderSolver, LocalSearchAloneComesCloseOnLongOrders) {
  constexpr int kOrders = 300;
  constexpr std::uint32_t kLines = 12;
  constexpr std::uint32_t kSources = 45;
  Random random(7);
  OrderSolver solver;
  double above = 0;
  for (int trial = 0; trial < kOrders; ++trial) {
    OrderProblem problem;
    problem.max_packages = trial % 2 == 0 ? kUnlimited : 4;
    for (std::uint32_t source = 0; source < kSources; ++source) problem.sources.push_back({6 + 3 * random.uniform()});
    for (std::uint32_t line = 0; line < kLines; ++line) {
      const std::uint32_t first = size32(problem.offers);
      for (std::uint32_t source = 0; source < kSources; ++source) {
        if (random.chance(0.4)) problem.offers.push_back({6 * random.uniform(), 1, source, 0});
      }
      problem.demands.push_back({{first, size32(problem.offers)}, 1, 1e12});
    }
    const double quick = solver.solve(problem, OrderSolver::kNoBranching).cost;
    const double best = solver.solve(problem, 100'000).cost;
    ASSERT_GE(quick, best - 1e-9);
    above += quick / best - 1;
  }
  EXPECT_LT(above / kOrders, 0.005);
}

}  // namespace
}  // namespace domsolve

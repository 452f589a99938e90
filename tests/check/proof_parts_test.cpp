#include <gtest/gtest.h>

#include "check/shop.hpp"
#include "domsolve/check/proof_search.hpp"
#include "domsolve/check/proof_stock.hpp"
#include "domsolve/check/proof_table.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve::proof {
namespace {

// In whole numbers, so that every sum is exact and many plans tie.
PricedOrder random_order(Random& random, std::uint32_t lines, std::uint32_t sources, std::uint32_t most_steps) {
  PricedOrder order{.whole = random.below(3) == 0,
                    .max_packages = random.below(2) == 0 ? kUnlimited : 1 + random.below(3)};
  for (std::uint32_t line = 0; line < lines; ++line) {
    order.demands.push_back(
        {line, kUnit, 1 + random.below(most_steps), random.below(2) == 0 ? 1e9L : random.below(20)});
  }
  for (std::uint32_t source = 0; source < sources; ++source) {
    const std::uint32_t first = size32(order.offers);
    for (std::uint32_t line = 0; line < lines; ++line) {
      if (random.below(4) == 0) continue;
      order.offers.push_back({line, 1 + random.below(static_cast<std::uint32_t>(order.demands[line].steps)),
                              static_cast<Real>(random.below(6)),
                              static_cast<Real>(random.below(3) == 0 ? random.below(9) : 0)});
    }
    order.sources.push_back({static_cast<Real>(random.below(15)), {first, size32(order.offers)}});
  }
  return order;
}

// Of one line from the offers from `next` on, by trying every count of each.
Real least_for_line(const PricedOrder& order, const PricedOrder::Demand& demand,
                    std::span<const PricedOrder::Offer> offers, std::int64_t left) {
  if (offers.empty()) return left > 0 && order.whole ? kNever : left * demand.skip;
  Real least = kNever;
  for (std::int64_t count = 0; count <= std::min(left, offers[0].most); ++count) {
    least = std::min(least, count * offers[0].cost + (count == demand.steps ? offers[0].surcharge : 0) +
                                least_for_line(order, demand, offers.subspan(1), left - count));
  }
  return least;
}

Real least_by_trying_all(const PricedOrder& order) {
  Real least = order.cost_of_nothing();
  for (unsigned open = 1; open < 1U << order.sources.size(); ++open) {
    if (std::popcount(open) > order.max_packages) continue;
    Real cost = 0;
    std::vector<std::vector<PricedOrder::Offer>> offers(order.demands.size());
    for (std::size_t source = 0; source < order.sources.size(); ++source) {
      if ((open >> source & 1) == 0) continue;
      cost += order.sources[source].fixed;
      for (const PricedOrder::Offer& offer : slice(order.offers, order.sources[source].offers))
        offers[offer.demand].push_back(offer);
    }
    for (std::size_t line = 0; line < offers.size(); ++line) {
      cost += least_for_line(order, order.demands[line], offers[line], order.demands[line].steps);
    }
    least = std::min(least, cost);
  }
  return least;
}

TEST(ProofOfAnOrder, TheTableAndTheSearchBothFindTheBestPlan) {
  Random random(1);
  for (int trial = 0; trial < 1500; ++trial) {
    const PricedOrder order = random_order(random, 1 + random.below(4), 1 + random.below(6), 1 + random.below(3));
    const Real least = least_by_trying_all(order);
    ASSERT_EQ(least_by_table(order, nullptr), least) << trial;
    const Least found = least_by_search(order, kUnlimited);
    ASSERT_TRUE(found.exact) << trial;
    ASSERT_LE(found.floor, least) << trial;
    ASSERT_GE(found.floor, least * (1 - 1e-15L)) << trial;
  }
}

TEST(ProofOfAnOrder, ASearchCutShortStaysUnderTheBestPlanAndSaysSo) {
  Random random(2);
  int cut_short = 0;
  Real shares = 0;
  for (int trial = 0; trial < 100; ++trial) {
    PricedOrder order = random_order(random, 20, 6, 1);
    order.max_packages = kUnlimited;
    const Real least = least_by_trying_all(order);
    const Least found = least_by_search(order, 1);
    ASSERT_LE(found.floor, least) << trial;
    ASSERT_EQ(found.exact && found.floor < least - 1e-3, false) << trial;
    cut_short += found.exact ? 0 : 1;
    shares += found.floor / least;
  }
  EXPECT_GT(cut_short, 10);
  EXPECT_GT(shares, 95);
}

struct Wanted {
  Quantity quantity;
  Quantity step;
  double surcharge;
};

double most_paid_by_trying_all(std::span<const Wanted> lines, Quantity stock, double price) {
  if (lines.empty()) return 0;
  double most = 0;
  for (Quantity taken = 0; taken <= std::min(stock, lines[0].quantity); taken += lines[0].step) {
    most = std::max(most, price * to_units(taken) + (taken == lines[0].quantity ? lines[0].surcharge : 0) +
                              most_paid_by_trying_all(lines.subspan(1), stock - taken, price));
  }
  return most;
}

TEST(ProofOfARow, EarnsItsBestKnapsackOrMore) {
  Random random(3);
  for (int trial = 0; trial < 1500; ++trial) {
    // Cut lines, and sizes too fine for the table, may count for more than they can pay.
    const bool cut = trial % 3 == 1;
    const bool fine = trial % 3 == 2;
    ItemDemand demand;
    std::vector<Wanted> lines;
    std::vector<Surcharge> surcharges{{.quantity = 2 * kUnit, .amount = 1.5}};
    for (LineIndex line = 0; line < 6; ++line) {
      const Quantity quantity =
          (1 + random.below(5)) * kUnit * (fine ? 1 + random.below(9) : 1) + (fine ? random.below(2) : 0);
      const double named = random.below(2) * random.uniform();
      lines.push_back(
          {quantity, cut && random.below(2) == 0 ? kUnit : quantity, named + (quantity == 2 * kUnit ? 1.5 : 0)});
      surcharges.push_back({0, quantity, line, named});
      demand.add(quantity, lines.back().step);
    }
    demand.finish();
    const Quantity stock = Quantity{random.below(fine ? 90 : 24)} * 500;
    const double price = random.below(2) * random.uniform();
    const double most = most_paid_by_trying_all(lines, stock, price);
    const Real found = demand.most_paid(stock, price, surcharges);
    ASSERT_GE(found, most - kClose) << trial;
    ASSERT_TRUE(cut || fine || found <= most + kClose) << trial;
    for (Wanted& line : lines) line.surcharge = 0;
    const double taken = most_paid_by_trying_all(lines, stock, 1);
    ASSERT_GE(to_units(demand.most_taken(stock)), taken - kClose) << trial;
    ASSERT_TRUE(fine || to_units(demand.most_taken(stock)) <= taken + kClose) << trial;
  }
}

TEST(ProofSum, IsNeverAboveTheTrueSum) {
  LowerSum sum;
  sum += 1e30L;
  sum += -1;  // lost in the rounding
  sum += -1e30L;
  EXPECT_LE(sum.value(), -1);
}

}  // namespace
}  // namespace domsolve::proof

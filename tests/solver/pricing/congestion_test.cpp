#include "domsolve/solver/pricing/congestion.hpp"

#include <gtest/gtest.h>

#include <array>

#include "domsolve/util/random.hpp"

namespace domsolve {
namespace {

TEST(Congestion, AnAmountPaysWhatItAddsToTheLimitsCharge) {
  Random random(1);
  for (int trial = 0; trial < 1000; ++trial) {
    const double price = trial % 3 == 0 ? 0 : 5 * random.uniform();
    const double base = trial % 2 == 0 ? 0 : 3 * random.uniform();
    const double stiffness = 0.01 + 2 * random.uniform();
    const double excess = 12 * random.uniform() - 8;
    const double amount = 0.1 + 6 * random.uniform();
    const auto charge = [&](double load) {
      const double last = std::max(0.0, price + base + stiffness * load);
      return last * last / (2 * stiffness);
    };
    EXPECT_NEAR(congested_price(price, base, stiffness, excess, amount),
                charge(excess + amount) - charge(excess) - base * amount, 1e-9);
  }
}

// The charge is the least, over the loads y that the limit could take, of penalty(y) + p (x - y) + r (x - y)^2 / 2.
TEST(Congestion, WithStepsAnAmountPaysWhatItAddsToTheLimitsCharge) {
  const std::array<Limit::Step, 2> steps{{{2 * kUnit, 1}, {5 * kUnit, 3.5}}};
  const Limit limit{8 * kUnit, kUnit, steps};
  Random random(1);
  for (int trial = 0; trial < 40; ++trial) {
    const double price = 5 * random.uniform();
    const double stiffness = 0.3 + 2 * random.uniform();
    const Quantity load = random.below(10 * kUnit);
    const double amount = 0.1 + 4 * random.uniform();
    const auto charge = [&](double units) {
      double least = kInfinity;
      for (Quantity taken = -20 * kUnit; taken <= limit.most; taken += 10) {
        const double excess = units - to_units(taken);
        least = std::min(least, limit.penalty(taken) + price * excess + stiffness * excess * excess / 2);
      }
      return least;
    };
    EXPECT_NEAR(congested_price(limit, price, stiffness, load - limit.most, amount),
                charge(to_units(load) + amount) - charge(to_units(load)), 1e-4);
  }
}

TEST(Congestion, WhatFitsInAFreeLimitPaysNothing) {
  EXPECT_EQ(congested_price(0, 0, 2, -3, 3), 0);
  EXPECT_EQ(congested_price(0, 0, 2, -2, 3), 1);
}

}  // namespace
}  // namespace domsolve

#include "domsolve/solver/pricing/congestion.hpp"

#include <gtest/gtest.h>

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

TEST(Congestion, WhatFitsInAFreeLimitPaysNothing) {
  EXPECT_EQ(congested_price(0, 0, 2, -3, 3), 0);
  EXPECT_EQ(congested_price(0, 0, 2, -2, 3), 1);
}

}  // namespace
}  // namespace domsolve

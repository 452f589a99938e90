#include "domsolve/solver/lp/cuts.hpp"

#include <gtest/gtest.h>

#include "domsolve/util/random.hpp"

namespace domsolve {
namespace {

// How far the shares are past the cut's limit.
double violation(const Cut& cut, const std::vector<LineShare>& shares) {
  double total = -cut.limit;
  for (const LineShare& share : shares) {
    total += share.share * cut.size_weights[share.size];
    for (const Cut::Named& named : cut.named) total += named.line == share.line ? share.share * named.weight : 0;
  }
  return total;
}

double load_of(const std::vector<LineSize>& sizes, const std::vector<LineShare>& shares) {
  double load = 0;
  for (const LineShare& share : shares) load += share.share * static_cast<double>(sizes[share.size].quantity);
  return load;
}

TEST(Cuts, ARowOfTwoCannotServeALineOfOneAndHalfALineOfTwo) {
  const std::vector<LineSize> sizes{{kUnit, 1}, {2 * kUnit, 1}};
  std::vector<LineShare> shares{{0, 0, 1}, {1, 1, 0.5}};
  const std::optional<Cut> cut = Separator().find(sizes, 2 * kUnit, shares);
  EXPECT_NEAR(cut ? violation(*cut, shares) : 0, 0.5, 1e-6);
}

TEST(Cuts, AMixOfWholePlansBreaksNone) {
  const std::vector<LineSize> sizes{{kUnit, 2}, {2 * kUnit, 1}};
  std::vector<LineShare> shares{{0, 0, 0.5}, {1, 0, 0.5}, {2, 1, 0.5}};
  EXPECT_EQ(Separator().find(sizes, 2 * kUnit, shares), std::nullopt);
}

TEST(Cuts, EachIsBrokenByItsSharesAndByNoSetOfLinesThatFits) {
  const std::vector<LineSize> sizes{{500, 9}, {1000, 9}, {2000, 9}, {3000, 9}, {5000, 9}};
  Separator separator;
  int found = 0;
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Quantity stock = 5000 + 500 * random.below(8);
    std::vector<LineShare> shares(2 + random.below(7));
    for (LineIndex line = 0; line < shares.size(); ++line) {
      shares[line] = {line, random.below(size32(sizes)), std::min(1.0, 1.5 * random.uniform())};
    }
    const double scale = std::min(1.0, static_cast<double>(stock) / load_of(sizes, shares));
    for (LineShare& share : shares) share.share *= scale;
    const std::optional<Cut> cut = separator.find(sizes, stock, shares);
    if (!cut) continue;
    ++found;
    EXPECT_GT(violation(*cut, shares), 0.01);
    for (std::uint32_t set = 0; set < 1U << shares.size(); ++set) {
      for (LineShare& share : shares) share.share = set >> share.line & 1;
      if (load_of(sizes, shares) > static_cast<double>(stock)) continue;
      EXPECT_LE(violation(*cut, shares), 1e-5);
    }
  }
  EXPECT_GT(found, 200);
}

}  // namespace
}  // namespace domsolve

#include "domsolve/solver/lp/shortlist.hpp"

#include <gtest/gtest.h>

namespace domsolve {
namespace {

TEST(ShortlistLength, IsTheSameForAllOrdersWhereMemoryIsAmple) {
  EXPECT_EQ(shortlist_length(100'000, 250'000, 1), 20U);
  EXPECT_EQ(shortlist_length(100'000, 250'000, 12), 20U);
  EXPECT_EQ(shortlist_length(40, 100, 1), 400U);
}

TEST(ShortlistLength, ShortOrdersGiveWayFirstInAHugeBatch) {
  EXPECT_EQ(shortlist_length(1'000'000, 2'500'000, 1), 6U);
  EXPECT_EQ(shortlist_length(1'000'000, 2'500'000, 3), 12U);
  EXPECT_EQ(shortlist_length(1'000'000, 2'500'000, 12), 20U);
}

TEST(ShortlistLength, LongOrdersGiveWayWhereAllAreLong) { EXPECT_EQ(shortlist_length(1'000'000, 12'000'000, 12), 10U); }

}  // namespace
}  // namespace domsolve

#include "domsolve/solver/pricing/picks.hpp"

#include <gtest/gtest.h>

namespace domsolve {
namespace {

TEST(CollectPicks, KeepsTheOrderOverSeveralWavesAndBeyondOnePickALine) {
  constexpr std::uint32_t kLines = 300'001;
  Allocation expected;
  for (LineIndex line = 0; line < kLines; ++line) {
    if (line % 7 != 0) expected.insert(expected.end(), {{{1, 1, kUnit}, line}, {{2, 2, kUnit}, line}});
  }
  const Allocation collected = collect_picks(kLines, [](LineIndex line, Allocation& picks) {
    if (line % 7 != 0) picks.insert(picks.end(), {{{2, 2, kUnit}, line}, {{1, 1, kUnit}, line}});
  });
  EXPECT_TRUE(collected == expected);
}

}  // namespace
}  // namespace domsolve

#include "domsolve/util/few.hpp"

#include <gtest/gtest.h>

#include <vector>

#include "domsolve/model/types.hpp"
#include "domsolve/util/random.hpp"

namespace domsolve {
namespace {

static_assert(!std::is_convertible_v<StoreIndex, ItemIndex> && !std::equality_comparable_with<StoreIndex, ItemIndex>);

TEST(Few, ActsLikeAVectorOnBothSidesOfItsInlineSize) {
  Random random(1);
  Few<int, 2> few;
  std::vector<int> same;
  for (int step = 0; step < 500; ++step) {
    const std::uint32_t place = random.below(few.size() + 1);
    if (place < few.size() && random.chance(0.55)) {
      few.erase(few.begin() + place);
      same.erase(same.begin() + place);
    } else {
      few.insert(few.begin() + place, step);
      same.insert(same.begin() + place, step);
    }
    Few<int, 2> copy = few;
    few = std::move(copy);
    ASSERT_EQ(std::vector(few.begin(), few.end()), same);
  }
}

}  // namespace
}  // namespace domsolve

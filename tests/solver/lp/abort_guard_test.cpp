#undef NDEBUG
#include "domsolve/solver/lp/abort_guard.hpp"

#include <gtest/gtest.h>

#include <cassert>
#include <csignal>
#include <thread>

#include "domsolve/solver/lp/simplex.hpp"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

namespace domsolve {
namespace {

bool fail_an_assertion() {
  assert(1 + 1 == 3);
  return true;
}

TEST(AbortGuard, CatchesAnAssertionOrAnAbort) {
  EXPECT_TRUE(returns_without_abort([] {}));
  EXPECT_FALSE(returns_without_abort(fail_an_assertion));
  EXPECT_FALSE(returns_without_abort(std::abort));
  EXPECT_THROW(std::ignore = returns_without_abort([] { throw std::bad_alloc(); }), std::bad_alloc);
}

TEST(AbortGuard, LeavesEveryOtherAbortAlone) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const testing::KilledBySignal aborted(SIGABRT);
  EXPECT_FALSE(returns_without_abort(std::abort));
  EXPECT_EXIT(std::abort(), aborted, "");
  EXPECT_EXIT(fail_an_assertion(), aborted, "1 == 3");
  EXPECT_EXIT(std::ignore = returns_without_abort([] { outside_abort_guard(fail_an_assertion); }), aborted, "1 == 3");
  EXPECT_EXIT(std::ignore = returns_without_abort([] { std::thread(fail_an_assertion).join(); }), aborted, "1 == 3");
}

// CLP asserts that no index of a row is negative.
TEST(AbortGuard, ASimplexThatAbortedFailsAndKeepsItsSize) {
#ifdef __SANITIZE_ADDRESS__
  const __lsan::ScopedDisabler abandoned_model_is_no_leak;
#endif
  Simplex simplex;
  SparseVectors rows;
  rows.close(1, 2);
  simplex.add_rows(rows);
  SparseVectors columns;
  columns.add(-1, 1);
  columns.close(0, 5, 1);
  simplex.add_columns(columns);
  EXPECT_EQ(simplex.dual(), SimplexStatus::failed);

  simplex.add_rows(rows);
  simplex.set_column_bounds(0, 0, 1);
  EXPECT_EQ(simplex.primal(), SimplexStatus::failed);
  EXPECT_EQ(simplex.duals().size(), 2U);
  EXPECT_EQ(simplex.values().size(), 1U);
  EXPECT_EQ(simplex.values()[0], 0);
  EXPECT_FALSE(simplex.column_is_basic(0));
  EXPECT_TRUE(simplex.infeasibility_ray().empty());
}

}  // namespace
}  // namespace domsolve

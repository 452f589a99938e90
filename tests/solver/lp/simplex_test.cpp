#include "domsolve/solver/lp/simplex.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <csignal>

#include "domsolve/model/types.hpp"
#include "domsolve/solver/lp/clp.hpp"

namespace domsolve {
namespace {

// Minimise first_cost x + 3 y with x + y = 1 and x ≤ 0.5.
void load_two_columns(Simplex& simplex, double first_cost) {
  SparseVectors rows;
  rows.close(1, 1);
  rows.close(-kInfinity, 0.5);
  simplex.add_rows(rows);
  SparseVectors columns;
  columns.add(0, 1);
  columns.add(1, 1);
  columns.close(0, kInfinity, first_cost);
  columns.add(0, 1);
  columns.close(0, 1, 3);
  simplex.add_columns(columns);
}

TEST(Simplex, GivesValuesAndDualsInSilence) {
  testing::internal::CaptureStdout();
  Simplex simplex;
  load_two_columns(simplex, 1);
  EXPECT_EQ(simplex.primal(), SimplexStatus::optimal);
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
  EXPECT_NEAR(simplex.objective(), 2, 1e-9);
  EXPECT_NEAR(simplex.values()[0], 0.5, 1e-9);
  EXPECT_NEAR(simplex.duals()[0], 3, 1e-9);
  EXPECT_NEAR(simplex.duals()[1], -2, 1e-9);
  EXPECT_TRUE(clp_version().starts_with("1."));
}

TEST(Simplex, ShowsInfeasibilityAndResumesFromASavedBasis) {
  Simplex simplex;
  load_two_columns(simplex, 1);
  ASSERT_EQ(simplex.dual(), SimplexStatus::optimal);
  const Basis basis = simplex.basis();
  simplex.set_column_bounds(1, 0, 0);
  EXPECT_EQ(simplex.dual(), SimplexStatus::infeasible);
  const std::vector<double> ray = simplex.infeasibility_ray();
  ASSERT_EQ(ray.size(), 2U);
  EXPECT_NEAR(ray[0] / ray[1], -1, 1e-9);
  simplex.set_column_bounds(1, 0, 1);
  simplex.restore(basis);
  EXPECT_EQ(simplex.dual(), SimplexStatus::optimal);
  EXPECT_EQ(simplex.iterations(), 0);
}

TEST(Simplex, StopsOnRequest) {
  Simplex simplex;
  load_two_columns(simplex, 1);
  EXPECT_EQ(simplex.dual({.should_stop = [] { return true; }}), SimplexStatus::stopped);
  EXPECT_GT(simplex.work(), 0);
  EXPECT_EQ(simplex.dual(), SimplexStatus::optimal);
}

TEST(Simplex, SurvivesWhatAbortsClp) {
  EXPECT_EQ(Simplex().primal(), SimplexStatus::optimal);
  for (const double cost : {1e25, kInfinity, std::nan("")}) {
    Simplex simplex;
    load_two_columns(simplex, cost);
    EXPECT_EQ(simplex.dual(), SimplexStatus::optimal);
    EXPECT_NEAR(simplex.values()[1], 1, 1e-9);
  }
}

// CLP asserts on each of these.
TEST(Simplex, FailsAndKeepsItsSizeAfterNumbersThatClpCannotTake) {
  struct Odd {
    std::uint32_t row = 0;
    double entry = 1, lower = 0, upper = 5;
  };
  for (const Odd& odd : {Odd{.row = kNone}, Odd{.row = 2}, Odd{.entry = std::nan("")}, Odd{.entry = 1e60},
                         Odd{.lower = 1e200, .upper = kInfinity}, Odd{.upper = std::nan("")}}) {
    Simplex simplex;
    load_two_columns(simplex, 1);
    SparseVectors columns;
    columns.add(odd.row, odd.entry);
    columns.close(odd.lower, odd.upper, 1);
    simplex.add_columns(columns);
    EXPECT_EQ(simplex.dual(), SimplexStatus::failed);
    simplex.set_column_bounds(0, 0, 1);
    EXPECT_EQ(simplex.primal(), SimplexStatus::failed);
    EXPECT_EQ(simplex.duals().size(), 2U);
    EXPECT_EQ(simplex.values().size(), 3U);
    EXPECT_TRUE(simplex.infeasibility_ray().empty());
  }
}

// Even on the thread that is solving, in the middle of a solve.
TEST(SimplexDeathTest, AProgramKeepsItsOwnAbort) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  Simplex simplex;
  load_two_columns(simplex, 1);
  const auto abort_outside_clp = [] {
    if (!is_inside_clp()) std::abort();
    return false;
  };
  EXPECT_EXIT(simplex.dual({.should_stop = abort_outside_clp}), testing::KilledBySignal(SIGABRT), "");
}

}  // namespace
}  // namespace domsolve

#include <gtest/gtest.h>

#include <cmath>
#include <sstream>

#include "domsolve/domsolve.hpp"

namespace domsolve {
namespace {

constexpr const char* kBatch = R"({"stores": [{"id": "A", "package_cost": 5}], "rates": [{}], "colour": "red",
  "inventory": [{"store": "A", "item": "x", "quantity": 2}],
  "orders": [{"id": "o", "lines": [{"item": "x", "quantity": 3, "price": 4}]}]})";

SolveSummary solve_into(std::ostream& plan, const SolveOptions& options) {
  std::istringstream batch(kBatch);
  return solve_json(batch, plan, options);
}

TEST(Api, SolvesAndChecks) {
  std::stringstream plan;
  const SolveSummary summary = solve_into(plan, {.objective = Objective::profit, .split = Split::units});
  EXPECT_FALSE(summary.complete);
  EXPECT_EQ(summary.profit, 3);
  EXPECT_EQ(summary.units_shipped, 2);
  EXPECT_EQ(summary.warnings.size(), 1U);

  std::istringstream batch(kBatch);
  EXPECT_TRUE(check_json(batch, plan).empty());
  std::istringstream other(R"({"stores": [], "inventory": [], "orders": []})");
  std::istringstream same_plan(plan.str());
  EXPECT_FALSE(check_json(other, same_plan).empty());
}

TEST(Api, RefusesBadOptionsBeforeWriting) {
  std::ostringstream plan;
  EXPECT_THROW(solve_into(plan, {.epsilon = 1}), InputError);
  EXPECT_THROW(solve_into(plan, {.threads = -1}), InputError);
  EXPECT_THROW(solve_into(plan, {.time_limit = std::nan("")}), InputError);
  EXPECT_THROW(solve_into(plan, {.strict = true}), InputError);
  EXPECT_EQ(plan.str(), "");
}

TEST(Api, ReportsAFailedStream) {
  std::ostream broken(nullptr);
  EXPECT_THROW(solve_into(broken, {}), IoError);
}

}  // namespace
}  // namespace domsolve

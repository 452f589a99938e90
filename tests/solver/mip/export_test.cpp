#include <gtest/gtest.h>

#include <sstream>

#include "domsolve/formats/mps_writer.hpp"
#include "domsolve/solver/mip/program_builder.hpp"
#include "support/batches.hpp"
#include "support/brute_force.hpp"
#include "support/process.hpp"
#include "support/random_batch.hpp"

namespace domsolve {
namespace {

const std::string kShortBatch = R"({"rates": [{"unit_cost": 0.5}], "stores": [{"id": "a b\n", "package_cost": 5}],
  "inventory": [{"store": "a b\n", "item": "x", "quantity": 3}],
  "orders": [{"id": "1", "priority": 2, "lines": [{"item": "x", "quantity": 2}, {"item": "x", "quantity": 3}]}]})";

std::string mps_of(const Batch& batch, const Model& model, const MpsGoal& goal) {
  std::ostringstream out;
  write_mps(out, batch, build_program_for_export(Problem(batch, model)), goal);
  return out.str();
}

TEST(Mps, NamesEverythingByPosition) {
  EXPECT_EQ(mps_of(batch_from(kShortBatch), {}, {.min_fill = 0}), R"(NAME domsolve FREE
ROWS
 N objective
 L link_o1_l1_s1
 E demand_o1_l1
 L link_o1_l2_s1
 E demand_o1_l2
 L stock_s1_i1
COLUMNS
 MARKER 'MARKER' 'INTORG'
 shipped_o1_l1 objective 0
 shipped_o1_l1 demand_o1_l1 -1
 package_o1_s1 objective 5
 package_o1_s1 link_o1_l1_s1 -1
 package_o1_s1 link_o1_l2_s1 -1
 pieces_o1_l1_s1 objective 1
 pieces_o1_l1_s1 link_o1_l1_s1 1
 pieces_o1_l1_s1 demand_o1_l1 1
 pieces_o1_l1_s1 stock_s1_i1 2
 shipped_o1_l2 objective 0
 shipped_o1_l2 demand_o1_l2 -1
 pieces_o1_l2_s1 objective 1.5
 pieces_o1_l2_s1 link_o1_l2_s1 1
 pieces_o1_l2_s1 demand_o1_l2 1
 pieces_o1_l2_s1 stock_s1_i1 3
 MARKER 'MARKER' 'INTEND'
RHS
 RHS stock_s1_i1 3
BOUNDS
 UP BOUND shipped_o1_l1 1
 UP BOUND package_o1_s1 1
 UP BOUND pieces_o1_l1_s1 1
 UP BOUND shipped_o1_l2 1
 UP BOUND pieces_o1_l2_s1 1
ENDATA
)");
}

class Cbc : public testing::Test {
 protected:
  void SetUp() override {
    if (box.run("command -v cbc").exit_code != 0) GTEST_SKIP() << "cbc is not installed";
  }

  // Of the program that the script leaves in model.mps.
  double optimum(const std::string& script = "true") {
    const Outcome outcome = box.run(script + " && cbc model.mps solve solution model.sol >&2 && head -1 model.sol");
    EXPECT_TRUE(outcome.out.starts_with("Optimal")) << outcome.out << outcome.err;
    return std::stod(outcome.out.substr(outcome.out.rfind(' ')));
  }

  Sandbox box;
};

TEST_F(Cbc, FindsTheOptimumOfBruteForce) {
  for (std::uint64_t seed = 0; seed < 54; ++seed) {
    const RandomCase drawn = random_case(seed, Rules::all);
    // CBC's tolerances are not made for such costs.
    if (drawn.json.find("1e9") != std::string::npos ||
        build_program_for_export(Problem(drawn.batch, drawn.model)).draws.empty())
      continue;
    SCOPED_TRACE(drawn.command());
    const BruteForce truth(drawn.batch, drawn.model);
    const bool cost = drawn.model.objective == Objective::cost;
    box.write("model.mps", mps_of(drawn.batch, drawn.model, {.min_fill = cost ? truth.greatest_fill() : 0}));
    const double least = cost ? truth.least_cost(truth.greatest_fill()) : -truth.greatest_profit();
    EXPECT_NEAR(optimum(), least, 1e-5 + 1e-7 * std::abs(least));
  }
}

TEST_F(Cbc, SolvesBothStagesOfAShortNight) {
  box.write("batch.json", kShortBatch);
  EXPECT_EQ(optimum("domsolve export batch.json -o model.mps"), 6.5);
  EXPECT_EQ(optimum("domsolve export batch.json --maximize-fill -o model.mps"), -6);
  EXPECT_EQ(optimum("domsolve export --min-fill 4 < batch.json > model.mps"), 6);
}

TEST(ExportCommand, RefusesFillFlagsThatMakeNoSense) {
  Sandbox box;
  box.write("batch.json", kShortBatch);
  for (const std::string flags : {"--objective profit --min-fill 1", "--maximize-fill --min-fill 1", "--min-fill -1"}) {
    const Outcome outcome = box.run("domsolve export batch.json -o model.mps " + flags);
    EXPECT_EQ(outcome.exit_code, 2);
    EXPECT_NE(outcome.err.find("--min-fill"), std::string::npos);
    EXPECT_EQ(box.files(), std::vector<std::string>{"batch.json"});
  }
}

}  // namespace
}  // namespace domsolve

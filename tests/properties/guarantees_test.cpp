// Each rounding's guarantee, through solve(), over many seeds, on batches that meet its assumption.
#include <gtest/gtest.h>

#include <cmath>

#include "domsolve/generate/generate.hpp"
#include "domsolve/solver/solve.hpp"
#include "domsolve/util/random.hpp"
#include "support/batches.hpp"

namespace domsolve {
namespace {

constexpr int kSeeds = 25;

Metrics by_paper(const Batch& batch, Model model, int seed, double epsilon = 0.1) {
  model.algorithm = Algorithm::paper;
  model.seed = seed;
  return solve(batch, {.model = model, .epsilon = epsilon, .threads = 1}).metrics;
}

PaperReport report_of(const Metrics& metrics) { return metrics.paper.value_or(PaperReport{}); }

double alpha_of(const Batch& batch) {
  double alpha = 1;
  for (const Order& order : batch.orders) alpha = std::max(alpha, std::log(order.lines.size()));
  return alpha;
}

Batch thin_batch(int seed, Split plant) {
  return generate_batch(
      {.orders = 40, .stores = 5, .cover = 1.1, .plant = plant, .seed = static_cast<std::uint64_t>(seed)});
}

TEST(Guarantee, PartialResamplingCostsAtMostTheLp) {
  for (int seed = 1; seed <= kSeeds; ++seed) {
    SCOPED_TRACE(seed);
    const Batch batch = thin_batch(seed, Split::none);
    const Metrics metrics = by_paper(batch, {.split = Split::none}, seed);
    const PaperReport report = report_of(metrics);
    EXPECT_TRUE(report.assumption_holds);
    EXPECT_EQ(metrics.units_shipped, metrics.units_ordered);
    EXPECT_LE(metrics.cost, report.lp_value * (1 + 1e-6));
    EXPECT_LE(report.worst_load_ratio, report.allowance_factor);
    EXPECT_LE(report.worst_load_ratio, 1 + alpha_of(batch));
  }
}

// In expectation, thresholds take α times the LP's cost and load. What is left over adds the LP's once more, and to a
// stock row one further piece.
void expect_logarithmic_factors(Split split) {
  double cost_share = 0;
  double load_share = 0;
  for (int seed = 1; seed <= kSeeds; ++seed) {
    SCOPED_TRACE(seed);
    const Batch batch = thin_batch(seed, Split::lines);
    const Metrics metrics = by_paper(batch, {.split = split}, seed);
    const PaperReport report = report_of(metrics);
    EXPECT_TRUE(report.assumption_holds);
    EXPECT_EQ(metrics.units_shipped, metrics.units_ordered);
    cost_share += metrics.cost / report.lp_value / (alpha_of(batch) + 1) / kSeeds;
    load_share += report.worst_load_ratio / (alpha_of(batch) + 2) / kSeeds;
  }
  EXPECT_LE(cost_share, 1);
  EXPECT_LE(load_share, 1);
}

TEST(Guarantee, Algorithm21KeepsCostAndStockWithinItsFactor) { expect_logarithmic_factors(Split::lines); }

TEST(Guarantee, Algorithm22KeepsThemOnRetailBatches) { expect_logarithmic_factors(Split::units); }

// The counterexample of docs/roundings.md. With one line an order, the claimed factor would be a constant.
TEST(Guarantee, Algorithm22HasNoFactorOnCost) {
  const Batch batch = batch_from(R"({"rates": [{}], "stores": [{"id": "free"}, {"id": "dear", "package_cost": 100}],
    "inventory": [{"store": "free", "item": "x", "quantity": 199}, {"store": "dear", "item": "x", "quantity": 100}],
    "orders": [{"id": "1", "lines": [{"item": "x", "quantity": 100}]},
               {"id": "2", "lines": [{"item": "x", "quantity": 100}]}]})");
  for (int seed = 1; seed <= kSeeds; ++seed) {
    const Metrics metrics = by_paper(batch, {.split = Split::units}, seed);
    EXPECT_TRUE(report_of(metrics).assumption_holds);
    EXPECT_NEAR(report_of(metrics).lp_value, 1, 1e-4);
    EXPECT_EQ(metrics.cost, 100);
  }
}

// 300 orders that want one of each of two items. Stock is short, but deep for ε = 0.3, which takes 124 for Remark 1.
Batch deep_batch() {
  std::string json = R"({"rates": [{}], "stores": [{"id": "A", "package_cost": 1}, {"id": "B", "package_cost": 2}],
    "inventory": [{"store": "A", "item": "x", "quantity": 125}, {"store": "A", "item": "y", "quantity": 140},
                  {"store": "B", "item": "x", "quantity": 140}, {"store": "B", "item": "y", "quantity": 125}],
    "orders": [)";
  Random random(1);
  for (int order = 0; order < 300; ++order) {
    json.append(order > 0 ? "," : "").append(R"({"id": )").append(std::to_string(order));
    json.append(R"(, "lines": [{"item": "x", "quantity": 1, "price": )").append(std::to_string(3 + random.below(20)));
    json.append(R"(}, {"item": "y", "quantity": 1, "price": )")
        .append(std::to_string(3 + random.below(20)))
        .append("}]}");
  }
  return batch_from(json + "]}");
}

void expect_profit_in_expectation(Split split, bool whole_orders, const std::string& name) {
  constexpr double kEpsilon = 0.3;
  const Batch batch = deep_batch();
  double share = 0;
  for (int seed = 1; seed <= kSeeds; ++seed) {
    const Metrics metrics = by_paper(batch, {Objective::profit, split, whole_orders}, seed, kEpsilon);
    EXPECT_EQ(report_of(metrics).rounding, name);
    EXPECT_TRUE(report_of(metrics).assumption_holds);
    EXPECT_EQ(metrics.units_oversold, 0);
    share += metrics.profit / report_of(metrics).lp_value / kSeeds;
  }
  EXPECT_GE(share, (1 - kEpsilon) * (1 - kEpsilon));
  EXPECT_LE(share, 1 - kEpsilon + 0.03);
}

TEST(Guarantee, Algorithm31EarnsItsShareOfTheLp) { expect_profit_in_expectation(Split::none, false, "Algorithm 3.1"); }

TEST(Guarantee, Algorithm32EarnsItsShareOfTheLp) { expect_profit_in_expectation(Split::lines, false, "Algorithm 3.2"); }

TEST(Guarantee, Remark1EarnsItsShareOfTheLp) { expect_profit_in_expectation(Split::lines, true, "Remark 1"); }

}  // namespace
}  // namespace domsolve

#include "domsolve/solver/mip/exact.hpp"

#include <gtest/gtest.h>

#include "domsolve/generate/generate.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/solver/mip/minimise.hpp"
#include "domsolve/util/random.hpp"
#include "support/batches.hpp"
#include "support/brute_force.hpp"
#include "support/random_batch.hpp"

namespace domsolve {
namespace {

// Whatever the limits were: a valid plan and true bounds. If it finished, the optimum too.
void expect_sound(const RandomCase& drawn, const BruteForce& truth, const ExactResult& result) {
  ASSERT_TRUE(keeps_rules(drawn.batch, drawn.model, result.allocation));
  const Worth worth = worth_of(drawn.batch, result.allocation);
  const bool cost = drawn.model.objective == Objective::cost;
  const double least = cost ? truth.least_cost(worth.fill) : -truth.greatest_profit();
  EXPECT_LE(cost ? result.bound : -result.bound, least + 1e-14 * (worth.turnover + std::abs(least)) + 1e-8);
  if (cost) {
    EXPECT_GE(result.fill_bound, truth.greatest_fill() * (1 - 1e-14));
  }
  if (!result.finished) return;
  EXPECT_NEAR(cost ? worth.cost : worth.cost - worth.revenue, least, 1e-10 * worth.turnover + 1e-8);
  if (cost) {
    EXPECT_NEAR(worth.fill, truth.greatest_fill(), 1e-10 * worth.fill);
  }
}

TEST(Exact, MatchesBruteForceAndIsSoundAtAnyLimit) {
  for (std::uint64_t seed = 0; seed < 1080; ++seed) {
    const RandomCase drawn = random_case(seed, seed / 18 % 3 == 0 ? Rules::none : Rules::all);
    SCOPED_TRACE(drawn.command());
    const BruteForce truth(drawn.batch, drawn.model);
    const ExactResult full = solve_exactly(Problem(drawn.batch, drawn.model), nullptr, {}, {});
    EXPECT_TRUE(full.finished);
    expect_sound(drawn, truth, full);
    const ExactResult early =
        solve_exactly(Problem(drawn.batch, drawn.model), nullptr, {}, {.work = full.work * Random(seed).uniform()});
    expect_sound(drawn, truth, early);
    const ExactResult resumed =
        solve_exactly(Problem(drawn.batch, drawn.model), nullptr, early.allocation, {.fill_bound = full.fill_bound});
    EXPECT_TRUE(resumed.finished);
    expect_sound(drawn, truth, resumed);
  }
}

TEST(Exact, ProvesASmallRetailBatchAndRepeats) {
  Allocation planted;
  const Batch batch = generate_batch({.orders = 30, .stores = 6, .cover = 1.3}, &planted);
  const ExactResult result = solve_exactly(Problem(batch, {}), nullptr, planted, {});
  EXPECT_TRUE(result.finished);
  EXPECT_TRUE(keeps_rules(batch, {}, result.allocation));
  const Worth worth = worth_of(batch, result.allocation);
  EXPECT_LT(worth.cost, worth_of(batch, planted).cost);
  EXPECT_NEAR(result.bound, worth.cost, 1e-6);
  EXPECT_EQ(solve_exactly(Problem(batch, {}), nullptr, planted, {}).allocation, result.allocation);
}

TEST(Exact, StopsOnRequestWithTheIncumbentAndATrueBound) {
  Allocation planted;
  const Batch batch = generate_batch({.orders = 30, .stores = 6}, &planted);
  const ExactResult stopped = solve_exactly(Problem(batch, {}), nullptr, planted, {.should_stop = [] { return true; }});
  EXPECT_FALSE(stopped.finished);
  EXPECT_TRUE(keeps_rules(batch, {}, stopped.allocation));
  EXPECT_LE(worth_of(batch, stopped.allocation).cost, worth_of(batch, planted).cost);
  EXPECT_LE(stopped.bound, solve_exactly(Problem(batch, {}), nullptr, planted, {}).bound);
}

TEST(Exact, CutsAMillionUnitsToTheThousandth) {
  const Batch batch = batch_from(R"({"rates": [{}],
    "stores": [{"id": "A", "package_cost": 5, "unit_cost": 1}, {"id": "B", "package_cost": 1e9, "unit_cost": 2},
               {"id": "C", "package_cost": 7, "unit_cost": 3}],
    "inventory": [{"store": "A", "item": "x", "quantity": 1000000}, {"store": "B", "item": "x", "quantity": 2000000},
                  {"store": "C", "item": "x", "quantity": 0.001}],
    "orders": [{"id": "1", "lines": [{"item": "x", "quantity": 1000000.001}]}]})");
  const ExactResult result = solve_exactly(Problem(batch, {.split = Split::units}), nullptr, {}, {});
  EXPECT_TRUE(result.finished);
  EXPECT_EQ(result.allocation, (Allocation{{{0, 0, 1'000'000'000}, 0}, {{2, 2, 1}, 0}}));
  EXPECT_NEAR(result.bound, 1'000'012.003, 1e-3);
}

TEST(Exact, RefusesAnIncumbentThatOversells) {
  const Batch batch = batch_from(R"({"rates": [{}], "stores": [{"id": "A"}],
    "inventory": [{"store": "A", "item": "x", "quantity": 1}],
    "orders": [{"id": "1", "lines": [{"item": "x", "quantity": 1}, {"item": "x", "quantity": 1}]}]})");
  EXPECT_THROW(solve_exactly(Problem(batch, {}), nullptr, {{{0, 0, kUnit}, 0}, {{0, 0, kUnit}, 1}}, {}), InternalError);
}

TEST(IntegerProgram, DividesARowAndRoundsItsLimitsInwards) {
  IntegerProgram program{.variables = {{0, 9, 0}, {0, 9, 0}}};
  program.add_row(std::vector<Term>{{0, 4}, {1, -6}}, -7, 9);
  EXPECT_EQ(program.terms[1].coefficient, -3);
  EXPECT_EQ(program.rows[0].lower, -3);
  EXPECT_EQ(program.rows[0].upper, 4);
  EXPECT_TRUE(program.allows({2, 0}));
  EXPECT_FALSE(program.allows({3, 0}));
}

TEST(Domain, PropagatesRowsAndTakesThemBack) {
  IntegerProgram program{.variables = {{0, 9, 0}, {0, 9, 0}}};
  program.add_row(std::vector<Term>{{0, 2}, {1, 3}}, 12, 12);
  Budget budget;
  Domain domain(program, budget);
  ASSERT_TRUE(domain.narrow({0, {1, 5}}) && domain.propagate());
  EXPECT_EQ(domain[0], (Interval{3, 3}));
  EXPECT_EQ(domain[1], (Interval{2, 2}));
  domain.undo_to(0);
  EXPECT_EQ(domain[1], (Interval{0, 9}));
  EXPECT_FALSE(domain.narrow({0, {1, 2}}) && domain.propagate());
}

// Dense rows of both signs around a known solution: far harder on cuts and branching than a batch of that size.
IntegerProgram random_program(Random& random, Values& solution) {
  IntegerProgram program;
  const double cost_unit = random.chance(0.5) ? 1 : 0.37;
  for (int count = 0; count < 8; ++count) {
    const std::int64_t upper = 1 + random.below(3);
    program.variables.push_back({0, upper, cost_unit * (random.below(40) - 25.0)});
    solution.push_back(random.below(upper + 1));
  }
  for (std::uint32_t count = 2 + random.below(4); count > 0; --count) {
    std::vector<Term> terms;
    std::int64_t sum = 0;
    for (std::uint32_t variable = 0; variable < solution.size(); ++variable) {
      if (random.chance(0.4)) continue;
      terms.push_back({variable, std::int64_t{random.below(13)} - 3});
      sum += terms.back().coefficient * solution[variable];
    }
    const std::int64_t lower = random.chance(0.3) ? sum - random.below(4) : -kUnlimited;
    program.add_row(terms, lower, sum + random.below(6));
  }
  return program;
}

Real least_by_enumeration(const IntegerProgram& program) {
  Real least = kInfinity;
  Values values(program.variables.size());
  for (std::size_t place = 0; place < values.size();) {
    if (program.allows(values)) least = std::min(least, program.objective(values));
    for (place = 0; place < values.size() && ++values[place] > program.variables[place].upper; ++place)
      values[place] = 0;
  }
  return least;
}

TEST(Minimise, MatchesEnumerationAndKeepsItsTolerance) {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Values solution;
    const IntegerProgram program = random_program(random, solution);
    const Real tolerance = seed % 3 == 0 ? 4 : 0;
    Budget budget{1e9};
    const Real bound = minimise(program, solution, tolerance, budget);
    EXPECT_TRUE(program.allows(solution));
    EXPECT_LE(bound, least_by_enumeration(program) + 1e-12L);
    EXPECT_LE(program.objective(solution), bound + tolerance + 1e-8L);
  }
}

}  // namespace
}  // namespace domsolve

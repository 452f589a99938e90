// solve() checks its own plan, so each plan that these tests get back is valid.
#include <gtest/gtest.h>

#include "domsolve/generate/generate.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/solver/mip/program_builder.hpp"
#include "domsolve/solver/solve.hpp"
#include "support/batches.hpp"

namespace domsolve {
namespace {

// Each parcel takes ten units.
Batch one_line_of(const std::string& units) {
  return batch_from(R"({"version": 2, "stores": [{"id": "a"}], "items": [{"id": "x", "weight_kg": 1}],
    "services": [{"id": "g", "zones": [{"zone": "1"}], "prices": [{"zone": "1", "max_kg": 10, "cost": 7}]}],
    "inventory": [{"store": "a", "item": "x", "quantity": 1e9}],
    "orders": [{"id": "1", "lines": [{"item": "x", "quantity": )" +
                    units + "}]}]}");
}

TEST(Parcels, ALineOfAMillionUnitsIsPackedAndBounded) {
  for (const Split split : {Split::lines, Split::units}) {
    const Plan plan = solve(one_line_of("1000000"), {.model = {.split = split}, .effort = 0.1});
    EXPECT_EQ(plan.metrics.parcels, 100'000);
    EXPECT_EQ(plan.metrics.cost, 700'000);
    EXPECT_LT(plan.metrics.gap, 1e-3);
  }
}

TEST(Parcels, APlanOfTooManyIsRefused) { EXPECT_THROW(solve(one_line_of("1e9"), {.effort = 0}), InputError); }

TEST(Parcels, LongOrdersShipWithATrueBound) {
  const Batch batch =
      generate_batch({.orders = 12, .stores = 4, .trade = Trade::wholesale, .tariff = Tariff::distance});
  const Plan plan = solve(batch, {.effort = 0.05});
  const Plan greedy = solve(batch, {.model = {.algorithm = Algorithm::greedy}});
  EXPECT_GE(plan.metrics.fill, greedy.metrics.fill);
  EXPECT_GT(plan.metrics.bound, 0.5 * plan.value());
  EXPECT_THROW(build_program_for_export(Problem(batch, {})), InputError);
}

TEST(Parcels, AFractionOfWhatShipsAloneIsRefusedWhereItsWholeUnitsCouldShip) {
  const Batch batch = batch_from(R"({"version": 3, "stores": [{"id": "a"}],
    "items": [{"id": "pole", "weight_kg": 1, "ships_alone": true}],
    "inventory": [{"store": "a", "item": "pole", "quantity": 3}],
    "services": [{"id": "post", "zones": [{"zone": "1"}], "prices": [{"zone": "1", "max_kg": 9, "cost": 1}]}],
    "orders": [{"id": "1", "lines": [{"item": "pole", "quantity": 2.5}]}]})");
  EXPECT_THROW(solve(batch, {.model = {.split = Split::units}}), InputError);
  EXPECT_EQ(solve(batch, {}).metrics.fill_bound, 0);
}

TEST(Parcels, ThePapersRoundingsRefuseServices) {
  EXPECT_THROW(solve(one_line_of("1"), {.model = {.algorithm = Algorithm::paper}}), InputError);
}

}  // namespace
}  // namespace domsolve

// Explanations under services, days and penalties.
#include <gmock/gmock.h>

#include <map>

#include "domsolve/generate/generate.hpp"
#include "domsolve/report/explain/explanation.hpp"
#include "report/plans.hpp"

namespace domsolve {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST(ExplainParcels, SaysWhyThisServiceAndWhichBand) {
  const Batch batch = batch_from(R"({"version": 2, "stores": [{"id": "s"}],
    "services": [
      {"id": "ground", "method": "std", "kg_per_l": 0.2, "surcharge": 0.1, "zones": [{"zone": "3", "days": 2}],
       "prices": [{"zone": "3", "max_kg": 2, "cost": 6}, {"zone": "3", "max_kg": 5, "cost": 10}]},
      {"id": "air", "method": "std", "zones": [{"zone": "A", "days": 1}], "prices": [{"zone": "A", "max_kg": 2, "cost": 20}]},
      {"id": "letter", "method": "std", "zones": [{"zone": "A"}], "prices": [{"zone": "A", "max_kg": 1, "cost": 1}]},
      {"id": "boxed", "method": "std", "kg_per_l": 1, "zones": [{"zone": "A"}], "prices": [{"zone": "A", "max_kg": 3, "cost": 1}]},
      {"id": "sea", "method": "std", "zones": [{"zone": "A", "days": 9}], "prices": [{"zone": "A", "max_kg": 9, "cost": 1}]},
      {"id": "van", "zones": [{"zone": "A"}], "prices": [{"zone": "A", "max_kg": 9, "cost": 1}]},
      {"id": "bike", "method": "std", "excluded_stores": ["s"], "zones": [{"zone": "A"}], "prices": [{"zone": "A", "max_kg": 9, "cost": 1}]},
      {"id": "abroad", "method": "std", "zones": [{"zone": "A", "country": "FR"}], "prices": [{"zone": "A", "max_kg": 9, "cost": 1}]}],
    "items": [{"id": "x", "weight_kg": 1.5, "volume_l": 17}], "inventory": [{"store": "s", "item": "x", "quantity": 2}],
    "orders": [{"id": "o", "method": "std", "max_days": 3, "lines": [{"item": "x", "quantity": 2}]}]})");
  EXPECT_EQ(text_of(batch, plan_of(batch, {{0, "s"}})), R"(Order o ships in full, in 1 package, at a cost of 22.00.

From s: 22.00
  the package: 0.00
  line 1, 2 x x: 0.00
  2 parcels by ground (zone 3, 2 days): 11.00 each
    It holds 1 x x, and weighs 1.5 kg, but is billed as 3.4 kg for its 17 litres.
    That is in the band up to 5 kg, at 10.00 plus 1.00 in surcharges.
    air (zone A, 1 day, would cost 20.00): It would cost 9.00 more.
    letter (zone A, 0 days): It takes at most 1 kg.
    boxed (zone A, 0 days): It takes at most 3 kg, and bills more for this volume.
    sea: It cannot deliver within the order's max_days of 3.
    van: It is not of the order's method, std.
    bike: The store is in the excluded_stores of the service.
    abroad: It has no zone from this store to the order's address.
  Why several parcels: No service that it may use takes it all in one.
  No store is nearer or cheaper.
)");
}

Batch slow_or_fast(const std::string& order_keys, const std::string& kg = "1") {
  return batch_from(R"({"version": 2, "stores": [{"id": "s"}, {"id": "off"}], "services": [
      {"id": "slow", "allowed_stores": ["s"], "zones": [{"zone": "A", "days": 5}], "prices": [{"zone": "A", "max_kg": 9, "cost": 4}]},
      {"id": "fast", "allowed_stores": ["s"], "zones": [{"zone": "A", "days": 1}], "prices": [{"zone": "A", "max_kg": 2, "cost": 7}]}],
    "items": [{"id": "x", "weight_kg": )" +
                    kg + R"(}],
    "inventory": [{"store": "s", "item": "x", "quantity": 1}, {"store": "off", "item": "x", "quantity": 1}],
    "orders": [{"id": "o", )" +
                    order_keys + R"("lines": [{"item": "x", "quantity": 1}]}]})");
}

TEST(ExplainParcels, WeighsLatenessAgainstPrice) {
  Batch batch = slow_or_fast(R"("max_days": 3, "late_penalty": 2, )");
  EXPECT_THAT(text_of(batch, plan_of(batch, {{0, "s"}})),
              HasSubstr("It would save 3.00, but add a penalty of 4.00 for arriving late."));
  batch = slow_or_fast(R"("max_days": 3, "late_penalty": 1, )");
  EXPECT_THAT(text_of(batch, plan_of(batch, {{0, "s"}})),
              AllOf(HasSubstr("Penalty for arriving late: 2.00"),
                    HasSubstr("It would cost 3.00 more, to spare a penalty of 2.00.")));
}

TEST(ExplainParcels, SaysWhenNothingCarriesAUnit) {
  Batch batch = slow_or_fast("", "10");
  EXPECT_THAT(text_of(batch, plan_of(batch, {})),
              AllOf(HasSubstr("(too_heavy)"), HasSubstr("s: No service that it may use takes one unit of x."),
                    HasSubstr("off: No service goes from it to the order's address.")));
  batch = slow_or_fast(R"("max_days": 3, )", "5");
  EXPECT_THAT(text_of(batch, plan_of(batch, {})), HasSubstr("No service that keeps the order's max_days of 3 takes"));
}

TEST(ExplainDays, SaysWhyAPackageWaits) {
  const Batch batch = batch_from(R"({"version": 2, "horizon_days": 6, "order_defaults": {"wait_penalty": 0.5},
    "stores": [{"id": "s", "max_packages": 1, "closed_days": [3]}], "rates": [{}],
    "inventory": [{"store": "s", "item": "x", "quantity": 1, "day": 2}, {"store": "s", "item": "x", "quantity": 5, "day": 4}],
    "orders": [{"id": "o", "lines": [{"item": "x", "quantity": 1}]}, {"id": "p", "lines": [{"item": "x", "quantity": 1}]},
               {"id": "q", "lines": [{"item": "x", "quantity": 1}]}]})");
  EXPECT_THAT(text_of(batch, plan_of(batch, {{0, "s", 6}, {1, "s", 2}, {2, "s", 4}})),
              HasSubstr(R"(  Penalty for waiting: 3.00
  Why it waits:
    Days 0 to 1: It will not have 1 x x until day 2.
    Day 2: Its 1 x x went to order p (1); more comes on day 4.
    Day 2: It has reached its max_packages of 1.
    Day 3: It is closed (closed_days).
    Day 4: It has reached its max_packages of 1.
    Day 5: Nothing is in the way: the plan misses a saving of 0.50, penalties included.
)"));
}

TEST(ExplainDays, FollowsAStoreUntilItCouldShip) {
  const Batch batch = batch_from(R"({"version": 2, "horizon_days": 3, "order_defaults": {"wait_penalty": 1},
    "stores": [{"id": "s", "package_cost": 1.5}, {"id": "soon"}, {"id": "late"}, {"id": "never"}], "rates": [{}],
    "inventory": [{"store": "s", "item": "x", "quantity": 1}, {"store": "soon", "item": "x", "quantity": 1, "day": 2},
                  {"store": "late", "item": "x", "quantity": 1, "day": 9}, {"store": "late", "item": "y", "quantity": 1, "day": 8}],
    "orders": [{"id": "o", "lines": [{"item": "x", "quantity": 1}, {"item": "y", "quantity": 1}]}]})");
  EXPECT_THAT(text_of(batch, plan_of(batch, {{0, "s"}})),
              AllOf(HasSubstr(R"(    soon (would cost 0.00):
      Days 0 to 1: It will not have 1 x x until day 2.
      Day 2: It would save 1.50, but add a penalty of 2.00 for waiting.
    late (would cost 0.00): It will not have 1 x x until day 9, past the horizon.
    never (would cost 0.00): It has no stock of x.
)"),
                    HasSubstr("(arrives_late)"), HasSubstr("1 x y until day 8, past the horizon")));
}

Batch under_rules() {
  return batch_from(R"({"version": 2, "rates": [{}],
    "stores": [{"id": "s", "package_cost": 3}, {"id": "shop"}, {"id": "barred"}, {"id": "dry"}, {"id": "old", "package_cost": 9}],
    "rules": [{"name": "shops last", "stores": ["shop"], "package_penalty": 5},
              {"name": "any", "unit_penalty": 0.25},
              {"name": "strike", "stores": ["barred"], "forbid": true},
              {"name": "no liquids", "stores": ["dry"], "item_tags": ["liquid"], "forbid": true}],
    "items": [{"id": "x", "tags": ["liquid"]}],
    "inventory": [{"store": "s", "item": "x", "quantity": 2}, {"store": "shop", "item": "x", "quantity": 2},
                  {"store": "old", "item": "x", "quantity": 2}],
    "orders": [{"id": "o", "move_penalty": 0.5, "lines": [{"item": "x", "quantity": 2, "price": 1, "assigned_store": "old"}]}]})");
}

TEST(ExplainRules, NamesTheRuleAndThePenalty) {
  const Batch batch = under_rules();
  EXPECT_THAT(text_of(batch, plan_of(batch, {{0, "s"}})), HasSubstr(R"(  Penalty for the rule "any": 0.50
  Penalty for leaving the assigned store: 1.00
  Nearer, cheaper or assigned stores:
    shop (would cost 0.00): It would save 3.00, but add a penalty of 5.00 for the rule "shops last".
    barred (would cost 0.00): The rule "strike" forbids it.
    dry (would cost 0.00): The rule "no liquids" forbids it to send x.
    old (assigned, would cost 9.00): It would cost 6.00 more, to spare a penalty of 1.00.
)"));
  EXPECT_THAT(text_of(batch, plan_of(batch, {}, {.objective = Objective::profit})),
              AllOf(HasSubstr("Penalty for leaving the assigned store: 1.00"),
                    HasSubstr(R"(It would earn 2.00, but add a penalty of 5.00 for the rule "shops last" and 0.50)")));
}

void add_soft_limits(Batch& batch) {
  batch.version = 3;
  batch.keep_steps = {{4 * kUnit, 0.3}, {kUnit, 1.1}};
  batch.keeps = {{0, 2}};
  for (StockRow& row : batch.stock) row.keep = row.later == 0 ? 0 : kNone;
  for (Store& store : batch.stores) store.overtime = {{2, 0.7}};
}

// A planted plan ignores cost, so it has many missed savings to test.
void expect_real_prices_and_savings(bool soft_limits) {
  Allocation planted;
  Batch batch = generate_batch({.orders = 50,
                                .stores = 6,
                                .cover = 3,
                                .rules = true,
                                .tariff = Tariff::distance,
                                .horizon_days = 3,
                                .soft_rules = true,
                                .assigned = true,
                                .move_penalty = 0.3},
                               &planted);
  if (soft_limits) add_soft_limits(batch);
  const Plan plan = assemble_plan(batch, {}, planted);
  std::map<bool, int> seen;
  double penalty = 0;
  for (OrderIndex order = 0; order < batch.orders.size(); ++order) {
    const Explanation explanation = explain_order(batch, plan, order);
    penalty += explanation.penalty;
    for (const Explanation::Package& package : explanation.packages) {
      for (const Alternative& other : package.passed_over) {
        Allocation moved = planted;
        for (const Explanation::Part& part : package.parts) {
          moved[part.line].stock = batch.find_stock(other.store, batch.lines[part.line].item, other.day);
          moved[part.line].source = batch.source(other.store, other.day);
        }
        if (std::ranges::count(moved, kNone, &Pick::stock) > 0) continue;
        const auto cause = std::ranges::find_if(other.obstacles, [&other](const Obstacle& obstacle) {
          return !obstacle.days || (obstacle.days->begin <= other.day && other.day < obstacle.days->end);
        });
        ASSERT_NE(cause, other.obstacles.end());
        if (cause->cause == Cause::rule) continue;
        const Plan tried = assemble_plan(batch, {}, moved);
        const bool free = cause->cause >= Cause::costs_no_less;
        EXPECT_EQ(check_plan(batch, tried).empty(), free);
        EXPECT_NEAR(tried.metrics.cost - plan.metrics.cost, other.charge->cost - package.cost, 1e-4);
        EXPECT_NEAR(tried.metrics.penalty - plan.metrics.penalty, other.charge->penalty - sum_of(package.penalties),
                    1e-4);
        ++seen[free];
      }
    }
  }
  EXPECT_TRUE(soft_limits || std::abs(penalty - plan.metrics.penalty) < 1e-6);
  EXPECT_GT(seen[true], 10);
  EXPECT_GT(seen[false], 10);
}

TEST(ExplainRules, EveryPriceAndEverySavingThatItClaimsIsReal) { expect_real_prices_and_savings(false); }

TEST(ExplainRules, SoTheyAreUnderSoftLimits) { expect_real_prices_and_savings(true); }

}  // namespace
}  // namespace domsolve

#include "domsolve/report/explain/explanation.hpp"

#include <gmock/gmock.h>

#include <map>

#include "domsolve/generate/generate.hpp"
#include "domsolve/model/errors.hpp"
#include "report/plans.hpp"

namespace domsolve {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

TEST(Explain, SaysSoWhenNothingKeepsALineFromShipping) {
  const Batch batch = batch_from(R"({
    "stores": [{"id": "s", "package_cost": 1}], "rates": [{"unit_cost": 1}],
    "inventory": [{"store": "s", "item": "x", "quantity": 2}],
    "orders": [{"id": "o", "lines": [{"item": "x", "quantity": 1, "price": 7}]}]})");
  Plan plan = plan_of(batch, {});
  plan.unfulfilled[0].reason = Reason::not_reached;
  EXPECT_THAT(text_of(batch, plan), AllOf(HasSubstr("(not_reached). The run was stopped before it was routed."),
                                          HasSubstr("It could send 1, and nothing is in the way.")));
}

TEST(Explain, GivesEachCheaperStoreItsOwnReason) {
  const Batch batch = batch_from(R"({
    "stores": [{"id": "used", "package_cost": 9}, {"id": "closed", "enabled": false}, {"id": "barred"}, {"id": "rejected"},
               {"id": "slow", "handling_days": 3}, {"id": "local", "max_km": 5}, {"id": "empty"}, {"id": "safe"},
               {"id": "taken"}, {"id": "busy", "max_packages": 1}, {"id": "small", "max_units": 1},
               {"id": "free", "package_cost": 8}, {"id": "dear", "package_cost": 10}],
    "rates": [{"unit_cost": 1}],
    "inventory": [{"store": "used", "item": "x", "quantity": 2}, {"store": "safe", "item": "x", "quantity": 3, "safety_stock": 2},
                  {"store": "taken", "item": "x", "quantity": 4}, {"store": "busy", "item": "x", "quantity": 9},
                  {"store": "small", "item": "x", "quantity": 9}, {"store": "free", "item": "x", "quantity": 9}],
    "orders": [{"id": "o", "max_days": 2, "excluded_stores": ["barred"],
                "lines": [{"item": "x", "quantity": 2, "price": 7, "excluded_stores": ["rejected"]}]},
               {"id": "p", "lines": [{"item": "x", "quantity": 1}]}, {"id": "q", "lines": [{"item": "x", "quantity": 2}]},
               {"id": "r", "lines": [{"item": "x", "quantity": 1}]}]})");
  Plan plan = plan_of(batch, {{0, "used"}, {1, "taken"}, {2, "taken"}, {3, "busy"}});
  plan.prices = PriceList{.stock = {{batch.find_stock(8, 0), 4.5}}, .capacity = {{9, 0, {3, 0}}}};
  EXPECT_EQ(text_of(batch, plan), R"(Order o ships in full, in 1 package, at a cost of 11.00 on sales of 14.00.

From used: 11.00
  the package: 9.00
  line 1, 2 x x: 2.00
  Nearer or cheaper stores:
    closed (would cost 2.00): It is closed (enabled is false).
    barred (would cost 2.00): It is in the excluded_stores of the order.
    rejected (would cost 2.00): It is in the excluded_stores of line 1.
    slow (would cost 2.00): It cannot deliver within the order's max_days of 2.
    local (would cost 2.00): Without coordinates, the distance cannot be shown to meet the store's max_km of 5.
    empty (would cost 2.00): It has no stock of x.
    safe (would cost 2.00): It can ship only 1 of the 2 x x needed, and holds back 2 as safety stock.
    taken (would cost 2.00): Of its 4 x x, all but 1 went to orders q (2) and p (1). One more unit there is worth 4.50.
    busy (would cost 2.00): It has reached its max_packages of 1. One more package there is worth 3.00.
    small (would cost 2.00): It has room for only 1 more under its max_units of 1.
    free (would cost 10.00): Nothing is in the way: the plan misses a saving of 1.00.
)");
  EXPECT_THAT(text_of(batch, plan, 2), AllOf(HasSubstr("and 9 more stores"), Not(HasSubstr("rejected"))));
}

TEST(Explain, ANearerStoreMayJustCostMore) {
  const Batch batch = batch_from(R"({
    "stores": [{"id": "far", "lat": 2, "lon": 0}, {"id": "near", "lat": 1, "lon": 0, "package_cost": 3}],
    "rates": [{"method": "van", "days": 1}],
    "inventory": [{"store": "far", "item": "x", "quantity": 1}, {"store": "near", "item": "x", "quantity": 1}],
    "orders": [{"id": "o", "lat": 0, "lon": 0, "lines": [{"item": "x", "quantity": 1}]}]})");
  EXPECT_THAT(text_of(batch, plan_of(batch, {{0, "far"}})),
              AllOf(HasSubstr("From far (222 km, van, 1 day)"),
                    HasSubstr("near (111 km, would cost 3.00): It would cost 3.00 more.")));
}

// Stores A and B have one item each, and C may have both.
Batch two_items(const std::string& third_store, const std::string& its_stock, const std::string& rule = "") {
  return batch_from(
      R"({"stores": [{"id": "A"}, {"id": "B"}, {"id": "C")" + third_store + R"(}], "rates": [{"package_cost": 5}],
    "inventory": [{"store": "A", "item": "x", "quantity": 1}, {"store": "B", "item": "y", "quantity": 1},
                  {"store": "C", "item": "x", "quantity": )" +
      its_stock + R"(}, {"store": "C", "item": "y", "quantity": )" + its_stock + R"(}],
    "orders": [{"id": "o", )" +
      rule + R"("lines": [{"item": "x", "quantity": 1, "price": 2}, {"item": "y", "quantity": 1, "price": 3}]},
               {"id": "p", "lines": [{"item": "y", "quantity": 1}]}]})");
}

TEST(Explain, SaysWhyAnOrderWasSplit) {
  const Sent apart{{0, "A"}, {1, "B"}};
  Batch batch = two_items("", "0");
  EXPECT_THAT(text_of(batch, plan_of(batch, apart)), HasSubstr("split: No one store has enough"));
  batch = two_items(R"(, "package_cost": 6)", "1");
  EXPECT_THAT(text_of(batch, plan_of(batch, apart)), AllOf(HasSubstr("for less than 10.00"), HasSubstr("1.00 more")));
  batch = two_items("", "1");
  EXPECT_THAT(text_of(batch, plan_of(batch, {{0, "A"}, {1, "B"}, {2, "C"}})),
              AllOf(HasSubstr("is free to send it all"), HasSubstr("went to order p (1)")));
  // The order's own claim on C's stock is no obstacle to sending all of it from C.
  EXPECT_THAT(text_of(batch, plan_of(batch, {{0, "A"}, {1, "C"}})),
              AllOf(HasSubstr("split: It need not be"), HasSubstr("C (would add 0.00 to its package)")));
}

TEST(Explain, SaysWhyALineIsUnfulfilled) {
  Batch batch = two_items("", "0");
  EXPECT_THAT(text_of(batch, plan_of(batch, {{0, "A"}, {2, "B"}})),
              AllOf(HasSubstr("ships in part"), HasSubstr("line 2, 1 x y (stock_contended)"),
                    HasSubstr("went to order p (1)")));
  EXPECT_THAT(text_of(batch, plan_of(batch, {}, {.objective = Objective::profit})),
              AllOf(HasSubstr("(unprofitable)"),
                    HasSubstr("B (would cost 5.00): It could send 1, but that sells for only 3.00.")));
  EXPECT_THAT(text_of(batch, plan_of(batch, {}, {.split = Split::none})),
              AllOf(HasSubstr("does not ship"), HasSubstr("must ship whole from one store"),
                    HasSubstr("not without the rest")));
  batch = two_items("", "0", R"("max_packages": 1, )");
  EXPECT_THAT(text_of(batch, plan_of(batch, {{0, "A"}})), HasSubstr("may have no more packages"));
  batch = two_items("", "0", R"("allowed_stores": ["A"], )");
  EXPECT_THAT(text_of(batch, plan_of(batch, {{0, "A"}})),
              AllOf(HasSubstr("(no_route)"), HasSubstr("not in the allowed_stores")));
}

// A planted plan ignores cost, so it has many missed savings to test.
TEST(Explain, EverySavingThatItClaimsIsReal) {
  Allocation planted;
  const Batch batch = generate_batch({.orders = 60, .stores = 8, .cover = 1.3, .rules = true}, &planted);
  const Plan plan = assemble_plan(batch, {}, planted);
  std::map<bool, int> seen;
  for (OrderIndex order = 0; order < batch.orders.size(); ++order) {
    for (const Explanation::Package& package : explain_order(batch, plan, order).packages) {
      for (const Alternative& other : package.passed_over) {
        Allocation moved = planted;
        for (const Explanation::Part& part : package.parts) {
          moved[part.line].stock = batch.find_stock(other.store, batch.lines[part.line].item);
          moved[part.line].source = batch.source(other.store, 0);
        }
        if (std::ranges::count(moved, kNone, &Pick::stock) > 0 || other.obstacles[0].cause == Cause::rule) continue;
        const Plan tried = assemble_plan(batch, {}, moved);
        const bool free = other.obstacles[0].cause >= Cause::costs_no_less;
        EXPECT_EQ(check_plan(batch, tried).empty(), free);
        EXPECT_NEAR(tried.metrics.cost - plan.metrics.cost, other.charge->cost - package.cost, 1e-4);
        ++seen[free];
      }
    }
  }
  EXPECT_GT(seen[true], 10);
  EXPECT_GT(seen[false], 10);
}

// One order with a line for each store's one unit, and as many again that cannot ship. Later stores are cheaper.
std::pair<Batch, Plan> a_package_from_every_store(std::uint32_t stores) {
  std::string listed;
  std::string stock;
  std::string lines;
  for (std::uint32_t store = 0; store < stores; ++store) {
    const std::string comma = store == 0 ? "" : ",";
    const std::string id = std::to_string(store);
    listed.append(comma).append(R"({"id": )").append(id).append(R"(, "package_cost": )");
    listed.append(std::to_string(stores - store)).append("}");
    stock.append(comma).append(R"({"item": "x", "quantity": 1, "store": )").append(id).append("}");
    lines.append(comma).append(R"({"item": "x", "quantity": 1}, {"item": "x", "quantity": 1})");
  }
  Batch batch = batch_from(R"({"rates": [{}], "stores": [)" + listed + R"(], "inventory": [)" + stock +
                           R"(], "orders": [{"id": "o", "lines": [)" + lines + "]}]}");
  Sent sent;
  for (LineIndex line = 0; line < stores; ++line) sent.push_back({line, std::to_string(line)});
  Plan plan = plan_of(batch, sent);
  return {std::move(batch), std::move(plan)};
}

TEST(Explain, AnOrdinaryOrderIsComparedWithEveryStore) {
  const auto [batch, plan] = a_package_from_every_store(40);
  const Explanation explanation = explain_order(batch, plan, 0);
  EXPECT_EQ(explanation.stores_compared, std::nullopt);
  EXPECT_EQ(explanation.packages[0].passed_over.size(), 39);
  EXPECT_EQ(explanation.unfulfilled[0].stores.size(), 40);
}

TEST(Explain, AHugeOrderIsComparedWithTheNearestStoresAndSaysSo) {
  const auto [batch, plan] = a_package_from_every_store(1024);
  const Explanation explanation = explain_order(batch, plan, 0);
  EXPECT_EQ(explanation.stores_compared, 128);
  ASSERT_EQ(explanation.packages[0].passed_over.size(), 128);
  for (const Alternative& rival : explanation.packages[0].passed_over) EXPECT_GE(rival.store, 1024 - 128);
  EXPECT_EQ(explanation.unfulfilled[0].stores.size(), 128);
  std::ostringstream text;
  write_explanation_text(text, batch, explanation, 1);
  EXPECT_THAT(text.str(), HasSubstr("compared only with the 128 nearest stores"));
}

TEST(Explain, AnIdCannotSteerATerminal) {
  Batch batch = two_items("", "0");
  const Plan plan = plan_of(batch, {{0, "A"}, {2, "B"}});
  for (Order& order : batch.orders) order.id += "\x1b[2J";
  for (Store& store : batch.stores) store.id += "\x1b[2J";
  for (Item& item : batch.items) item.id += "\x1b[2J";
  EXPECT_THAT(text_of(batch, plan), AllOf(Not(HasSubstr("\x1b")), HasSubstr("p\\u001b[2J")));
}

TEST(Explain, FindsAnOrderInAnyLetterCase) {
  const Batch batch = two_items("", "0");
  EXPECT_EQ(find_order(batch, " P "), 1);
  EXPECT_THROW(find_order(batch, "q"), InputError);
}

}  // namespace
}  // namespace domsolve

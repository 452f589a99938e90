#include "domsolve/report/page/page.hpp"

#include <gmock/gmock.h>
#include <unistd.h>

#include "domsolve/generate/generate.hpp"
#include "domsolve/report/page/flow_map.hpp"
#include "domsolve/report/page/restock.hpp"
#include "report/plans.hpp"
#include "support/process.hpp"

namespace domsolve {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;
using testing::Not;

// Order 1 is split for want of a mug at A, and order 2 goes without a bowl.
Batch small_night() {
  return batch_from(R"({
    "stores": [{"id": "A", "lat": -17, "lon": 179, "max_packages": 1}, {"id": "B", "lat": -14, "lon": -172}],
    "rates": [{"package_cost": 6}],
    "inventory": [{"store": "A", "item": "plate", "quantity": 1}, {"store": "B", "item": "mug", "quantity": 2},
                  {"store": "B", "item": "bowl", "quantity": 0}],
    "orders": [{"id": "1", "lat": -18, "lon": 178,
                "lines": [{"item": "plate", "quantity": 1, "allowed_stores": ["A"]}, {"item": "mug", "quantity": 2, "price": 10}]},
               {"id": "2", "lat": -18, "lon": 178, "lines": [{"item": "bowl", "quantity": 2, "price": 4}]}]})");
}

Plan small_plan(const Batch& batch) { return plan_of(batch, {{0, "A"}, {1, "B"}}); }

std::string page_of(const Batch& batch, const Plan& plan) {
  std::ostringstream out;
  write_report(out, batch, plan);
  return out.str();
}

TEST(Restock, ListsSoldOutItemsAndThenEstimatesOrPrices) {
  const Batch batch = small_night();
  Plan plan = small_plan(batch);
  const ItemIndex mug = batch.lines[1].item;
  const auto bowls = FieldsAre(batch.lines[2].item, kNone, 4, 2);
  EXPECT_THAT(advise_restock(batch, plan, 9), ElementsAre(bowls, FieldsAre(mug, 0, 3, 2)));
  plan.prices = PriceList{.stock = {{batch.find_stock(0, batch.lines[0].item), 1}, {batch.find_stock(1, mug), 2.5}}};
  EXPECT_THAT(advise_restock(batch, plan, 1), ElementsAre(bowls, FieldsAre(mug, 1, 2.5, 0)));
}

TEST(Restock, ListsAnItemOfWhichALineWantsMoreThanThereIs) {
  const Batch batch = batch_from(R"({
    "stores": [{"id": "A"}], "rates": [{}],
    "inventory": [{"store": "A", "item": "mug", "quantity": 3}, {"store": "A", "item": "plate", "quantity": 1}],
    "orders": [{"id": "1", "whole": true,
                "lines": [{"item": "mug", "quantity": 5, "price": 2}, {"item": "plate", "quantity": 1, "price": 9}]}]})");
  EXPECT_THAT(advise_restock(batch, assemble_plan(batch, {}, {}), 9),
              ElementsAre(FieldsAre(batch.lines[0].item, kNone, 2, 5)));
}

TEST(Restock, OneItemDoesNotFillThePricedList) {
  Allocation planted;
  const Batch batch = generate_batch({.orders = 200, .items = 2}, &planted);
  Plan plan = assemble_plan(batch, {}, planted);
  PriceList& prices = plan.prices.emplace();
  for (StockIndex stock = 0; stock < batch.stock.size(); ++stock) prices.stock.push_back({stock, 100.0 - stock});
  std::vector<ItemIndex> items;
  for (const Restock& row : advise_restock(batch, plan, 3)) items.push_back(row.item);
  EXPECT_THAT(items, ElementsAre(0, 0, 1));
}

TEST(FlowMap, GathersNeighboursAndKeepsTheDateLineInOnePiece) {
  const Batch batch = small_night();
  const FlowMap map = map_flows(batch, small_plan(batch), 1);
  EXPECT_THAT(map.sites, ElementsAre(FieldsAre(0, -17, 179), FieldsAre(1, -14, 188)));
  EXPECT_THAT(map.areas, ElementsAre(FieldsAre(-18, 178, 2, 1)));
  EXPECT_THAT(map.flows, ElementsAre(FieldsAre(0, 0, 1)));
  EXPECT_EQ(map.flows_left_out, 1);
}

TEST(Page, IsSmallAtAHundredThousandOrders) {
  Allocation planted;
  const Batch batch = generate_batch({.orders = 100'000, .stores = 200}, &planted);
  EXPECT_LT(page_of(batch, assemble_plan(batch, {}, planted)).size(), 4'000'000);
}

class Browser : public testing::Test {
 protected:
  void SetUp() override {
    if (box_.run("command -v chromium").exit_code != 0) GTEST_SKIP() << "needs chromium";
  }

  // What a reader sees once the order table is up and `action` has run. An error in any script fails the test.
  std::string seen(const std::string& page, const std::string& action = "") {
    box_.write("page.html", page + R"(<script>
      const poll = setInterval(() => {
        if (document.body.innerText.includes("Loading the orders")) return;
        clearInterval(poll);
        const type = (id, value) => { byId(id).value = value; byId(id).dispatchEvent(new Event("input")); };
        )" + action + R"(;
        console.log("SEEN " + document.body.innerText.replace(/\s+/g, " ") + " END");
        window.close();
      }, 20);</script>)");
    const Outcome outcome = box_.run(
        "timeout 120 chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
        "--disable-component-update --disable-sync --enable-logging=stderr --user-data-dir=\"$(mktemp -d -p .)\" " +
        std::string(geteuid() == 0 ? "--no-sandbox " : "") + "\"file://$PWD/page.html\"");
    EXPECT_THAT(outcome.err, AllOf(Not(HasSubstr("Uncaught")), Not(HasSubstr("Content Security Policy")),
                                   Not(HasSubstr("Error: <"))));
    const std::size_t start = outcome.err.find("SEEN ");
    if (start == std::string::npos) return "nothing was seen: " + outcome.err;
    return outcome.err.substr(start, outcome.err.find(" END", start) - start);
  }

 private:
  Sandbox box_;
};

TEST_F(Browser, ShowsEveryPartOfANight) {
  const Batch batch = small_night();
  Plan plan = small_plan(batch);
  plan.metrics.bound = 9;
  plan.metrics.gap = 0.25;
  const std::string text = seen(page_of(batch, plan));
  for (const char* part :
       {"partial", "Cost 12.00", "Units shipped 60.00% 3 of 5", "Proven gap 25.00%", "Stores and flows",
        "none 1 50.00% 2 1 50.00%", "out of stock 1 2 8.00", "bowl out of stock 1 2 8.00", "Sales lost bowl 2 8.00",
        "Saving mug A 2 6.00", "--prices", "A full 1 of 1", "1 A: 1 × plate B: 2 × mug 2 12.00",
        "Not shipped: 2 × bowl (out of stock)"}) {
    EXPECT_THAT(text, HasSubstr(part));
  }
}

// Order 1 waits a day for its stock and needs two parcels. Order 2 leaves its assigned store, which has none.
Batch night_with_a_tariff(const std::string& suffix = "") {
  Batch batch =
      batch_from(R"({"version": 2, "horizon_days": 1, "order_defaults": {"wait_penalty": 0.5, "move_penalty": 3},
    "stores": [{"id": "A", "max_packages": 1}, {"id": "B"}],
    "services": [{"id": "van", "zones": [{"zone": "town"}], "prices": [{"zone": "town", "max_kg": 5, "cost": 7}]}],
    "rules": [{"name": "spare A", "stores": ["A"], "package_penalty": 2}, {"name": "spare B", "stores": ["B"], "unit_penalty": 1}],
    "items": [{"id": "x", "weight_kg": 4}],
    "inventory": [{"store": "A", "item": "x", "quantity": 1}, {"store": "A", "item": "x", "quantity": 2, "day": 1}],
    "orders": [{"id": "1", "lines": [{"item": "x", "quantity": 2, "assigned_store": "A"}]},
               {"id": "2", "lines": [{"item": "x", "quantity": 1, "assigned_store": "B"}]}]})");
  batch.methods[0] += suffix;
  batch.services[0].zone_prices[0].name += suffix;
  batch.rules[0].name += suffix;
  return batch;
}

TEST_F(Browser, LeadsWithTheSavingAndShowsSpendDaysAndPenalties) {
  const Batch batch = night_with_a_tariff();
  Plan plan = plan_of(batch, {{0, "A", 1}, {1, "A", 0}});
  plan.metrics.stages = {{"assigned", 38, 3, 0, 10}};
  plan.metrics.assignments = AssignmentReport{2, 1, {{1, AssignmentReport::Cause::oversold}}};
  const std::string text = seen(page_of(batch, plan));
  for (const char* part :
       {"Saves 7.00 (25.00%) against today's routing", "Penalties are 2.00 lower. It moves 1 of 2 assigned lines",
        "Penalties 8.00", "Spend van 3 4.00 7.00 21.00", "Spend van town 3 4.00 7.00 21.00",
        "0 1 1 of 1 1 of 2 7.00 1 1 1 of 1 1 of 2 14.00", "spare A rules 2 4.00", "move_penalty 1 3.00",
        "waiting wait_penalty 1 1.00", "spare B rules 0 0.00", "1 line as assigned: 1 oversold", "2 1 x B oversold",
        "A full on 2 days 2 of 2", "assigned 28.00 10.00",
        "A, day 1: 2 × x 2 parcels of 4 kg by van to zone town 1 2 14.00"}) {
    EXPECT_THAT(text, HasSubstr(part));
  }
}

TEST_F(Browser, LeadsWithFillWhereThatDiffersAndKeepsATariffsNamesAsText) {
  const std::string markup = "</script><b>";
  const Batch batch = night_with_a_tariff(markup);
  Plan plan = plan_of(batch, {{0, "A", 1}, {1, "A", 0}});
  plan.metrics.stages = {{"greedy", 14, 2}};
  EXPECT_THAT(seen(page_of(batch, plan), R"(type("filter", "waits"))"),
              AllOf(HasSubstr("Ships 1 (50.00%) more fill than routing order by order"), HasSubstr("spare A" + markup),
                    HasSubstr("by van" + markup + " to zone town" + markup), Not(HasSubstr("A: 1 × x"))));
}

TEST_F(Browser, IdsAreTextAndNeverMarkup) {
  Batch batch = small_night();
  Plan plan = small_plan(batch);
  const std::string id = "</script><!--<b>{{orders}}&amp;'\"";
  batch.orders[0].id = "o" + id;
  batch.stores[0].id = "s" + id;
  batch.items[batch.lines[2].item].id = "i" + id;
  plan.warnings = {"w" + id};
  EXPECT_THAT(seen(page_of(batch, plan)), AllOf(HasSubstr("o" + id), HasSubstr("s" + id + " full"),
                                                HasSubstr("i" + id + " 2 8.00"), HasSubstr("w" + id)));
}

TEST_F(Browser, ShowsAnEmptyNightWithoutAMap) {
  const Batch batch = batch_from(R"({"stores": [{"id": "A"}], "inventory": [], "orders": []})");
  EXPECT_THAT(seen(page_of(batch, plan_of(batch, {}))),
              AllOf(HasSubstr("has no orders"), Not(HasSubstr("Stores and flows")), Not(HasSubstr("NaN"))));
}

TEST_F(Browser, SearchesATableThatCamePacked) {
  Allocation planted;
  const Batch batch = generate_batch({.orders = 20'000}, &planted);
  const std::string page = page_of(batch, assemble_plan(batch, {}, planted));
  ASSERT_THAT(page, Not(HasSubstr("SO-19876")));
  const std::string& item = batch.items[batch.lines[batch.orders[19875].lines.begin].item].id;
  const std::string text = seen(page, R"(type("search", "so-19876"))");
  EXPECT_THAT(text.substr(std::min(text.size(), text.find("What ships"))),
              AllOf(HasSubstr("SO-19876"), HasSubstr(item), Not(HasSubstr("SO-1 "))));
}

}  // namespace
}  // namespace domsolve

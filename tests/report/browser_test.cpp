#include "support/browser.hpp"

#include <gmock/gmock.h>

#include <memory>
#include <set>

#include "domsolve/generate/generate.hpp"
#include "domsolve/model/plan_loads.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/solver/pipeline/assignments.hpp"
#include "report/pages.hpp"

namespace domsolve {
namespace {

using Medium = Browser::Medium;
using testing::AllOf;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;

// Order 1 waits a day for its stock and needs two parcels. Order 2 leaves its assigned store, which has none.
Batch night_with_a_tariff() {
  return batch_from(R"({"version": 2, "horizon_days": 1, "order_defaults": {"wait_penalty": 0.5, "move_penalty": 3},
    "stores": [{"id": "A", "max_packages": 1}, {"id": "B"}],
    "services": [{"id": "van", "zones": [{"zone": "town"}], "prices": [{"zone": "town", "max_kg": 5, "cost": 7}]}],
    "rules": [{"name": "spare A", "stores": ["A"], "package_penalty": 2}, {"name": "spare B", "stores": ["B"], "unit_penalty": 1}],
    "items": [{"id": "x", "weight_kg": 4}],
    "inventory": [{"store": "A", "item": "x", "quantity": 1}, {"store": "A", "item": "x", "quantity": 2, "day": 1}],
    "orders": [{"id": "1", "lines": [{"item": "x", "quantity": 2, "assigned_store": "A"}]},
               {"id": "2", "lines": [{"item": "x", "quantity": 1, "assigned_store": "B"}]}]})");
}

// Stores and items have ids that begin one another, as S1 and S10 do.
struct Chain {
  explicit Chain(std::uint32_t orders) {
    Allocation planted;
    batch = generate_batch({.orders = orders, .stores = 12, .items = 30, .mean_lines = 4}, &planted);
    for (StoreIndex store = 0; store < batch.stores.size(); ++store)
      batch.stores[store].id = "S" + std::to_string(store + 1);
    for (ItemIndex item = 0; item < batch.items.size(); ++item) batch.items[item].id = "I-" + std::to_string(item + 1);
    plan = assemble_plan(batch, {}, planted);
  }

  template <class Test>
  [[nodiscard]] std::set<OrderIndex> orders_with(const Test& test) const {
    std::set<OrderIndex> orders;
    for (const Shipment& shipment : plan.shipments) {
      for (const ShippedLine& part : slice(plan.shipped_lines, shipment.lines)) {
        if (test(shipment.store, batch.lines[part.line].item)) orders.insert(shipment.order);
      }
    }
    return orders;
  }
  [[nodiscard]] std::set<OrderIndex> orders_of_s1() const {
    return orders_with([](StoreIndex store, ItemIndex) { return store == 0; });
  }

  Batch batch;
  Plan plan;
};

class ReportPage : public testing::Test {
 protected:
  void SetUp() override {
    if (!Browser::is_installed()) GTEST_SKIP() << "needs chromium and pdftotext";
    browser = std::make_unique<Browser>();
  }

  void expect_sound_everywhere() {
    for (const Medium medium : {Medium::phone, Medium::paper, Medium::desktop}) {
      browser->show_on(medium);
      EXPECT_THAT(browser->faults(), IsEmpty()) << static_cast<int>(medium) << " pixels wide";
    }
  }

  void expect_text(const std::string& selector, const std::vector<std::string>& parts) {
    const std::string text = browser->text(selector);
    for (const std::string& part : parts) EXPECT_THAT(text, HasSubstr(part));
  }

  std::string controls() {
    return browser->evaluate(
        R"(["search", "filter", "sort"].map((id) => byId(id).value).join() + byId("facets").innerText)");
  }

  void shows_a_small_night() {
    const Batch batch = small_night();
    Plan plan = small_plan(batch);
    plan.metrics.bound = 9;
    plan.metrics.gap = 0.25;
    browser->open(page_of(batch, plan));
    EXPECT_EQ(browser->text("#lead"),
              "Cost 12.00 To pack and send 1 order, at 12.00 each. Not shipped 2 units (40.00%) In 1 order, for sales "
              "of 8.00. The reason: out of stock.");
    expect_text("body",
                {"partial", "Units shipped 60.00% 3 of 5", "Proven gap 25.00%", "Stores and flows",
                 "leaves out the cost of the goods", "none 1 50.00% 2 1 50.00%",
                 "Out of stock No store has any to ship. 1 2 8.00", "bowl out of stock 1 2 8.00",
                 "Sales lost bowl 2 8.00", "Saving mug A 2 6.00", "--prices", "A full 1 of 1", "2 of the 2 shelves",
                 "1 A, 6.00: 1 × plate B, 6.00: 2 × mug 2 12.00", "Not shipped: 2 × bowl (out of stock)"});
    expect_sound_everywhere();
  }

  void shows_a_tariff_as_the_user_asks() {
    const Batch batch = night_with_a_tariff();
    Plan plan = plan_of(batch, {{0, "A", 1}, {1, "A", 0}});
    plan.metrics.stages = {{"assigned", 38, 2, 0, 10, 2}};
    plan.metrics.assignments = AssignmentReport{2, 1, {{1, AssignmentReport::Cause::oversold}}};
    plan.warnings = {invalid_assignments_warning(batch, plan.metrics.assignments->invalid)};
    browser->open(page_of(batch, plan, {"West coast", "2026-12-31", "USD", true}));
    expect_text("header", {"West coast", "Thursday 31 December 2026"});
    expect_text("#lead", {"Cost $21.00", "Saving $7.00 (25.00%) Against today's routing, which costs $28.00.",
                          "ships 1 more unit. A unit costs $7.00 instead of $14.00.",
                          "Penalties are 2.00 lower. It moves 1 of 2 assigned lines", "Not shipped Nothing"});
    expect_text("body", {"Penalties 8.00", "van 3 8.82 $7.00 $21.00", "van town 3 8.82 $7.00 $21.00",
                         "Thu 31 Dec 1 1 of 1 1 of 2 $7.00 Fri 1 Jan 1 1 of 1 1 of 2 $14.00",
                         "the rule “spare A” 2 4.00", "leaving the assigned store 1 3.00", "waiting 1 1.00",
                         "the rule “spare B” 0 0.00", "cannot ship 1 line", "2 1 x B too little stock",
                         "A full on 2 days 2 of 2", "Today's routing $28.00 10.00 2",
                         "A, Fri 1 Jan: 2 × x 2 parcels of 8.82 lb by van to zone town 1 2 $14.00"});
    // No key of the JSON, and no word of the solver's.
    EXPECT_THAT(browser->text(), Not(testing::ContainsRegex("_| fill")));
    expect_sound_everywhere();
  }

  void shows_cartons_fees_caps_and_shelves() {
    const std::string markup = "<b>";
    Batch batch = packed_night();
    const Plan plan = packed_plan(batch);
    batch.cartons[0].id += markup;
    batch.services[0].size_rules[0].name += markup;
    browser->open(page_of(batch, plan));
    expect_text("#cartons", {"themselves cost 1.50", "M 1 1.20 18.60 18.60 S<b> 1 0.60 4.50 4.50"});
    expect_text("#fees", {"come to 6.00", R"(the size rule "long<b>" ground 1 3.00 a home address ground 1 2.00)"});
    expect_text("#caps", {"1 of 1 daily cap reached", "post 2 stores 1 of 1 9.50"});
    expect_text("#stores", {"On overtime", "A 2 1 3 23.10"});
    expect_text("#penalties", {"taking stock kept for later 0.50 overtime 0.25"});
    expect_text("#kept",
                {"keeps 4 of the 5 units set aside on 2 shelves, and ships 1.", "nut A 2 3 4 0.50 lamp B 0 1 1 0.00"});
    // The kit is used up too, but it is on no shelf.
    expect_text("#emptied", {"1 of the 4 shelves", "bolt A 4"});
    browser->click("#emptied a");
    expect_text("#orders", {"1 of 2 orders", "2 × set (kit) 1 parcel of 0.6 kg in carton S<b> by post"});
    browser->click("#cartons a");
    expect_text("#orders", {"1 of 2 orders, in carton M", "1 × lamp"});
    expect_sound_everywhere();
  }

  void keeps_users_text_as_text() {
    const std::string id = "</script><!--<b>{{x}}&amp;'\"#";
    Batch batch = night_with_a_tariff();
    Plan plan = plan_of(batch, {{0, "A", 1}});
    for (std::string* name : {&batch.orders[0].id, &batch.stores[0].id, &batch.items[0].id, batch.methods.data(),
                              &batch.services[0].zone_prices[0].name, &batch.rules[0].name}) {
      *name += id;
    }
    batch.stores[1].id = std::string(1000, 'B');
    plan.warnings = {"warning" + id};
    browser->open(page_of(batch, plan, {.title = "</title>" + id, .currency = "<i>"}));
    expect_text("body", {"</title>" + id, "1" + id, "A" + id + " full", "x" + id, "van" + id, "town" + id,
                         "spare A" + id, "warning" + id, "<i>14.00"});
    browser->click("#stores a");
    expect_text("#caption", {"1 of 2 orders, from store A" + id});
    expect_sound_everywhere();
  }

  void shows_an_empty_night_and_huge_sums() {
    Batch batch = batch_from(R"({"stores": [{"id": "A"}], "inventory": [], "orders": []})");
    browser->open(page_of(batch, plan_of(batch, {})));
    EXPECT_THAT(browser->text(), AllOf(HasSubstr("has no orders"), Not(HasSubstr("Stores and flows"))));
    expect_sound_everywhere();
    batch = small_night();
    batch.rates[0].package_cost = 4e10;
    browser->open(page_of(batch, small_plan(batch)));
    expect_text("#lead", {"80,000,000,000.00"});
    expect_sound_everywhere();
  }

  void rounds_each_cost_once_and_draws_loads_against_capacity() {
    Batch batch = small_night();
    batch.stores[0].package_cost = 0.14497;
    batch.stores[1].package_cost = 1.005;
    batch.stores[1].max_packages = 4;
    browser->open(page_of(batch, small_plan(batch)));
    expect_text("#orders", {"A, 6.14: ", "B, 7.01: 2 × mug 2 13.15"});
    EXPECT_EQ(browser->evaluate(R"([...document.querySelectorAll("#stores .bar div")].map((bar) => bar.style.width))"),
              nlohmann::json({"100%", "25%"}));
  }

  void finds_exactly_what_is_asked_for(const Chain& chain) {
    const auto of_all = [](std::size_t orders) { return std::to_string(orders) + " of 150 orders"; };
    const std::size_t of_s1 = chain.orders_of_s1().size();
    const std::size_t like_s1 =
        chain.orders_with([](StoreIndex store, ItemIndex) { return store == 0 || store > 8; }).size();
    ASSERT_LT(of_s1, like_s1);
    browser->click("#stores a[href='#store=S1']");
    EXPECT_THAT(browser->text("#caption"), StartsWith(of_all(of_s1) + ", from store S1."));
    browser->click("#facets button");
    EXPECT_EQ(browser->text("#caption"), "All 150 orders.");
    browser->type("#search", "s1");
    EXPECT_THAT(browser->text("#caption"), StartsWith(of_all(of_s1)));
    browser->type("#search", "I-2");
    EXPECT_THAT(browser->text("#caption"),
                StartsWith(of_all(chain.orders_with([](StoreIndex, ItemIndex item) { return item == 1; }).size())));
    browser->type("#search", "O-14");
    EXPECT_THAT(browser->text("#caption"), StartsWith(of_all(11) + ", with an id that contains O-14"));
  }

  void goes_back_to_each_earlier_view() {
    std::vector<std::string> views;
    const auto view = [this] { return controls() + browser->text("#caption") + browser->text("#order-table"); };
    const auto step = [&](const auto& action) {
      views.push_back(view());
      action();
      EXPECT_NE(view(), views.back());
    };
    step([this] { browser->choose("#filter", "split"); });
    step([this] { browser->choose("#sort", "cost"); });
    step([this] { browser->click("#order-table .next"); });
    step([this] {
      browser->type("#search", "S");
      browser->type("#search", "S2");
    });
    step([this] { browser->click("#stores a"); });
    for (; !views.empty(); views.pop_back()) {
      browser->back();
      EXPECT_EQ(view(), views.back());
    }
  }

  void prints_every_row_and_line(const Chain& chain) {
    browser->evaluate("void (print = () => {})");
    browser->click("#print");
    std::string paper;
    for (const std::string& sheet : browser->print()) paper += sheet + " ";
    EXPECT_THAT(paper, AllOf(HasSubstr("from store S1, costliest first"), Not(HasSubstr("Store load"))));
    std::size_t lines = 0;
    for (const OrderIndex order : chain.orders_of_s1()) {
      EXPECT_THAT(paper, HasSubstr(chain.batch.orders[order].id + " "));
      double cost = 0;
      for (const Shipment& shipment : shipments_of(chain.plan, order)) {
        lines += shipment.lines.size();
        cost += shipment.cost;
      }
      EXPECT_THAT(paper, HasSubstr(" " + money_words(cost) + " "));
    }
    EXPECT_EQ(std::ranges::count(paper, "×"[1]), lines);
    EXPECT_EQ(browser->evaluate(R"(document.querySelectorAll("#order-table tbody tr").length)"), 25);
    EXPECT_THAT(browser->text(), HasSubstr("Store load"));
    browser->show_on(Medium::paper);
    EXPECT_EQ(browser->evaluate(R"(getComputedStyle(document.querySelector(".bar div")).printColorAdjust)"), "exact");
  }

  std::unique_ptr<Browser> browser;
};

TEST_F(ReportPage, ShowsThePlansFiguresAtEveryWidth) {
  shows_a_small_night();
  shows_a_tariff_as_the_user_asks();
  shows_cartons_fees_caps_and_shelves();
  keeps_users_text_as_text();
  shows_an_empty_night_and_huge_sums();
  rounds_each_cost_once_and_draws_loads_against_capacity();
}

TEST_F(ReportPage, ListsLinksAndPrintsViews) {
  const Chain chain(150);
  ASSERT_GT(chain.orders_of_s1().size(), 25);
  const std::string page = page_of(chain.batch, chain.plan);
  browser->show_on(Medium::phone);
  browser->open(page);
  finds_exactly_what_is_asked_for(chain);
  browser->show_on(Medium::desktop);
  browser->open(page, "show=unknown&sort=constructor&page=-3");
  EXPECT_EQ(controls(), ",,");
  goes_back_to_each_earlier_view();

  browser->open(page, "store=S1&sort=cost&page=2");
  EXPECT_THAT(controls(), StartsWith(",,costfrom store"));
  expect_text("#order-table", {"26 to "});
  EXPECT_NEAR(browser->evaluate(R"(byId("orders").getBoundingClientRect().top)").get<double>(), 0, 200);
  prints_every_row_and_line(chain);
  expect_sound_everywhere();

  const Chain large(12'000);
  const std::string packed = page_of(large.batch, large.plan);
  ASSERT_THAT(packed, Not(HasSubstr("SO-9876")));
  browser->open(packed, "so-9876");
  expect_text("#orders", {"1 of 12,000 orders", "SO-9876",
                          large.batch.items[large.batch.lines[large.batch.orders[9875].lines.begin].item].id});
  EXPECT_THAT(browser->faults(), IsEmpty());
}

}  // namespace
}  // namespace domsolve

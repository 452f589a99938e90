#include "domsolve/nights/replay/replay.hpp"

#include <gmock/gmock.h>

#include "domsolve/formats/batch_writer.hpp"
#include "domsolve/generate/generate.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/nights/replay/replay_output.hpp"
#include "domsolve/util/parallel.hpp"
#include "nights/seasons.hpp"
#include "support/browser.hpp"

namespace domsolve::nights {
namespace {

using testing::HasSubstr;

Replay replayed(const json& season, ReplaySettings settings = {}) {
  settings.effort = 0;
  settings.forecast_effort = 0.002;
  settings.hindsight_effort = 0.01;
  Replay result;
  with_threads(1, [&] { result = replay(batch_from(season.dump()), settings); });
  return result;
}

const PolicyResult& under(const Replay& replay, Policy policy) {
  return *std::ranges::find(replay.policies, policy, &PolicyResult::policy);
}

HindsightResult hindsight_of(const Replay& replay) { return replay.hindsight.value_or(HindsightResult()); }

json generated_season(GenerateSettings settings) {
  settings.orders = 12;
  settings.stores = 4;
  settings.items = 10;
  settings.cover = 1;
  settings.nights = 3;
  std::ostringstream text;
  write_batch(text, generate_batch(settings));
  return json::parse(text.str());
}

TEST(Replay, OnlyAheadAndHindsightKeepTheUnitThatTomorrowNeeds) {
  const Replay replay = replayed(season_worth_waiting_for());
  EXPECT_EQ(replay.nights, 2);
  EXPECT_EQ(replay.policies.size(), 4);
  EXPECT_EQ(under(replay, Policy::greedy).total.cost, 14);
  EXPECT_EQ(under(replay, Policy::nightly).total.cost, 14);
  EXPECT_EQ(under(replay, Policy::ahead).total.cost, 11);
  EXPECT_EQ(under(replay, Policy::ahead).total.penalty, 0);
  EXPECT_EQ(hindsight_of(replay).total.cost, 11);
  EXPECT_NEAR(hindsight_of(replay).bound, 11, 0.01);
}

TEST(Replay, NoNightSeesALaterOrder) {
  json season = generated_season({.assigned = true});
  const Replay before = replayed(season);
  for (json& order : season["orders"]) {
    if (order["placed"] < 2) continue;
    order["lat"] = 45;
    order["lines"] = json::parse(R"([{"item": "SKU-01", "quantity": 9}, {"item": "A new one", "quantity": 1}])");
  }
  add_orders(season, season["orders"].back(), 2, 2, 20);
  const Replay after = replayed(season);
  ASSERT_EQ(after.policies.size(), 5);
  for (const PolicyResult& result : after.policies) {
    const PolicyResult& earlier = under(before, result.policy);
    for (const int night : {0, 1}) EXPECT_EQ(result.nights[night].cost, earlier.nights[night].cost);
    EXPECT_NE(result.nights[2].cost, earlier.nights[2].cost);
  }
}

TEST(Replay, NoPolicyIsBelowTheBound) {
  for (const GenerateSettings& settings :
       {GenerateSettings{.tariff = Tariff::distance, .soft_rules = true, .assigned = true},
        GenerateSettings{.kits = true}, GenerateSettings{.working_days = true}}) {
    const Replay replay = replayed(generated_season(settings));
    const HindsightResult hindsight = hindsight_of(replay);
    EXPECT_GT(hindsight.bound, 0);
    EXPECT_LE(hindsight.bound, hindsight.total.cost + hindsight.total.penalty + 1e-6);
    for (const PolicyResult& result : replay.policies) {
      if (result.total.units_shipped < hindsight.total.units_shipped) continue;
      EXPECT_GE(result.total.cost + result.total.penalty, hindsight.bound - 1e-6) << name_of(result.policy);
    }
  }
}

TEST(Replay, AnOrderWaitsForStockUntilItsPromiseRunsOut) {
  json season = two_stores(R"([{"store": "A", "item": "x", "quantity": 5, "day": 2}])");
  season["rates"] = json::parse(R"([{"package_cost": 5, "days": 1}])");
  for (const int max_days : {2, 3}) {
    add_orders(season, {{"lines", json::parse(kOneX)}, {"max_days", max_days}, {"wait_penalty", 0.5}}, 0, 0, 1);
  }
  add_orders(season, {{"lines", json::parse(kOneX)}, {"wait_penalty", 0.5}}, 3, 3, 1);
  for (const int horizon : {0, 2}) {
    season["horizon_days"] = horizon;
    const Replay replay = replayed(season);
    const PolicyResult& nightly = under(replay, Policy::nightly);
    std::vector<double> costs;
    std::vector<std::int64_t> unshipped;
    for (const Figures& night : nightly.nights) {
      costs.push_back(night.cost);
      unshipped.push_back(night.unshipped_lines);
    }
    EXPECT_THAT(costs, testing::ElementsAre(0, 0, 5, 5));
    EXPECT_THAT(unshipped, testing::ElementsAre(2, 2, 1, 1));
    EXPECT_EQ(nightly.total.penalty, 1);
    EXPECT_EQ(hindsight_of(replay).total.units_shipped, 2);
    EXPECT_EQ(hindsight_of(replay).total.penalty, 1);
    EXPECT_NEAR(hindsight_of(replay).bound, 11, 0.01);
  }
}

TEST(Replay, HindsightSendsNoOrderBeforeItIsPlaced) {
  json season =
      two_stores(R"([{"store": "A", "item": "x", "quantity": 9}, {"store": "B", "item": "x", "quantity": 9}])");
  season["stores"][0]["max_packages"] = 1;
  add_orders(season, order_of(kOneX), 2, 2, 3);
  EXPECT_EQ(hindsight_of(replayed(season)).total.cost, 5 + 9 + 9);
  season["stores"][0]["closed_days"] = {2};
  const Replay closed = replayed(season);
  EXPECT_EQ(hindsight_of(closed).total.cost, 27);
  EXPECT_EQ(under(closed, Policy::greedy).total.cost, 27);
}

TEST(Replay, ALateParcelCountsFromTheDayOfItsOrder) {
  json season = two_stores(R"([{"store": "A", "item": "x", "quantity": 5, "day": 2}])");
  season["services"] = json::parse(
      R"([{"id": "post", "zones": [{"zone": "1", "days": 1}], "prices": [{"zone": "1", "max_kg": 9, "cost": 5}]}])");
  add_orders(season, {{"lines", json::parse(kOneX)}, {"max_days", 1}, {"late_penalty", 3}}, 0, 2, 1);
  const Replay replay = replayed(season);
  for (const Figures& total : {under(replay, Policy::ahead).total, hindsight_of(replay).total}) {
    EXPECT_EQ(total.late_lines, 2);
    EXPECT_EQ(total.penalty, 3 * (2 + 1));
  }
}

TEST(Replay, ShippingLessIsNoSaving) {
  json season = season_worth_waiting_for();
  for (json& order : season["orders"]) {
    if (order["placed"] != 0) order["lanes"].erase(1);
    order["lines"][0]["price"] = 20;
  }
  const Replay replay = replayed(season);
  const PolicyResult& greedy = under(replay, Policy::greedy);
  EXPECT_EQ(greedy.total.cost, 5);
  EXPECT_EQ(greedy.units_short, 1);
  EXPECT_EQ(greedy.compared_cost(), 25);
  EXPECT_EQ(replay.saving(under(replay, Policy::ahead)), 25 - 11);
  EXPECT_THAT(comparison_words(replay), HasSubstr("its price, and at least the 5.00 of a mean package, for each unit"));
  EXPECT_EQ(under(replayed(season, {.lost_sale = 50}), Policy::greedy).compared_cost(), 55);
}

TEST(Replay, WalkInSalesTakeStockAndNoCapacity) {
  json season = season_worth_waiting_for();
  season["stores"][0]["package_cost"] = 0.5;
  for (json& order : season["orders"]) {
    if (order["placed"] == 0) continue;
    order.update(json::parse(R"({"tags": ["walk-in"], "lanes": [{"store": "A"}]})"));
    order["lines"][0]["price"] = 20;
  }
  const Replay replay = replayed(season);
  EXPECT_EQ(replay.orders, 1);
  EXPECT_EQ(under(replay, Policy::greedy).total.walk_in_units_lost, 1);
  EXPECT_EQ(under(replay, Policy::greedy).compared_cost(), 25.5);
  EXPECT_EQ(under(replay, Policy::ahead).total.walk_in_units_lost, 0);
  EXPECT_EQ(under(replay, Policy::ahead).compared_cost(), 6);
  EXPECT_LE(hindsight_of(replay).bound, 5.5);
}

TEST(Replay, RefusesABatchWithNoNightOrTooMany) {
  const auto refusal = [](std::optional<int> placed) {
    json season = two_stores("[]");
    add_orders(season, order_of(kOneX), placed.value_or(0), placed.value_or(0), 1);
    if (!placed) season["orders"][0].erase("placed");
    try {
      replayed(season);
    } catch (const InputError& error) {
      return std::string(error.what());
    }
    return std::string();
  };
  EXPECT_THAT(refusal(std::nullopt), HasSubstr("no order says on which day"));
  EXPECT_THAT(refusal(-1), HasSubstr("no night to play"));
  EXPECT_THAT(refusal(366), HasSubstr("orders[0].placed: 366 is past the limit"));
  EXPECT_EQ(refusal(365), "");
}

TEST(ReplayPage, LeadsWithTheSavingOnEveryMedium) {
  if (!Browser::is_installed()) GTEST_SKIP() << "needs chromium and pdftotext";
  const auto page_of = [](const json& season, const Presentation& presentation) {
    std::ostringstream page;
    write_replay_page(page, replayed(season), presentation);
    return page.str();
  };
  Browser browser;
  browser.open(page_of(season_worth_waiting_for(), {"<b>May</b>", "2026-05-01", "USD"}));
  for (const auto medium : {Browser::Medium::phone, Browser::Medium::paper, Browser::Medium::desktop}) {
    browser.show_on(medium);
    EXPECT_EQ(browser.text("h1"), "<b>May</b>");
    EXPECT_THAT(browser.text("main"), testing::StartsWith("Planning ahead saves $3.00 21.43% against routing to the"));
    EXPECT_THAT(browser.faults(), testing::IsEmpty());
  }
  EXPECT_EQ(browser.text("#cost tbody tr:last-child td:last-child"), "$5.00");
  EXPECT_THAT(browser.text("#late"), HasSubstr("None, under any policy."));

  json season = generated_season({.tariff = Tariff::distance, .soft_rules = true, .assigned = true});
  add_orders(season, season["orders"].back(), 3, 11, 1);
  browser.open(page_of(season, {}));
  browser.click("#cost .next");
  EXPECT_THAT(browser.text("#cost .pager"), HasSubstr("11 to 12 of 12"));
  for (const auto medium : {Browser::Medium::phone, Browser::Medium::desktop}) {
    browser.show_on(medium);
    EXPECT_THAT(browser.faults(), testing::IsEmpty());
  }
  EXPECT_THAT(browser.print(), testing::Contains(HasSubstr("Split orders by night")));
}

}  // namespace
}  // namespace domsolve::nights

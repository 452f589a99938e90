#include "domsolve/report/page/page.hpp"

#include <gmock/gmock.h>

#include "domsolve/generate/generate.hpp"
#include "domsolve/report/page/flow_map.hpp"
#include "domsolve/report/page/restock.hpp"
#include "report/pages.hpp"

namespace domsolve {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;

std::vector<Restock> restock_of(const Batch& batch, const Plan& plan, std::size_t most) {
  const Usage usage(batch, plan);
  return advise_restock(batch, plan, usage, Valuation(batch, plan, usage), most);
}

TEST(Restock, ListsSoldOutItemsAndThenEstimatesOrPrices) {
  const Batch batch = small_night();
  Plan plan = small_plan(batch);
  const ItemIndex mug = batch.lines[1].item;
  const auto bowls = FieldsAre(batch.lines[2].item, kNone, 4, 2);
  EXPECT_THAT(restock_of(batch, plan, 9), ElementsAre(bowls, FieldsAre(mug, 0, 3, 2)));
  plan.model.objective = Objective::profit;
  plan.prices = PriceList{.stock = {{batch.find_stock(0, batch.lines[0].item), 1}, {batch.find_stock(1, mug), 2.5}}};
  EXPECT_THAT(restock_of(batch, plan, 1), ElementsAre(bowls, FieldsAre(mug, 1, 2.5, 0)));
}

TEST(Restock, ListsAnItemOfWhichALineWantsMoreThanThereIs) {
  const Batch batch = batch_from(R"({
    "stores": [{"id": "A"}], "rates": [{}],
    "inventory": [{"store": "A", "item": "mug", "quantity": 3}, {"store": "A", "item": "plate", "quantity": 1}],
    "orders": [{"id": "1", "whole": true,
                "lines": [{"item": "mug", "quantity": 5, "price": 2}, {"item": "plate", "quantity": 1, "price": 9}]}]})");
  EXPECT_THAT(restock_of(batch, assemble_plan(batch, {}, {}), 9),
              ElementsAre(FieldsAre(batch.lines[0].item, kNone, 2, 5)));
}

TEST(Restock, OneItemDoesNotFillThePricedList) {
  Allocation planted;
  const Batch batch = generate_batch({.orders = 200, .items = 2}, &planted);
  Plan plan = assemble_plan(batch, {.objective = Objective::profit}, planted);
  PriceList& prices = plan.prices.emplace();
  for (StockIndex stock = 0; stock < batch.stock.size(); ++stock) prices.stock.push_back({stock, 100.0 - stock});
  std::vector<ItemIndex> items;
  for (const Restock& row : restock_of(batch, plan, 3)) items.push_back(row.item);
  EXPECT_THAT(items, ElementsAre(0, 0, 1));
}

// A has one x and B five; both have a y, and three orders want one.
TEST(Valuation, NeverTellsTheWeightOnShippingAsMoney) {
  const Batch batch = batch_from(R"({"stores": [{"id": "A", "max_packages": 1}, {"id": "B"}], "rates": [{}],
    "inventory": [{"store": "A", "item": "x", "quantity": 1}, {"store": "B", "item": "x", "quantity": 5},
                  {"store": "A", "item": "y", "quantity": 1}, {"store": "B", "item": "y", "quantity": 1},
                  {"store": "A", "item": "z", "quantity": 1}, {"store": "B", "item": "z", "quantity": 1}],
    "orders": [{"id": "1", "lines": [{"item": "x", "quantity": 1}, {"item": "y", "quantity": 1}, {"item": "z", "quantity": 1}]},
               {"id": "2", "lines": [{"item": "y", "quantity": 1}, {"item": "z", "quantity": 1}]},
               {"id": "3", "lines": [{"item": "y", "quantity": 1}]}]})");
  Plan plan = plan_of(batch, {{0, "A"}, {1, "A"}, {2, "A"}, {3, "B"}, {4, "B"}});
  plan.prices = PriceList{
      .stock = {{0, 3}, {2, 904}, {3, 900}, {4, 702}, {5, 700}}, .capacity = {{0, 0, {950, 0}}}, .fill_price = 1000};
  const Usage usage(batch, plan);
  const Valuation worth(batch, plan, usage);
  EXPECT_EQ(worth.stock_words(0), "One more unit there is worth 3.00.");
  EXPECT_EQ(worth.stock_words(2), "More of it would let up to 1 more unit ship.");
  // There is just enough z, so one more at A would only free the one at B.
  EXPECT_EQ(worth.saving(4), 2);
  EXPECT_EQ(worth.saving(5), 0);

  plan.unfulfilled.at(0).reason = Reason::store_capacity;
  const Valuation at_capacity(batch, plan, usage);
  EXPECT_EQ(at_capacity.stock_words(0), "");
  EXPECT_EQ(at_capacity.capacity_words(usage.limits().first_capacity()), "More room would let up to 1 more unit ship.");

  plan.model.objective = Objective::profit;
  EXPECT_EQ(Valuation(batch, plan, usage).saving(2), 904);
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

}  // namespace
}  // namespace domsolve

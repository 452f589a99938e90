#include "domsolve/solver/pricing/screen.hpp"

#include <gtest/gtest.h>

#include "domsolve/generate/generate.hpp"
#include "domsolve/solver/lp/full_pricer.hpp"

namespace domsolve {
namespace {

// Stores all over the globe, a last resort, bands by distance and by promise, and a charge by weight.
Batch varied_batch(std::uint64_t seed) {
  Batch batch =
      generate_batch({.orders = 2000, .stores = 160, .items = 60, .cover = 6, .rules = seed % 2 == 1, .seed = seed});
  Random random(seed);
  for (StoreIndex store = 0; store < 20; ++store)
    batch.stores[store].place.emplace(180 * random.uniform() - 90, 360 * random.uniform() - 180);
  batch.stores[20].package_cost = 1e12;
  for (Item& item : batch.items) item.weight_kg = 3 * random.uniform();
  for (Rate& rate : batch.rates) rate.kg_cost = random.uniform();
  for (StockRow& row : batch.stock) row.unit_cost = random.chance(0.1) ? random.uniform() : 0;
  return batch;
}

TEST(RouteFloors, AreJustUnderTheChargesOfEveryRoute) {
  for (std::uint64_t seed = 0; seed < 2; ++seed) {
    const Batch batch = varied_batch(seed);
    ASSERT_TRUE(RouteFloors::cover(batch));
    const RouteFloors floors(batch);
    RouteFloors::Charges charges;
    int routes = 0;
    int close = 0;
    for (const Order& order : slice(batch.orders, {0, 300})) {
      floors.find(order, charges);
      for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
        const Route route = find_route(batch, order, store);
        if (!route) continue;
        ASSERT_LE(charges.package[store], (1 - RouteFloors::kMargin) * route.package.total());
        ASSERT_LE(charges.unit[store], (1 - RouteFloors::kMargin) * route.unit.total());
        ASSERT_LE(charges.kg[store], (1 - RouteFloors::kMargin) * route.kg_cost);
        ++routes;
        close += charges.package[store] >= 0.999 * route.package.total() ? 1 : 0;
      }
    }
    EXPECT_GT(close, 0.85 * routes);
  }
}

TEST(Screen, NeverLiftsABoundAndSettlesMostOrders) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE(seed);
    const Batch batch = varied_batch(seed);
    const Problem problem(batch, {.objective = seed < 2 ? Objective::cost : Objective::profit});
    ASSERT_TRUE(problem.floors);
    Random random(seed);
    Prices prices(problem);
    for (double& price : prices.slot) price = 4 * random.uniform();
    for (double& price : prices.capacity) price = random.uniform();
    for (double& worth : prices.item_worth)
      worth = problem.is_cost() ? 30 * random.uniform() - 2 : -5 * random.uniform();
    prices.sum_capacities(problem);

    FullPricer thorough(problem, prices, {});
    FullPricer hasty(problem, prices, {.thorough = false});
    MenuMaker maker(problem);
    Pricer pricer(problem);
    int screened = 0;
    for (OrderIndex order = 0; order < 500; ++order) {
      const double best =
          pricer.price(order, maker.make(order, MenuMaker::Request{}), prices, {.max_nodes = 100'000}).cost;
      const double bound = thorough.price(order);
      EXPECT_LE(bound, best + 1e-11);
      EXPECT_GE(bound, best - 2e-4 * (10 + std::abs(best)));
      EXPECT_LE(hasty.price(order), best + 1e-11);
      screened += thorough.was_screened() ? 1 : 0;
    }
    EXPECT_GT(screened, 200);
  }
}

}  // namespace
}  // namespace domsolve

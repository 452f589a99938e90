#include "domsolve/solver/lp/bound.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "domsolve/solver/lp/price_list.hpp"
#include "domsolve/solver/lp/row_revenue.hpp"
#include "domsolve/solver/pricing/menu_maker.hpp"
#include "domsolve/util/random.hpp"
#include "support/batches.hpp"
#include "support/brute_force.hpp"
#include "support/random_batch.hpp"

namespace domsolve {
namespace {

// Rows of 3 and 5, for three lines of 2 and one of 9.
const char* const kOddRows = R"({
  "stores": [{"id": "a"}, {"id": "b"}], "rates": [{"package_cost": 1}],
  "inventory": [{"store": "a", "item": "mug", "quantity": 3}, {"store": "b", "item": "mug", "quantity": 5}],
  "orders": [{"id": "1", "lines": [{"item": "mug", "quantity": 2}]}, {"id": "2", "lines": [{"item": "mug", "quantity": 2}]},
             {"id": "3", "lines": [{"item": "mug", "quantity": 2}]}, {"id": "4", "lines": [{"item": "mug", "quantity": 9}]}]})";

// Prices of every kind, which no ascent would choose.
PriceList random_prices(const Batch& batch, Random& random) {
  const double scale = std::exp(4 * random.uniform() - 2);
  const auto price = [&] { return random.chance(0.5) ? 0 : scale * random.uniform(); };
  PriceList list{.fill_price = 10 * price()};
  for (StockIndex stock = 0; stock < batch.stock.size(); ++stock) {
    PriceList::Stock& entry = list.stock.emplace_back(PriceList::Stock{stock, price()});
    for (const Quantity quantity : {1000, 2000, 2500}) entry.surcharges.push_back({quantity, price()});
    for (LineIndex line = 0; line < batch.lines.size(); ++line) entry.line_surcharges.push_back({line, price()});
  }
  for (StoreIndex store = 0; store < batch.stores.size(); ++store)
    list.capacity.push_back({store, 0, {price(), price()}});
  for (ItemIndex item = 0; item < batch.items.size(); ++item) list.shortage.push_back({item, price() / 4});
  return list;
}

Ceilings ceilings_of(const Problem& problem) {
  Ceilings ceilings(problem);
  MenuMaker maker(problem);
  for (OrderIndex order = 0; order < problem.orders.size(); ++order) {
    const Menu menu = maker.make(order, MenuMaker::Request{});
    for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line)
      ceilings.has_option[line] = menu.range_of(line).empty() ? 0 : 1;
  }
  ceilings.measure(problem);
  return ceilings;
}

struct Priced {
  Priced(const Problem& problem, const PriceList& list)
      : ceilings(ceilings_of(problem)), rows(problem, ceilings, true) {
    if (problem.is_cost()) rows.fill.price = list.fill_price;
    take_prices(rows, list);
    take_shortage_prices(rows, list);
  }

  [[nodiscard]] double bound_at(double fill) const {
    const auto orders = price_all_orders(rows.problem, rows.prices, RunBudget::unlimited(), {});
    return complete_bound(rows.problem, ceilings, rows.prices, orders.value_or(BoundSum{kInfinity}))
        .at(rows.problem, Fill{fill} * kUnit);
  }

  Ceilings ceilings;
  Rows rows;
};

TEST(Ceilings, CountOnlyWhatWholeLinesCanTake) {
  const Batch batch = batch_from(kOddRows);
  const ItemCeiling by_lines = ceilings_of(Problem(batch, {.split = Split::lines})).items[0];
  EXPECT_EQ(std::tuple(by_lines.ordered, by_lines.most, by_lines.is_short), std::tuple(6 * kUnit, 6 * kUnit, false));
  const ItemCeiling by_units = ceilings_of(Problem(batch, {.split = Split::units})).items[0];
  EXPECT_EQ(std::tuple(by_units.ordered, by_units.most, by_units.is_short), std::tuple(15 * kUnit, 8 * kUnit, true));
}

TEST(RowRevenue, IsWhatTheLinesThatFitTogetherWouldPay) {
  const Batch batch = batch_from(kOddRows);
  const Problem problem(batch, {});
  RowRevenue revenue(problem);
  PriceList list{.stock = {{0, 1}, {1, 10}}};
  EXPECT_DOUBLE_EQ(revenue.of_item(0, Priced(problem, list).rows.prices), 2 + 40);
  // The row of 3 holds only one of these lines.
  list.stock[0].line_surcharges = {{0, 0.25}, {1, 0.5}};
  EXPECT_DOUBLE_EQ(revenue.of_item(0, Priced(problem, list).rows.prices), 2.5 + 40);
}

TEST(Bound, IsTrueAtAnyPrices) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const RandomCase drawn = random_case(seed, Rules::all);
    SCOPED_TRACE(drawn.command());
    const Problem problem(drawn.batch, drawn.model);
    const BruteForce truth(drawn.batch, drawn.model);
    Random random(seed);
    for (int draws = 0; draws < 10; ++draws) {
      const double fill = truth.greatest_fill() * std::min(1.0, 2 * random.uniform());
      const double optimum = problem.is_cost() ? truth.least_cost(fill) : -truth.greatest_profit();
      const double limit = optimum + 1e-9 + 1e-12 * std::abs(optimum);
      EXPECT_LE(Priced(problem, random_prices(drawn.batch, random)).bound_at(fill * (1 - 1e-15)), limit);
      EXPECT_LE(instant_bound(problem).at(problem, 0), limit);
    }
  }
}

TEST(Bound, SurvivesTheListThatAPlanCarries) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const RandomCase drawn = random_case(seed, Rules::all);
    SCOPED_TRACE(drawn.command());
    const Problem problem(drawn.batch, drawn.model);
    Random random(seed);
    const Priced first(problem, random_prices(drawn.batch, random));
    const double bound = first.bound_at(0);
    EXPECT_NEAR(Priced(problem, to_price_list(first.rows, first.rows.fill.price)).bound_at(0), bound,
                1e-4 + 1e-6 * std::abs(bound));
  }
}

TEST(Bound, PricesThatWouldMakeItFalseCountAsZero) {
  const Batch batch = batch_from(kOddRows);
  const Problem problem(batch, {});
  const PriceList forged{.stock = {{0, -7}, {1, std::nan("")}}, .capacity = {{0, 0, {3, 3}}}, .fill_price = 5};
  EXPECT_EQ(Priced(problem, forged).bound_at(6), Priced(problem, {.fill_price = 5}).bound_at(6));
}

TEST(Bound, IsNotClaimedFromAnUnfinishedPass) {
  const Batch batch = batch_from(kOddRows);
  const Problem problem(batch, {});
  const std::atomic<bool> interrupted = true;
  EXPECT_FALSE(price_all_orders(problem, Prices(problem), {1, std::nullopt, &interrupted}, {}));
}

}  // namespace
}  // namespace domsolve

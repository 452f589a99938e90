#include "domsolve/solver/lp/bound.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "domsolve/solver/lp/price_list.hpp"
#include "domsolve/solver/lp/rent.hpp"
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
  for (StoreIndex store = 0; store < batch.stores.size(); ++store) list.capacity.push_back({store, price(), price()});
  for (ItemIndex item = 0; item < batch.items.size(); ++item) list.shortage.push_back({item, price() / 4});
  return list;
}

double bound_at(const Problem& problem, const Prices& prices, double fill) {
  return prove_bound(problem, item_ceilings(problem), prices, RunBudget::unlimited())
      .value_or(Bound{kInfinity})
      .at(problem, fill);
}

TEST(Ceilings, CountOnlyWhatWholeLinesCanTake) {
  const Batch batch = batch_from(kOddRows);
  const ItemCeiling by_lines = item_ceilings(Problem(batch, {.split = Split::lines})).at(0);
  EXPECT_EQ(std::tuple(by_lines.ordered, by_lines.most, by_lines.is_short), std::tuple(15, 6, false));
  const ItemCeiling by_units = item_ceilings(Problem(batch, {.split = Split::units})).at(0);
  EXPECT_EQ(std::tuple(by_units.ordered, by_units.most, by_units.is_short), std::tuple(15, 8, true));
}

TEST(Rent, IsWhatTheLinesThatFitTogetherWouldPay) {
  const Batch batch = batch_from(kOddRows);
  const Problem problem(batch, {});
  RentCalculator calculator(problem);
  PriceList list{.stock = {{0, 1}, {1, 10}}};
  EXPECT_DOUBLE_EQ(calculator.rent(0, from_price_list(problem, list)), 2 + 40);
  // The row of 3 holds only one of these lines.
  list.stock[0].line_surcharges = {{0, 0.25}, {1, 0.5}};
  EXPECT_DOUBLE_EQ(calculator.rent(0, from_price_list(problem, list)), 2.5 + 40);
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
      EXPECT_LE(bound_at(problem, from_price_list(problem, random_prices(drawn.batch, random)), fill), limit);
      EXPECT_LE(instant_bound(problem).at(problem, fill), limit);
    }
  }
}

TEST(Bound, SurvivesTheListThatAPlanCarries) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const RandomCase drawn = random_case(seed, Rules::all);
    SCOPED_TRACE(drawn.command());
    const Problem problem(drawn.batch, drawn.model);
    Random random(seed);
    const Prices prices = from_price_list(problem, random_prices(drawn.batch, random));
    const double bound = bound_at(problem, prices, 1);
    EXPECT_NEAR(bound_at(problem, from_price_list(problem, to_price_list(problem, prices)), 1), bound,
                1e-6 + 1e-9 * std::abs(bound));
  }
}

TEST(Bound, PricesThatWouldMakeItFalseCountAsZero) {
  const Batch batch = batch_from(kOddRows);
  const Problem problem(batch, {});
  const PriceList forged{.stock = {{0, -7}, {1, std::nan("")}}, .capacity = {{0, 3, 3}, {1, 3, 3}}, .fill_price = 5};
  EXPECT_EQ(bound_at(problem, from_price_list(problem, forged), 6),
            bound_at(problem, from_price_list(problem, {.fill_price = 5}), 6));
}

TEST(Bound, IsNotClaimedFromAnUnfinishedPass) {
  const Batch batch = batch_from(kOddRows);
  const Problem problem(batch, {});
  const std::atomic<bool> interrupted = true;
  EXPECT_FALSE(prove_bound(problem, item_ceilings(problem), Prices(problem), {1, std::nullopt, &interrupted}));
}

}  // namespace
}  // namespace domsolve

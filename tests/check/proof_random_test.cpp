#include <gtest/gtest.h>

#include "check/shop.hpp"
#include "domsolve/check/proof.hpp"
#include "domsolve/util/parallel.hpp"
#include "domsolve/util/random.hpp"
#include "support/batches.hpp"
#include "support/judge.hpp"

namespace domsolve {
namespace {

// Every price that the batch can have, all at 0.
PriceList all_prices(const Batch& batch) {
  PriceList prices;
  for (StockIndex row = 0; row < batch.stock.size(); ++row) {
    PriceList::Stock& entry = prices.stock.emplace_back(PriceList::Stock{row});
    for (LineIndex line = 0; line < batch.lines.size(); ++line) {
      if (batch.lines[line].item != batch.stock[row].item) continue;
      entry.surcharges.push_back({batch.lines[line].quantity});
      entry.line_surcharges.push_back({line});
    }
  }
  for (SourceIndex source = 0; source < batch.source_count(); ++source) {
    prices.capacity.push_back({batch.store_of(source), batch.day_of(source)});
  }
  for (std::uint32_t service = 0; service < batch.services.size(); ++service) {
    for (std::uint32_t cap = 0; cap < batch.services[service].caps.size(); ++cap) {
      const bool each_store = batch.services[service].caps[cap].each_store;
      for (SourceIndex source = 0; source < (each_store ? batch.source_count() : batch.day_count()); ++source) {
        prices.caps.push_back(
            {service, cap, each_store ? batch.store_of(source) : StoreIndex{kNone}, batch.day_of(source)});
      }
    }
  }
  for (ItemIndex item = 0; item < batch.items.size(); ++item) prices.shortage.push_back({item});
  return prices;
}

std::vector<double*> amounts_in(PriceList& prices) {
  std::vector<double*> amounts(4, &prices.fill_price);
  for (PriceList::Stock& entry : prices.stock) {
    amounts.push_back(&entry.price);
    for (auto& surcharge : entry.surcharges) amounts.push_back(&surcharge.amount);
    for (auto& surcharge : entry.line_surcharges) amounts.push_back(&surcharge.amount);
  }
  for (PriceList::Capacity& entry : prices.capacity) {
    for (double& price : entry.prices) amounts.push_back(&price);
  }
  for (PriceList::CapPrice& entry : prices.caps) amounts.push_back(&entry.price);
  for (PriceList::Shortage& entry : prices.shortage) amounts.push_back(&entry.price);
  return amounts;
}

// Random prices prove little, so this climbs towards those that prove the most, where a false bound would show.
double highest_bound(const Batch& batch, const Model& model, double fill, bool wide, Random& random) {
  PriceList prices = all_prices(batch);
  const std::vector<double*> amounts = amounts_in(prices);
  const double sign = model.objective == Objective::cost ? 1 : -1;
  prices.fill_price = 1e3;
  double highest = sign * bound_from_prices(batch, model, prices, fill);
  for (int trial = 0; trial < 60; ++trial) {
    double& amount = *amounts[random.below(size32(amounts))];
    const double before = amount;
    amount = maths::pow(10, wide ? 24 * random.uniform() - 4 : 4 * random.uniform() - 1);
    const double bound = sign * bound_from_prices(batch, model, prices, fill);
    if (bound < highest) amount = before;
    highest = std::max(highest, bound);
  }
  return highest;
}

void expect_no_prices_prove_more_than_brute_force(std::uint64_t seeds, bool version_3) {
  std::uint64_t tight = 0;
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    const scenario::Features features{
        .wide = seed / 24 % 2 == 0,
        .version_2 = seed / 48 % 3 != 0,
        .version_3 = version_3 ? static_cast<unsigned>(1 + seed % scenario::kAllOfVersion3) : 0};
    const scenario::Scenario made = scenario::random_scenario(seed, features);
    const scenario::BestPlans plans(made);
    const bool by_fill = made.model.objective == Objective::cost;
    const scenario::Exact fill = by_fill ? plans.fullest().fill / (seed % 5 == 0 ? 2 : 1) : 0;
    const scenario::Score best = plans.best(fill).value_or(scenario::Score{});
    Random random(seed);
    const double bound = highest_bound(batch_from(made.json()), made.model,
                                       static_cast<double>(scenario::fill_of({.fill = fill})), features.wide, random);
    // The batch's decimals are rounded as they are read.
    const long double reading = 1e-15L * scenario::amount_of(best.turnover);
    const long double optimum = scenario::amount_of(best.loss);
    ASSERT_LE(bound, optimum + reading) << "seed " << seed << '\n' << made.json();
    if (bound >= optimum - 1e-6 * std::abs(optimum) - kClose) ++tight;
  }
  EXPECT_GE(tight, seeds / 2);
}

TEST(Proof, NoPricesProveMoreThanBruteForceInExactArithmetic) {
  expect_no_prices_prove_more_than_brute_force(scenario::case_count(300), false);
}

TEST(Proof, NorWithTheKeysOfVersion3) { expect_no_prices_prove_more_than_brute_force(scenario::case_count(310), true); }

TEST(Proof, IsTheSameOnAnyThreads) {
  const scenario::Scenario made =
      scenario::random_scenario(2, {.version_2 = true, .orders = 200, .version_3 = scenario::kAllOfVersion3});
  const Batch batch = batch_from(made.json());
  PriceList prices = all_prices(batch);
  Random random(1);
  for (double* amount : amounts_in(prices)) *amount = 10 * random.uniform();
  std::vector<double> bounds;
  for (const int threads : {1, 4}) {
    with_threads(threads, [&] { bounds.push_back(bound_from_prices(batch, made.model, prices, 10)); });
  }
  EXPECT_EQ(bounds[0], bounds[1]);
}

}  // namespace
}  // namespace domsolve

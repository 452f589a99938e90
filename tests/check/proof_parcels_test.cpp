#include "domsolve/check/proof_parcels.hpp"

#include <gtest/gtest.h>

#include "check/shop.hpp"
#include "domsolve/packing/packer.hpp"
#include "domsolve/util/random.hpp"
#include "support/judge_parcels.hpp"

namespace domsolve::proof {
namespace {

// One order of a batch with every key of parcels but caps. Its last line makes it too large for an exact table.
scenario::Scenario one_large_order(std::uint64_t seed) {
  scenario::Scenario made =
      scenario::random_scenario(seed, {.version_2 = true, .version_3 = scenario::kCartons | scenario::kContracts});
  Random random(seed);
  made.orders.assign(1, {.place = 1, .postcode = 1, .tagged = random.chance(0.5), .residential = random.chance(0.5)});
  for (int line = 0; line < 4; ++line) {
    const auto item = static_cast<int>(random.below(size32(made.items)));
    const bool is_light = made.items[item].grams < 100'000 && made.items[item].millilitres < 100'000;
    made.orders[0].lines.push_back({item, is_light ? (line < 3 ? 4 : 900) * kUnit : line < 3 ? 4 : 900});
  }
  return made;
}

class ParcelTrial {
 public:
  explicit ParcelTrial(const scenario::Scenario& made)
      : batch_(batch_from(made.json())),
        prices_(batch_, {}),
        route_(find_route(batch_, batch_.orders[0], 0, 0, &carriages_)) {}

  [[nodiscard]] bool has_route() const { return static_cast<bool>(route_); }
  [[nodiscard]] bool exact() const { return floors_.exact(); }

  Real floor(std::span<const Quantity> quantities, double work) {
    floors_.start(batch_.orders[0], work);
    return floors_.floor(floors_.tariff_of(route_, carriages_), quantities);
  }

  // Of `quantities`, by the floor that is highest for all that the store carries.
  Real straight_floor(std::span<const Quantity> quantities) {
    const std::uint32_t tariff = floors_.tariff_of(route_, carriages_);
    std::vector<Quantity> offered;
    for (const Line& line : batch_.lines)
      offered.push_back(floors_.carries(tariff, size32(offered)) ? line.quantity : 0);
    std::vector<Real> per_unit;
    Real floor = floors_.straight_floor(tariff, offered, per_unit);
    for (std::size_t line = 0; line < offered.size(); ++line) floor += per_unit[line] * units(quantities[line]);
    return floor;
  }

  // The packer's floor and total.
  std::pair<double, double> packed(std::span<const Quantity> quantities) {
    std::vector<Content> contents;
    for (LineIndex line = 0; line < quantities.size(); ++line) {
      if (quantities[line] > 0) contents.push_back({line, quantities[line]});
    }
    return {packer_.floor(carriages_, contents), packer_.total(carriages_, contents)};
  }

 private:
  Batch batch_;
  PriceTable prices_;
  std::vector<Carriage> carriages_;
  Route route_;
  ParcelFloors floors_{batch_, prices_};
  Packer packer_{batch_};
};

std::vector<Quantity> some_of(const scenario::Order& order, std::uint32_t most_steps, Random& random) {
  std::vector<Quantity> quantities;
  for (const scenario::Line& line : order.lines) {
    quantities.push_back(
        std::min(line.quantity, line.step() * (random.below(most_steps) + (quantities.empty() ? 1 : 0))));
  }
  return quantities;
}

TEST(ProofOfParcels, EveryFloorIsUnderTheBestPackingAndAnExactOneMeetsIt) {
  int packable = 0;
  Real shares = 0;
  for (std::uint64_t seed = 0; seed < scenario::case_count(300); ++seed) {
    SCOPED_TRACE(seed);
    const scenario::Scenario made = one_large_order(seed);
    ParcelTrial trial(made);
    if (!trial.has_route()) continue;
    Random random(seed);
    const std::vector<Quantity> quantities = some_of(made.orders[0], 4, random);
    scenario::ParcelJudge judge(made, made.orders[0]);
    const scenario::Packings& packings = judge.packings(0, 0, quantities);
    const Real best = packings.empty() ? kNever : static_cast<Real>(packings.at(0)) / 1e10L;
    for (const double work : {0.0, 1e3, 1e9}) {
      const Real floor = trial.floor(quantities, work);
      ASSERT_LE(floor, best) << made.json();
      ASSERT_TRUE(floor >= best * (1 - 1e-12) || (!trial.exact() && work < 1e9)) << made.json();
      if (work == 0 && best > 0 && best < kNever) shares += floor / best, ++packable;
    }
    ASSERT_LE(trial.straight_floor(quantities), best) << made.json();
  }
  EXPECT_GT(packable, 80);
  EXPECT_GT(shares / packable, 0.8);
}

// Both pack exactly up to some size, and not the same one.
TEST(ProofOfParcels, NeitherItsFloorNorThePackersIsAboveTheOthersPacking) {
  for (std::uint64_t seed = 0; seed < scenario::case_count(100); ++seed) {
    SCOPED_TRACE(seed);
    scenario::Scenario made = one_large_order(seed);
    if (seed % 4 == 0) made.orders[0].lines[0].quantity += made.orders[0].lines[0].step() / 2;
    ParcelTrial trial(made);
    if (!trial.has_route()) continue;
    Random random(seed);
    std::vector<Quantity> quantities = some_of(made.orders[0], 5, random);
    quantities.back() = made.orders[0].lines.back().step() * random.below(seed % 2 == 0 ? 20 : 900);
    if (seed % 4 == 0) quantities[0] = made.orders[0].lines[0].quantity;
    const Real floor = trial.floor(quantities, 1e8);
    const auto [packers_floor, packers_total] = trial.packed(quantities);
    ASSERT_LE(floor, packers_total * (1 + 1e-12)) << made.json() << testing::PrintToString(quantities);
    ASSERT_TRUE(!trial.exact() || packers_floor <= floor * (1 + 1e-12))
        << made.json() << testing::PrintToString(quantities);
  }
}

}  // namespace
}  // namespace domsolve::proof

// solve() against brute force in whole numbers, at wide spreads and with the keys of every version.
//
// DOMSOLVE_CASES and DOMSOLVE_FIRST_SEED choose the batches of each test, for a long run or to repeat one case.
#include <gtest/gtest.h>

#include "domsolve/check/check.hpp"
#include "domsolve/check/proof.hpp"
#include "domsolve/solver/solve.hpp"
#include "support/batches.hpp"
#include "support/judge.hpp"
#include "support/random_batch.hpp"

namespace domsolve {
namespace {

using scenario::amount_of;
using scenario::Features;
using scenario::Scenario;
using Real = long double;

constexpr Real kWrittenDecimals = 1e-6L;
// Of the terms of a plan's own sum: a few dozen roundings of a double. What the plan does not use allows nothing.
constexpr Real kRounding = 1e-14L;
// What the exact solver may leave open, likewise.
constexpr Real kClosed = 1e-9L;

std::vector<scenario::Package> packages_of(const Batch& batch, const Plan& plan) {
  std::vector<scenario::Package> packages;
  for (const Shipment& shipment : plan.shipments) {
    const Range lines = batch.orders[shipment.order].lines;
    scenario::Package& package =
        packages.emplace_back(scenario::Package{static_cast<int>(shipment.order), static_cast<int>(shipment.store),
                                                shipment.day, std::vector<Quantity>(lines.size())});
    for (const auto& [line, quantity] : slice(plan.shipped_lines, shipment.lines)) {
      package.quantities[line - lines.begin] += quantity;
    }
    for (const Parcel& parcel : slice(plan.parcels, shipment.parcels)) {
      if (!batch.services[parcel.service].caps.empty())
        package.capped += scenario::one_parcel_by(static_cast<int>(parcel.service));
    }
  }
  return packages;
}

// The plan with one package sent on another day, as one with any that leaves its store for its order then.
std::vector<scenario::Package> with_day(std::vector<scenario::Package> plan, std::size_t index, int day) {
  scenario::Package moved = plan[index];
  plan.erase(plan.begin() + static_cast<std::ptrdiff_t>(index));
  moved.day = day;
  for (scenario::Package& other : plan) {
    if (other.order != moved.order || other.store != moved.store || other.day != day) continue;
    std::ranges::transform(other.quantities, moved.quantities, other.quantities.begin(), std::plus());
    other.capped += moved.capped;
    return plan;
  }
  plan.push_back(moved);
  return plan;
}

// A solved batch. Amounts are turned so that less is better.
class ExactTrial {
 public:
  ExactTrial(const Scenario& drawn, const scenario::BestPlans& truth, const Batch& batch, const SolveSettings& settings)
      : drawn_(drawn),
        truth_(truth),
        batch_(batch),
        settings_(settings),
        plan_(solve(batch, settings)),
        packages_(packages_of(batch, plan_)),
        score_(score_of(drawn, packages_, is_cost() && uses(Algorithm::paper))) {}

  void judge() const {
    EXPECT_EQ(check_plan(batch_, plan_), std::vector<std::string>{});
    ASSERT_TRUE(score_) << "the plan breaks a rule";
    const Real excess = turned(plan_.value()) - amount_of(score_->loss);
    EXPECT_LE(keeps_assigned_services() ? -excess : std::abs(excess), tolerance(*score_, kRounding))
        << "the objective is misstated, or a package is not in its best parcels";
    expect_true_bounds();
    if (!uses(Algorithm::paper) && !keeps_assigned_services()) expect_no_needless_wait();
    if (uses(Algorithm::automatic) && settings_.effort > 0 && !may_round_a_draw()) expect_proven_optimal();
  }

 private:
  void expect_true_bounds() const {
    if (is_cost()) {
      const Real greatest = fill_of(truth_.fullest());
      EXPECT_GE(plan_.metrics.fill_bound.value_or(-1), greatest * (1 - kRounding) - kWrittenDecimals)
          << "false fill_bound";
    }
    const std::optional<scenario::Score> best = optimum();
    if (!best) return;  // only overselling reaches this fill
    const Real most = amount_of(best->loss) + tolerance(*best, kRounding);
    EXPECT_LE(bound(), most) << "false bound";
    if (plan_.prices) {
      EXPECT_LE(turned(bound_from_prices(batch_, plan_, *plan_.prices).bound), most) << "false bound from prices";
    }
  }

  void expect_no_needless_wait() const {
    for (std::size_t index = 0; index < packages_.size(); ++index) {
      for (int day = 0; day < packages_[index].day; ++day) {
        const std::optional<scenario::Score> sooner = score_of(drawn_, with_day(packages_, index, day));
        EXPECT_FALSE(sooner && sooner->loss <= score_->loss) << "shipment " << index << " could leave on day " << day;
      }
    }
  }

  void expect_proven_optimal() const {
    if (is_cost()) {
      const Real fill = fill_of(*score_);
      EXPECT_GE(fill, fill_of(truth_.fullest()) * (1 - kRounding)) << "fill is not the greatest";
      EXPECT_LE(plan_.metrics.fill_bound.value_or(kInfinity), fill * (1 + kClosed) + kWrittenDecimals)
          << "fill is not proven";
    }
    const Real loss = amount_of(score_->loss);
    const Real allowed = settings_.gap * std::max(std::abs(loss), std::abs(bound())) + tolerance(*score_, kClosed);
    EXPECT_LE(loss, amount_of(optimum()->loss) + allowed) << "not optimal";
    // Fill is counted in at most 10^15 steps, so the proof may also cover a cheaper plan that is a few of them short.
    const std::optional<scenario::Score> nearly =
        truth_.best(is_cost() ? score_->fill - score_->fill / 100'000'000'000'000 : 0);
    EXPECT_LE(nearly ? std::min(loss, amount_of(nearly->loss)) : loss, bound() + allowed + kRounding * all_moved())
        << "not proven";
  }

  // The exact solver starts from this penalty, and takes off that of each line that stays.
  [[nodiscard]] Real all_moved() const {
    Real penalty = 0;
    for (const Line& line : batch_.lines) {
      if (line.assigned_store != kNone) penalty += batch_.orders[line.order].move_penalty * to_units(line.quantity);
    }
    return penalty;
  }

  // Of the plans that `bound` speaks of.
  [[nodiscard]] std::optional<scenario::Score> optimum() const {
    const std::optional<scenario::Score> best = truth_.best(is_cost() ? score_->fill : 0);
    const bool own_is_best = plan_.metrics.units_oversold == 0 && (!best || score_->loss < best->loss);
    return own_is_best ? score_ : best;
  }
  // The exact solver leaves out a kit that may be cut so finely that what it draws is rounded.
  [[nodiscard]] bool may_round_a_draw() const {
    return std::ranges::any_of(batch_.lines, [this](const Line& line) {
      return terms_of(batch_.orders[line.order], settings_.model).split == Split::units &&
             std::ranges::any_of(batch_.parts_of(line.item),
                                 [&line](const KitPart& part) { return line.step() * part.quantity % kUnit != 0; });
    });
  }
  [[nodiscard]] bool keeps_assigned_services() const {
    return uses(Algorithm::assigned) &&
           std::ranges::any_of(batch_.orders, [](const Order& order) { return order.assigned_service != kNone; });
  }
  [[nodiscard]] bool is_cost() const { return settings_.model.objective == Objective::cost; }
  [[nodiscard]] bool uses(Algorithm algorithm) const { return settings_.model.algorithm == algorithm; }
  [[nodiscard]] Real turned(double value) const { return is_cost() ? value : -value; }
  [[nodiscard]] Real bound() const { return plan_.metrics.bound ? turned(*plan_.metrics.bound) : kInfinity; }
  static Real tolerance(const scenario::Score& score, Real share) {
    return kWrittenDecimals + share * amount_of(score.turnover);
  }

  const Scenario& drawn_;
  const scenario::BestPlans& truth_;
  const Batch& batch_;
  SolveSettings settings_;
  Plan plan_;
  std::vector<scenario::Package> packages_;
  std::optional<scenario::Score> score_;
};

void run_exact_trials(Features features, std::uint64_t first = scenario::first_seed(),
                      std::uint64_t count = scenario::case_count(360)) {
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    features.hard_rules = seed / 18 % 4 != 0;
    const Scenario drawn = scenario::random_scenario(seed, features);
    RandomCase written{drawn.model, drawn.json()};
    const scenario::BestPlans truth(drawn);
    // The exact solver does not run at effort 0, so those bounds are the ones that large batches get.
    std::vector<std::pair<Algorithm, double>> runs{
        {Algorithm::automatic, 1}, {Algorithm::automatic, 0}, {Algorithm::greedy, 1}};
    if (features.version_2) runs.emplace_back(Algorithm::assigned, 1);
    if (features.version_3 != 0) runs.emplace_back(Algorithm::nearest, 1);
    if (!features.hard_rules && !features.version_2 && features.version_3 == 0) runs.emplace_back(Algorithm::paper, 1);
    for (const auto& [algorithm, effort] : runs) {
      written.model.algorithm = algorithm;
      const double gap = seed / 72 % 2 == 0 ? 0 : SolveSettings().gap;
      SCOPED_TRACE(written.command() + " --prices --effort " + std::to_string(effort) + " --gap " +
                   std::to_string(gap));
      try {
        const Batch batch = batch_from(written.json);
        const bool has_assignments =
            std::ranges::any_of(batch.lines, [](const Line& line) { return line.assigned_store != kNone; });
        if (algorithm == Algorithm::assigned && !has_assignments) continue;
        const SolveSettings settings{
            .model = written.model, .threads = 1, .effort = effort, .gap = gap, .prices = true};
        ExactTrial(drawn, truth, batch, settings).judge();
      } catch (const std::exception& error) {
        ADD_FAILURE() << error.what();
      }
    }
  }
}

TEST(InExactArithmetic, WideSpreads) { run_exact_trials({.wide = true}); }
TEST(InExactArithmetic, Version2) { run_exact_trials({.version_2 = true}); }
TEST(InExactArithmetic, Version2AtWideSpreads) { run_exact_trials({.wide = true, .version_2 = true}); }

// Two rounds of the models in three have the keys of version 2 as well.
void run_version_3_trials(unsigned keys, bool wide = false) {
  const std::uint64_t first = scenario::first_seed();
  for (std::uint64_t seed = first; seed < first + scenario::case_count(108); ++seed) {
    run_exact_trials({.wide = wide, .version_2 = seed / 18 % 3 != 0, .version_3 = keys}, seed, 1);
  }
}

TEST(InExactArithmetic, SoftLimits) { run_version_3_trials(scenario::kSoftLimits); }
TEST(InExactArithmetic, Kits) { run_version_3_trials(scenario::kKits); }
TEST(InExactArithmetic, KitsWithSoftLimits) { run_version_3_trials(scenario::kKits | scenario::kSoftLimits); }
TEST(InExactArithmetic, Cartons) { run_version_3_trials(scenario::kCartons); }
TEST(InExactArithmetic, Contracts) { run_version_3_trials(scenario::kContracts); }
TEST(InExactArithmetic, Caps) { run_version_3_trials(scenario::kCaps); }
TEST(InExactArithmetic, AllOfVersion3) { run_version_3_trials(scenario::kAllOfVersion3); }
TEST(InExactArithmetic, AllOfVersion3AtWideSpreads) { run_version_3_trials(scenario::kAllOfVersion3, true); }

// Too large for brute force, and for the exact solver to hide a fault in the prices or the search. Each plan is judged,
// and stands in for the optimum against every bound.
TEST(InExactArithmetic, LargerBatchesOfVersion3) {
  for (std::uint64_t seed = scenario::first_seed(); seed < scenario::first_seed() + scenario::case_count(12); ++seed) {
    const auto keys =
        static_cast<unsigned>(seed % 5 < 2 ? scenario::kAllOfVersion3 : 1 + seed % scenario::kAllOfVersion3);
    const Scenario drawn =
        scenario::random_scenario(seed, {.version_2 = seed % 7 < 4, .orders = 40, .version_3 = keys});
    SCOPED_TRACE((RandomCase{drawn.model, drawn.json()}.command()));
    const Batch batch = batch_from(drawn.json());
    const double sign = drawn.model.objective == Objective::cost ? 1 : -1;
    std::vector<std::pair<Plan, scenario::Score>> runs;
    for (const double effort : {0.0, 0.05}) {
      const Plan plan = solve(batch, {.model = drawn.model, .threads = 1, .effort = effort, .prices = true});
      const std::optional<scenario::Score> score = score_of(drawn, packages_of(batch, plan));
      ASSERT_TRUE(score) << "the plan breaks a rule";
      EXPECT_NEAR(sign * plan.value(), amount_of(score->loss), 1e-5) << "a package is not in its best parcels";
      runs.emplace_back(plan, score.value_or(scenario::Score{}));
    }
    for (const auto& [plan, own] : runs) {
      const double by_prices = bound_from_prices(batch, plan, plan.prices.value_or(PriceList{})).bound;
      for (const auto& [other, score] : runs) {
        EXPECT_GE(plan.metrics.fill_bound.value_or(kInfinity), sign > 0 ? other.metrics.fill - 1e-5 : 0)
            << "false fill_bound";
        if (sign > 0 && score.fill < own.fill) continue;
        EXPECT_LE(sign * plan.metrics.bound.value_or(sign * kInfinity), amount_of(score.loss) + 1e-5) << "false bound";
        EXPECT_LE(sign * by_prices, amount_of(score.loss) + 1e-5) << "false bound from prices";
      }
    }
  }
}

TEST(InExactArithmetic, AHugeMovePenaltyThatIsNotPaidLeavesTheBoundTrue) {
  run_exact_trials({.wide = true, .version_2 = true}, 2350, 1);
}
TEST(InExactArithmetic, ABoundJustBelowAHugeObjectiveIsNotRaisedToIt) {
  for (const std::uint64_t seed : {47108, 67409, 80427}) run_exact_trials({.wide = true}, seed, 1);
}
TEST(InExactArithmetic, ATraceOfFillIsNotGivenUpBesideAHugeOne) { run_exact_trials({.wide = true}, 574, 1); }
TEST(InExactArithmetic, FillTooFineToCountLeavesTheBoundTrue) { run_exact_trials({.wide = true}, 770, 1); }

}  // namespace
}  // namespace domsolve

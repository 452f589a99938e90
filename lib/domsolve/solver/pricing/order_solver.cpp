#include "domsolve/solver/pricing/order_solver.hpp"

#include <algorithm>
#include <utility>

#include "domsolve/solver/pricing/tuning.hpp"

namespace domsolve {
namespace {

using Demand = OrderProblem::Demand;
using Offer = OrderProblem::Offer;

bool may_split(const OrderProblem& problem) {
  return std::ranges::any_of(problem.demands, [](const Demand& demand) { return demand.steps > 1; });
}

}  // namespace

const OrderChoice& OrderSolver::solve(OrderProblem& problem, std::int64_t max_nodes) {
  work_ += 15 + 2 * std::int64_t{problem.offer_count()};
  if (problem.fill_first) {
    solve_fill_first(problem, max_nodes);
  } else {
    solve_priced(problem, max_nodes);
  }
  return choice_;
}

// A line that must be left out puts a sum into every plan's cost that may swamp the differences between them. So
// what does ship is then solved again on its own.
void OrderSolver::solve_fill_first(OrderProblem& problem, std::int64_t max_nodes) {
  double least_fill = kInfinity;
  for (const Demand& demand : problem.demands) {
    if (demand.skip > 0) least_fill = std::min(least_fill, demand.skip);
  }
  // Sums of fill can differ by less than the least of their terms.
  constexpr double kFinestShare = 1e-3;
  fill_price_ = std::min(1e100, problem.prohibitive_cost() / (kFinestShare * least_fill));
  for (Demand& demand : problem.demands) demand.skip *= fill_price_;
  solve_priced(problem, max_nodes);
  if (choice_.takes.empty() || problem.whole) return;

  missing_.clear();
  for (const Demand& demand : problem.demands) missing_.push_back(demand.skip > 0 ? demand.steps : 0);
  for (const OrderChoice::Take& take : choice_.takes) missing_[take.demand] -= take.steps;
  if (std::ranges::none_of(missing_, [](double steps) { return steps > 0; })) return;
  const OrderChoice first = choice_;
  const std::vector<Offer> offers(problem.offers.begin(), problem.offers.begin() + problem.offer_count());
  demands_ = problem.demands;
  for (std::uint32_t line = 0; line < demands_.size(); ++line) {
    Demand& demand = problem.demands[line];
    if (missing_[line] <= 0) continue;
    if (missing_[line] == demand.steps) {
      demand = {{demand.offers.end, demand.offers.end}, demand.steps, 0};
    } else if (problem.tables == nullptr) {
      demand.steps -= missing_[line];
      for (std::uint32_t offer = demand.offers.begin; offer < demand.offers.end; ++offer) {
        problem.offers[offer].most = std::min(problem.offers[offer].most, demand.steps);
      }
    }
  }
  solve_priced(problem, max_nodes);
  problem.demands = demands_;
  const auto fill_of = [this](const OrderChoice& choice) {
    long double fill = 0;
    for (const OrderChoice::Take& take : choice.takes) fill += take.steps * demands_[take.demand].skip;
    return fill;
  };
  if (fill_of(choice_) < fill_of(first)) {
    choice_.takes = first.takes;
    std::ranges::copy(offers, problem.offers.begin());
  }
  choice_.cost = first.cost;
  choice_.bound = first.bound;
}

void OrderSolver::solve_priced(OrderProblem& problem, std::int64_t max_nodes) {
  if (problem.offer_count() == 0) {
    choice_.takes.clear();
    choice_.cost = choice_.bound = problem.cost_of_nothing();
  } else if (problem.demands.size() == 1 && problem.demands[0].steps == 1 && problem.max_packages > 0) {
    solve_one_line(problem);
  } else if (problem.max_packages == 1 && problem.tables == nullptr &&
             std::ranges::none_of(problem.sources, &OrderProblem::Source::open)) {
    solve_one_package(problem);
  } else if (problem.whole) {
    solve_whole(problem, max_nodes);
  } else {
    solve_in_part(problem, max_nodes, kInfinity);
  }
}

// Makes skipping a step dearer than any complete plan.
void OrderSolver::solve_whole(OrderProblem& problem, std::int64_t max_nodes) {
  const double nothing = problem.cost_of_nothing();
  const double prohibitive = problem.prohibitive_cost();
  skips_.clear();
  for (Demand& demand : problem.demands) skips_.push_back(std::exchange(demand.skip, prohibitive));
  // Complete plans cost under half of `prohibitive`, and all others more.
  const double cutoff = std::min(nothing, prohibitive / 2);
  solve_in_part(problem, max_nodes, cutoff);
  for (std::size_t line = 0; line < skips_.size(); ++line) problem.demands[line].skip = skips_[line];
  if (choice_.cost < cutoff) return;
  choice_.takes.clear();
  choice_.cost = nothing;
  if (choice_.bound >= cutoff) choice_.bound = nothing;
}

// Finds the best plan if it costs less than `cutoff`. The quick methods solve a relaxation, which is usually enough.
void OrderSolver::solve_in_part(OrderProblem& problem, std::int64_t max_nodes, double cutoff) {
  const std::uint32_t lines = size32(problem.demands);
  const bool splits = may_split(problem);
  if (problem.tables != nullptr) {
    if (!splits && lines <= SubsetDp::kMaxTabledLines && solve_by_subsets(problem)) return;
    work_ += tally_.add(Method::packages, packages_.solve(problem, choice_));
    return;
  }
  const bool quick = max_nodes == kNoBranching && !splits;
  if (lines == 1 && problem.max_packages > 0) {
    solve_one_line(problem);
    if (!exceeds_an_offer(problem)) return;
  } else if (lines <= (quick ? kPricing.most_exact_lines : SubsetDp::kMaxLines)) {
    if (solve_by_subsets(problem) && !(splits && exceeds_an_offer(problem))) return;
  }
  if (splits) {
    choice_.takes.clear();
    choice_.cost = problem.cost_of_nothing();
  } else {
    const bool guesses = quick && MultiStart::suits(problem);
    if (guesses) work_ += tally_.add(Method::multi_start, starts_.improve_hints(problem));
    work_ += tally_.add(Method::swaps, swaps_.solve(problem, choice_, !guesses));
    // Local search cannot always open the right few sources for an order that may have no more.
    if (quick && (choice_.takes.size() == lines || problem.max_packages >= lines)) return;
  }
  if (choice_.cost >= cutoff) {
    choice_.takes.clear();
    choice_.cost = cutoff;
  }
  constexpr std::int64_t kFewNodes = 6;
  const double before = choice_.takes.size() == lines ? choice_.cost : -kInfinity;
  const std::int64_t work = 3 * search_.solve(problem, max_nodes == kNoBranching ? kFewNodes : max_nodes, choice_);
  work_ += tally_.add(Method::branching, work, std::max(0.0, before - choice_.cost));
}

// Returns whether its plan is within max_packages.
bool OrderSolver::solve_by_subsets(const OrderProblem& problem) {
  std::int64_t work = 0;
  const std::uint32_t packages = subsets_.solve(problem, choice_, work);
  work_ += tally_.add(Method::subsets, work);
  return packages <= problem.max_packages;
}

bool OrderSolver::exceeds_an_offer(const OrderProblem& problem) const {
  return std::ranges::any_of(
      choice_.takes, [&](const OrderChoice::Take& take) { return take.steps > problem.offers[take.offer].most; });
}

// Takes every offer to cover the whole line.
void OrderSolver::solve_one_line(const OrderProblem& problem) {
  const Demand& demand = problem.demands[0];
  tally_.add(Method::one_line, demand.offers.size());
  double least = kInfinity;
  std::uint32_t best = 0;
  for (std::uint32_t index = demand.offers.begin; index < demand.offers.end; ++index) {
    const Offer& offer = problem.offers[index];
    double cost = problem.sources[offer.source].package + offer.cost * demand.steps;
    if (problem.tables != nullptr) cost += problem.table_of(offer.source)[1];
    best = cost < least ? index : best;
    least = std::min(cost, least);
  }
  choice_.takes.clear();
  if (least <= demand.skip * demand.steps) choice_.takes.push_back({0, best, demand.steps});
  choice_.cost = choice_.bound = std::min(least, demand.skip * demand.steps);
}

void OrderSolver::solve_one_package(const OrderProblem& problem) {
  const auto ships = [&problem](const Offer& offer, const Demand& demand) {
    return problem.whole || offer.cost <= demand.skip;
  };
  const std::size_t count = problem.sources.size();
  by_source_.resize(count);
  for (std::size_t source = 0; source < count; ++source) by_source_[source] = problem.sources[source].package;
  for (const Demand& demand : problem.demands) {
    missing_.assign(count, demand.steps);
    for (const Offer& offer : problem.offers_of(demand)) {
      if (!ships(offer, demand)) continue;
      by_source_[offer.source] += offer.most * offer.cost;
      missing_[offer.source] -= offer.most;
    }
    const double skip = problem.whole ? kInfinity : demand.skip;
    for (std::size_t source = 0; source < count; ++source) {
      by_source_[source] += missing_[source] > 0 ? missing_[source] * skip : 0;
    }
  }
  work_ += tally_.add(Method::one_package, static_cast<std::int64_t>(count * problem.demands.size() / 2));
  const auto best = static_cast<std::uint32_t>(std::ranges::min_element(by_source_) - by_source_.begin());
  const double nothing = problem.cost_of_nothing();
  choice_.takes.clear();
  choice_.cost = choice_.bound = std::min(nothing, by_source_[best]);
  if (by_source_[best] >= nothing) return;
  for (std::uint32_t line = 0; line < problem.demands.size(); ++line) {
    const Demand& demand = problem.demands[line];
    for (std::uint32_t index = demand.offers.begin; index < demand.offers.end; ++index) {
      const Offer& offer = problem.offers[index];
      if (offer.source == best && ships(offer, demand)) choice_.takes.push_back({line, index, offer.most});
    }
  }
}

}  // namespace domsolve

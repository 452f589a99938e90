#include "domsolve/solver/pricing/order_solver.hpp"

#include <algorithm>

namespace domsolve {
namespace {

using Demand = OrderProblem::Demand;
using Offer = OrderProblem::Offer;

double cost_of_nothing(const OrderProblem& problem) {
  double cost = 0;
  for (const Demand& demand : problem.demands) cost += demand.steps * demand.skip;
  return cost;
}

bool has_open_store(const OrderProblem& problem) {
  return std::any_of(problem.stores.begin(), problem.stores.end(), [](const auto& store) { return store.open; });
}

}  // namespace

const OrderChoice& OrderSolver::solve(OrderProblem& problem, std::int64_t max_nodes) {
  work_ += 40 + 6 * std::int64_t{problem.offer_count()};
  if (problem.offer_count() == 0) {
    choice_.takes.clear();
    choice_.cost = choice_.bound = cost_of_nothing(problem);
  } else if (problem.max_packages == 1 && !has_open_store(problem)) {
    solve_one_package(problem);
  } else if (problem.whole) {
    solve_whole(problem, max_nodes);
  } else {
    solve_in_part(problem, max_nodes, cost_of_nothing(problem));
  }
  return choice_;
}

// Makes skipping a step dearer than shipping nothing, so that any plan that beats shipping nothing is complete.
void OrderSolver::solve_whole(OrderProblem& problem, std::int64_t max_nodes) {
  const double nothing = cost_of_nothing(problem);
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
  if (lines == 1 && problem.max_packages > 0) {
    solve_one_line(problem);
    if (!exceeds_an_offer(problem)) return;
  } else if (lines <= SubsetDp::kMaxLines) {
    work_ += 60 + (std::ssize(problem.stores) / 8 + 4) * (std::int64_t{1} << lines);
    if (subsets_.solve(problem, choice_) <= problem.max_packages && !exceeds_an_offer(problem)) return;
  }
  choice_.takes.clear();
  choice_.cost = cutoff;
  work_ += 4 * search_.solve(problem, max_nodes, choice_);
}

bool OrderSolver::exceeds_an_offer(const OrderProblem& problem) const {
  return std::any_of(choice_.takes.begin(), choice_.takes.end(),
                     [&](const OrderChoice::Take& take) { return take.steps > problem.offers[take.offer].most; });
}

void OrderSolver::solve_one_line(const OrderProblem& problem) {
  const Demand& demand = problem.demands[0];
  double least = kInfinity;
  std::uint32_t best = 0;
  for (std::uint32_t index = demand.offers.begin; index < demand.offers.end; ++index) {
    const Offer& offer = problem.offers[index];
    const double cost = problem.stores[offer.store].package + offer.cost * demand.steps;
    best = cost < least ? index : best;
    least = std::min(cost, least);
  }
  choice_.takes.clear();
  if (least <= demand.skip * demand.steps) choice_.takes.push_back({0, best, demand.steps});
  choice_.cost = choice_.bound = std::min(least, demand.skip * demand.steps);
}

void OrderSolver::solve_one_package(const OrderProblem& problem) {
  const auto ships = [&problem](const Offer& offer, const Demand& demand) {
    return problem.whole ? offer.most == demand.steps : offer.cost <= demand.skip;
  };
  // A whole order adds up its offers and counts its lines. Any other adds up savings over skipping.
  by_store_.resize(problem.stores.size());
  for (std::size_t store = 0; store < by_store_.size(); ++store) by_store_[store] = problem.stores[store].package;
  shipped_.assign(problem.stores.size(), 0);
  for (const Demand& demand : problem.demands) {
    const double skip = problem.whole ? 0 : demand.skip;
    for (const Offer& offer : problem.offers_of(demand)) {
      if (!ships(offer, demand)) continue;
      by_store_[offer.store] += offer.most * (offer.cost - skip);
      shipped_[offer.store] += 1;
    }
  }
  const double nothing = cost_of_nothing(problem);
  const double lines_needed = problem.whole ? static_cast<double>(problem.demands.size()) : 1;
  double least = problem.whole ? nothing : 0;
  std::uint32_t best = kNone;
  for (std::uint32_t store = 0; store < by_store_.size(); ++store) {
    if (shipped_[store] < lines_needed || by_store_[store] >= least) continue;
    least = by_store_[store];
    best = store;
  }
  choice_.takes.clear();
  double cost = best == kNone ? 0 : problem.stores[best].package;
  for (std::uint32_t line = 0; line < problem.demands.size(); ++line) {
    const Demand& demand = problem.demands[line];
    double missing = demand.steps;
    for (std::uint32_t index = demand.offers.begin; index < demand.offers.end; ++index) {
      const Offer& offer = problem.offers[index];
      if (offer.store != best || !ships(offer, demand)) continue;
      choice_.takes.push_back({line, index, offer.most});
      cost += offer.most * offer.cost;
      missing -= offer.most;
      break;
    }
    cost += missing * demand.skip;
  }
  choice_.cost = choice_.bound = cost;
}

}  // namespace domsolve

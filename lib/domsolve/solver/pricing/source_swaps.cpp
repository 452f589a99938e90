#include "domsolve/solver/pricing/source_swaps.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/solver/pricing/tuning.hpp"

namespace domsolve {

// Returns the cost of the plan.
double SourceSwaps::assign_lines(const OrderProblem& problem) {
  double cost = 0;
  for (const std::uint32_t source : open_) cost += problem.sources[source].package;
  for (std::size_t line = 0; line < nearest_.size(); ++line) {
    const OrderProblem::Demand& demand = problem.demands[line];
    Nearest nearest{demand.skip, demand.skip, kNone};
    for (std::uint32_t index = demand.offers.begin; index < demand.offers.end; ++index) {
      const double offer = problem.offers[index].cost + closed_[problem.offers[index].source];
      nearest.offer = offer < nearest.first ? index : nearest.offer;
      nearest.second = std::min(nearest.second, std::max(offer, nearest.first));
      nearest.first = std::min(nearest.first, offer);
    }
    nearest_[line] = nearest;
    cost += nearest.first;
  }
  return cost;
}

SourceSwaps::Move SourceSwaps::best_move(const OrderProblem& problem, double least_saving) {
  const std::size_t count = problem.sources.size();
  const bool swaps = count * open_.size() < kPricing.most_swaps;
  for (std::size_t source = 0; source < count; ++source) gain_[source] = -problem.sources[source].package;
  loss_.resize(open_.size());
  for (std::uint32_t position = 0; position < open_.size(); ++position) {
    position_[open_[position]] = position;
    loss_[position] = gain_[open_[position]];
  }
  // The last row takes what counts for no swap.
  extra_.assign(count * (swaps ? open_.size() + 1 : 1), 0);
  for (std::size_t line = 0; line < nearest_.size(); ++line) {
    const Nearest nearest = nearest_[line];
    const std::uint32_t source = nearest.offer == kNone ? kNone : problem.offers[nearest.offer].source;
    const bool may_lose = source != kNone && !problem.sources[source].open;
    if (may_lose) loss_[position_[source]] += nearest.second - nearest.first;
    double* const extra = extra_.data() + (may_lose && swaps ? count * position_[source] : extra_.size() - count);
    for (const OrderProblem::Offer& offer : problem.offers_of(problem.demands[line])) {
      gain_[offer.source] += nearest.first - std::min(nearest.first, offer.cost);
      extra[offer.source] += nearest.second - std::min(nearest.second, std::max(offer.cost, nearest.first));
    }
  }
  for (std::size_t source = 0; source < count; ++source)
    gain_[source] = closed_[source] > 0 ? gain_[source] : -kInfinity;

  Move best;
  const auto consider = [&](double saving, const Move& move) {
    if (saving <= least_saving) return;
    least_saving = saving;
    best = move;
  };
  if (std::ssize(open_) < problem.max_packages) {
    for (std::uint32_t source = 0; source < count; ++source) consider(gain_[source], {.add = source});
  }
  for (std::uint32_t position = 0; position < open_.size(); ++position) {
    consider(-loss_[position], {.drop = open_[position]});
    for (std::uint32_t source = 0; swaps && source < count; ++source) {
      consider(gain_[source] + (extra_[count * position + source] - loss_[position]), {source, open_[position]});
    }
  }
  return best;
}

std::int64_t SourceSwaps::solve(const OrderProblem& problem, OrderChoice& choice, bool may_move) {
  const std::uint32_t count = size32(problem.sources);
  closed_.resize(count);
  position_.resize(count);
  gain_.resize(count);
  nearest_.resize(problem.demands.size());
  open_.clear();
  for (std::uint32_t index = 0; index < count; ++index) {
    const OrderProblem::Source& source = problem.sources[index];
    const bool opens = source.hinted && !source.open && std::ssize(open_) < problem.max_packages;
    if (opens) open_.push_back(index);
    closed_[index] = opens || source.open ? 0 : kInfinity;
  }
  const auto apply = [this](const Move& move) {
    if (move.add != kNone) closed_[open_.emplace_back(move.add)] = 0;
    if (move.drop == kNone) return;
    std::erase(open_, move.drop);
    closed_[move.drop] = kInfinity;
  };

  // Each move takes a sweep of all offers, so an order with very many sources to open is left to branch and bound.
  constexpr int kMostMoves = 64;
  std::int64_t work = problem.offer_count();
  double cost = assign_lines(problem);
  for (int moves = 0; may_move && moves < kMostMoves; ++moves) {
    const Move move = best_move(problem, 1e-12 * std::abs(cost));
    work += 40 + 2 * std::int64_t{problem.offer_count()} + std::ssize(extra_);
    if (move.add == kNone && move.drop == kNone) break;
    apply(move);
    const double after = assign_lines(problem);
    if (after >= cost) {
      apply({move.drop, move.add});
      assign_lines(problem);
      break;
    }
    cost = after;
  }
  choice.takes.clear();
  for (std::uint32_t line = 0; line < nearest_.size(); ++line) {
    if (nearest_[line].offer != kNone) choice.takes.push_back({line, nearest_[line].offer, 1});
  }
  choice.cost = cost;
  choice.bound = -kInfinity;
  return work;
}

}  // namespace domsolve

#include "domsolve/solver/pricing/dual_ascent.hpp"

#include <algorithm>

namespace domsolve {

// Raises a line's value past its `reach` cheapest offers, or until stores without slack could ship all of it.
// Returns whether it may rise further.
bool DualAscent::raise(const OrderProblem& problem, const std::vector<StoreState>& states, std::uint32_t line,
                       std::uint32_t reach) {
  const OrderProblem::Demand& demand = problem.demands[line];
  const auto offers = problem.offers_of(demand);
  const double from = value_[line];
  double to = demand.skip;
  bool blocked = true;
  partial_.clear();
  std::size_t end = 0;
  for (; end < offers.size() && offers[end].cost < to; ++end) {
    const OrderProblem::Offer& offer = offers[end];
    if (states[offer.store] == StoreState::closed) continue;
    if (reach-- == 0) {
      to = offer.cost;
      blocked = false;
      break;
    }
    const double slack = states[offer.store] == StoreState::open ? 0 : std::max(0.0, slack_[offer.store]);
    const double tight_at = std::max(offer.cost, from) + (offer.most == 1 ? slack : slack / offer.most);
    if (offer.most < demand.steps) {
      partial_.emplace_back(tight_at, offer.most);
    } else {
      to = std::min(to, tight_at);
    }
  }
  if (partial_.size() > 1) {
    std::sort(partial_.begin(), partial_.end());
    double missing = demand.steps;
    for (const auto& [tight_at, steps] : partial_) {
      if (tight_at > to) break;
      if ((missing -= steps) > 0) continue;
      to = tight_at;
      blocked = true;
      break;
    }
  }
  for (const OrderProblem::Offer& offer : offers.first(end)) {
    slack_[offer.store] -= offer.most * std::max(0.0, to - std::max(offer.cost, from));
  }
  value_[line] = to;
  work_ += static_cast<std::int64_t>(end) + 2;
  return !blocked;
}

double DualAscent::run(const OrderProblem& problem, const std::vector<StoreState>& states) {
  const std::uint32_t lines = size32(problem.demands);
  value_.assign(lines, -kInfinity);
  slack_.resize(states.size());
  for (std::size_t store = 0; store < states.size(); ++store) slack_[store] = problem.stores[store].package;
  rising_.resize(lines);
  for (std::uint32_t line = 0; line < lines; ++line) rising_[line] = line;
  work_ = static_cast<std::int64_t>(states.size());

  // Lines rise by turns, so that those with few offers get the slack first. The reach grows by a share of itself,
  // which keeps a line with many offers from taking quadratic time.
  for (std::uint32_t reach = 1; !rising_.empty(); reach += 1 + reach / 2) {
    std::erase_if(rising_, [&](std::uint32_t line) { return !raise(problem, states, line, reach); });
  }

  double bound = 0;
  for (std::uint32_t line = 0; line < lines; ++line) bound += problem.demands[line].steps * value_[line];
  for (std::size_t store = 0; store < states.size(); ++store) {
    if (states[store] == StoreState::open) bound += slack_[store];
    if (states[store] == StoreState::undecided) bound += std::min(0.0, slack_[store]);
  }
  return bound;
}

}  // namespace domsolve

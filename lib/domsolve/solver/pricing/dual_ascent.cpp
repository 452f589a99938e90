#include "domsolve/solver/pricing/dual_ascent.hpp"

#include <algorithm>
#include <cmath>

namespace domsolve {

double dual_bound(const OrderProblem& problem, const std::vector<SourceState>& states, std::span<const double> values,
                  std::int64_t most_undecided, std::vector<double>& slack, std::vector<std::uint32_t>& counted) {
  slack.assign(states.size(), 0);
  double bound = 0;
  double size = 0;
  for (std::size_t line = 0; line < values.size(); ++line) {
    const OrderProblem::Demand& demand = problem.demands[line];
    bound += demand.steps * values[line];
    size += demand.steps * std::abs(values[line]);
    for (const OrderProblem::Offer& offer : problem.offers_of(demand)) {
      if (offer.cost >= values[line]) break;
      slack[offer.source] += offer.most * (values[line] - offer.cost);
    }
  }
  counted.clear();
  for (std::uint32_t source = 0; source < states.size(); ++source) {
    const double earned = slack[source];
    slack[source] = problem.sources[source].package - earned;
    if (states[source] == SourceState::closed) continue;
    size += earned;
    if (states[source] == SourceState::open) {
      bound += slack[source];
      size += problem.sources[source].package;
    } else if (slack[source] < 0) {
      counted.push_back(source);
    }
  }
  if (most_undecided != kUnlimited) {
    std::ranges::sort(counted, {}, [&slack](std::uint32_t source) { return std::pair(slack[source], source); });
    counted.resize(std::min(std::ssize(counted), most_undecided));
  }
  for (const std::uint32_t source : counted) bound += slack[source];
  return bound - 0x1p-52 * static_cast<double>(values.size() + counted.size() + 4) * size;
}

// Raises a line's value past its `reach` cheapest offers, or until sources without slack could ship all of it.
// Returns whether it may rise further.
bool DualAscent::raise(const OrderProblem& problem, const std::vector<SourceState>& states, std::uint32_t line,
                       double ceiling, std::uint32_t reach) {
  const OrderProblem::Demand& demand = problem.demands[line];
  const auto offers = problem.offers_of(demand);
  const double from = value_[line];
  double to = ceiling;
  bool blocked = true;
  partial_.clear();
  std::size_t end = 0;
  for (; end < offers.size() && offers[end].cost < to; ++end) {
    const OrderProblem::Offer& offer = offers[end];
    if (states[offer.source] == SourceState::closed) continue;
    if (reach-- == 0) {
      to = offer.cost;
      blocked = false;
      break;
    }
    const double slack = states[offer.source] == SourceState::open ? 0 : std::max(0.0, slack_[offer.source]);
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
    slack_[offer.source] -= offer.most * std::max(0.0, to - std::max(offer.cost, from));
  }
  value_[line] = to;
  work_ += static_cast<std::int64_t>(end) + 2;
  return !blocked;
}

double DualAscent::run(const OrderProblem& problem, const std::vector<SourceState>& states,
                       std::span<const double> ceilings) {
  const std::uint32_t lines = size32(problem.demands);
  value_.assign(lines, -kInfinity);
  slack_.resize(states.size());
  for (std::size_t source = 0; source < states.size(); ++source) slack_[source] = problem.sources[source].package;
  rising_.resize(lines);
  for (std::uint32_t line = 0; line < lines; ++line) rising_[line] = line;
  work_ = static_cast<std::int64_t>(states.size());

  // Lines rise by turns, so that those with few offers get the slack first. The reach grows by a share of itself,
  // which keeps a line with many offers from taking quadratic time.
  for (std::uint32_t reach = 1; !rising_.empty(); reach += 1 + reach / 2) {
    std::erase_if(rising_, [&](std::uint32_t line) { return !raise(problem, states, line, ceilings[line], reach); });
  }

  return dual_bound(problem, states, value_, kUnlimited, slack_, counted_);
}

}  // namespace domsolve

#include "domsolve/solver/pricing/source_search.hpp"

#include <algorithm>
#include <cmath>

namespace domsolve {
namespace {

using Demand = OrderProblem::Demand;
using Offer = OrderProblem::Offer;

constexpr double kTolerance = 1e-11;
constexpr std::uint8_t kChosen = 1;
constexpr std::uint8_t kUsed = 2;

bool cheaper(const Offer& a, const Offer& b) { return a.cost < b.cost || (a.cost == b.cost && a.source < b.source); }

}  // namespace

std::int64_t SourceSearch::solve(OrderProblem& problem, std::int64_t max_nodes, OrderChoice& choice) {
  problem_ = &problem;
  best_ = &choice;
  nodes_left_ = max_nodes;
  work_ = problem.offer_count();
  sort_offers(problem);
  set_ceilings();
  states_.clear();
  for (const OrderProblem::Source& source : problem.sources) {
    states_.push_back(source.open ? SourceState::open : SourceState::undecided);
  }
  decided_.clear();
  if (problem.max_packages >= std::ssize(states_)) open_sources_that_pay();
  choice.bound = kInfinity;
  explore(problem.max_packages, -kInfinity);
  choice.bound = std::min(choice.bound, choice.cost);
  for (std::size_t line = 0; line < all_offers_.size(); ++line) problem.demands[line].offers = all_offers_[line];
  return work_;
}

// Sets aside the offers that no best plan takes, since a package for the line alone is cheaper, and sorts the others.
void SourceSearch::sort_offers(OrderProblem& problem) {
  double most_packages = 0;
  for (const Demand& demand : problem.demands) most_packages += demand.steps;
  const bool may_add_package = static_cast<double>(problem.max_packages) >= most_packages;
  all_offers_.clear();
  auto take = best_->takes.begin();
  for (std::uint32_t line = 0; line < problem.demands.size(); ++line) {
    Demand& demand = problem.demands[line];
    all_offers_.push_back(demand.offers);
    const auto offers = std::span(problem.offers).subspan(demand.offers.begin, demand.offers.size());
    double most = demand.skip;
    if (may_add_package && demand.steps == 1) {
      for (const Offer& offer : offers) most = std::min(most, offer.cost + problem.sources[offer.source].package);
    }
    const bool taken = take != best_->takes.end() && take->demand == line;
    const std::uint32_t taken_source = taken ? problem.offers[take->offer].source : kNone;
    const auto end =
        std::partition(offers.begin(), offers.end(), [most](const Offer& offer) { return offer.cost <= most; });
    std::sort(offers.begin(), end, [](const Offer& a, const Offer& b) { return cheaper(a, b); });
    demand.offers.end = demand.offers.begin + static_cast<std::uint32_t>(end - offers.begin());
    work_ += 3 * std::int64_t{demand.offers.size()};
    if (!taken) continue;
    const auto moved = std::ranges::find(offers, taken_source, &Offer::source);
    take++->offer = demand.offers.begin + static_cast<std::uint32_t>(moved - offers.begin());
  }
}

// A step that costs more above its cheapest way than the best plan costs above all those is in no better plan. Values
// stop there, so the bounds' sums stay at the size of the plans that they compare, however dear skipping is.
void SourceSearch::set_ceilings() {
  ceilings_.clear();
  double room = best_->cost;
  for (const Demand& demand : problem_->demands) {
    const auto offers = problem_->offers_of(demand);
    room -= demand.steps * ceilings_.emplace_back(offers.empty() ? demand.skip : std::min(demand.skip, offers[0].cost));
  }
  room = 2 * std::max(room, 1e-9 * std::abs(best_->cost));
  for (std::size_t line = 0; line < ceilings_.size(); ++line) {
    ceilings_[line] = std::min(ceilings_[line] + room, problem_->demands[line].skip);
  }
}

// A source is worth opening in any plan if the lines that like it best save its package cost over their second choice.
void SourceSearch::open_sources_that_pay() {
  by_source_.assign(states_.size(), 0);
  for (const Demand& demand : problem_->demands) {
    const auto offers = problem_->offers_of(demand);
    if (offers.empty()) continue;
    const double second = offers.size() > 1 ? std::min(offers[1].cost, demand.skip) : demand.skip;
    by_source_[offers[0].source] += offers[0].most * std::max(0.0, second - offers[0].cost);
  }
  for (std::size_t source = 0; source < states_.size(); ++source) {
    if (by_source_[source] >= problem_->sources[source].package) states_[source] = SourceState::open;
  }
}

bool SourceSearch::settles(double bound) const { return bound >= best_->cost - kTolerance * std::abs(best_->cost); }

bool SourceSearch::is_tight(std::uint32_t source) const {
  return states_[source] == SourceState::open || (states_[source] == SourceState::undecided &&
                                                  ascent_.slack(source) <= 1e-7 * problem_->sources[source].package);
}

void SourceSearch::decide(std::uint32_t source, SourceState state) {
  states_[source] = state;
  decided_.push_back(source);
}

// Each turn of the loop tries one source open, then goes on with it closed.
void SourceSearch::explore(std::int64_t packages_left, double bound) {
  const std::size_t mark = decided_.size();
  while (true) {
    if (packages_left == 0) {
      choose_open_sources();
      ship_from_chosen();
      bound = kInfinity;
      break;
    }
    const double dual = ascent_.run(*problem_, states_, ceilings_);
    work_ += 2 * ascent_.work();
    bound = std::max(bound, dual);
    if (settles(bound)) break;
    Branch branch{bound, kNone};
    if (choose_tight_sources() <= packages_left) {
      ship_from_chosen();
      branch.source = least_paid_source();
    } else {
      branch = bound_by_package_limit(packages_left);
    }
    bound = std::max(bound, branch.bound);
    if (settles(bound) || branch.source == kNone || --nodes_left_ <= 0) break;

    for (std::uint32_t source = 0; source < states_.size(); ++source) {
      const bool too_dear = dual + ascent_.slack(source) > best_->cost;
      if (too_dear && states_[source] == SourceState::undecided && source != branch.source) {
        decide(source, SourceState::closed);
      }
    }
    decide(branch.source, SourceState::open);
    explore(packages_left - 1, bound);
    states_[branch.source] = SourceState::closed;
    if (nodes_left_ <= 0) break;
  }
  best_->bound = std::min(best_->bound, bound);
  for (; decided_.size() > mark; decided_.pop_back()) states_[decided_.back()] = SourceState::undecided;
}

void SourceSearch::choose_open_sources() {
  chosen_.resize(states_.size());
  for (std::size_t source = 0; source < states_.size(); ++source) {
    chosen_[source] = states_[source] == SourceState::open ? kChosen : 0;
  }
}

// Chooses few tight sources that between them ship every line at no more than its value: first for the lines that have
// no alternative. Returns how many of them are not open yet.
std::int64_t SourceSearch::choose_tight_sources() {
  choose_open_sources();
  std::int64_t added = 0;
  const auto serve = [&](std::span<const Offer> offers, double value, double missing) {
    for (const Offer& offer : offers) {
      if (missing <= 0 || offer.cost > value) break;
      if (chosen_[offer.source] != 0 || !is_tight(offer.source)) continue;
      chosen_[offer.source] = kChosen;
      missing -= offer.most;
      ++added;
    }
  };
  ranked_.clear();
  for (std::uint32_t line = 0; line < problem_->demands.size(); ++line) ranked_.push_back(line);
  for (const bool only_forced : {true, false}) {
    std::erase_if(ranked_, [&](std::uint32_t line) {
      const Demand& demand = problem_->demands[line];
      const double value = ascent_.value(line);
      double missing = demand.steps;
      int candidates = 0;
      for (const Offer& offer : problem_->offers_of(demand)) {
        if (offer.cost > value) break;
        if (chosen_[offer.source] != 0) {
          missing -= offer.most;
        } else if (is_tight(offer.source)) {
          ++candidates;
        }
      }
      if (missing <= 0) return true;
      if (only_forced && (candidates > 1 || value >= demand.skip)) return false;
      serve(problem_->offers_of(demand), value, missing);
      return true;
    });
  }
  return added;
}

// Ships each line from its cheapest chosen sources, into takes_ and marginal_, and keeps the plan if best.
void SourceSearch::ship_from_chosen() {
  takes_.clear();
  marginal_.resize(problem_->demands.size());
  double cost = 0;
  for (std::uint32_t line = 0; line < problem_->demands.size(); ++line) {
    const Demand& demand = problem_->demands[line];
    double missing = demand.steps;
    for (std::uint32_t index = demand.offers.begin; index < demand.offers.end && missing > 0; ++index) {
      const Offer& offer = problem_->offers[index];
      if (offer.cost > demand.skip) break;
      if (chosen_[offer.source] == 0) continue;
      const double steps = std::min(missing, offer.most);
      takes_.push_back({line, index, steps});
      cost += steps * offer.cost + (chosen_[offer.source] == kUsed ? 0 : problem_->sources[offer.source].package);
      chosen_[offer.source] = kUsed;
      marginal_[line] = offer.cost;
      missing -= steps;
    }
    if (missing > 0) {
      cost += missing * demand.skip;
      marginal_[line] = demand.skip;
    }
  }
  if (cost < best_->cost) {
    best_->cost = cost;
    best_->takes = takes_;
    set_ceilings();
  }
}

// The undecided source that most keeps takes_ from meeting the bound: its lines' values pay least of its package.
std::uint32_t SourceSearch::least_paid_source() {
  by_source_.resize(states_.size());
  for (std::uint32_t source = 0; source < states_.size(); ++source) {
    by_source_[source] = chosen_[source] == kUsed ? problem_->sources[source].package : -ascent_.slack(source);
  }
  for (const OrderChoice::Take& take : takes_) {
    const Offer& offer = problem_->offers[take.offer];
    by_source_[offer.source] -= take.steps * std::max(0.0, ascent_.value(take.demand) - offer.cost);
  }
  std::uint32_t worst = kNone;
  for (std::uint32_t source = 0; source < states_.size(); ++source) {
    if (states_[source] != SourceState::undecided) continue;
    if (worst == kNone || by_source_[source] > by_source_[worst]) worst = source;
  }
  return worst;
}

// Values each line at what it costs from the open sources alone. No set of further sources saves more than the sum of
// what each would save by itself, so the best few of those savings give a bound. Also tries those sources as a plan.
SourceSearch::Branch SourceSearch::bound_by_package_limit(std::int64_t packages_left) {
  choose_open_sources();
  ship_from_chosen();
  for (std::size_t line = 0; line < marginal_.size(); ++line)
    marginal_[line] = std::min(marginal_[line], ceilings_[line]);
  const double bound = dual_bound(*problem_, states_, marginal_, packages_left, by_source_, ranked_);
  work_ += problem_->offer_count();
  choose_open_sources();
  for (const std::uint32_t source : ranked_) chosen_[source] = kChosen;
  ship_from_chosen();
  return {bound, ranked_.empty() ? kNone : ranked_.front()};
}

}  // namespace domsolve

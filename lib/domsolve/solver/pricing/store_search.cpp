#include "domsolve/solver/pricing/store_search.hpp"

#include <algorithm>
#include <cmath>

namespace domsolve {
namespace {

using Demand = OrderProblem::Demand;
using Offer = OrderProblem::Offer;

constexpr double kTolerance = 1e-11;
constexpr std::uint8_t kChosen = 1;
constexpr std::uint8_t kUsed = 2;

bool cheaper(const Offer& a, const Offer& b) { return a.cost < b.cost || (a.cost == b.cost && a.store < b.store); }

}  // namespace

std::int64_t StoreSearch::solve(OrderProblem& problem, std::int64_t max_nodes, OrderChoice& choice) {
  problem_ = &problem;
  best_ = &choice;
  nodes_left_ = max_nodes;
  work_ = 3 * std::int64_t{problem.offer_count()};
  for (const Demand& demand : problem.demands) {
    std::sort(problem.offers.begin() + demand.offers.begin, problem.offers.begin() + demand.offers.end,
              [](const Offer& a, const Offer& b) { return cheaper(a, b); });
  }
  states_.clear();
  for (const OrderProblem::Source& store : problem.stores) {
    states_.push_back(store.open ? StoreState::open : StoreState::undecided);
  }
  decided_.clear();
  if (problem.max_packages >= std::ssize(states_)) open_stores_that_pay();
  choice.bound = kInfinity;
  explore(problem.max_packages, -kInfinity);
  choice.bound = std::min(choice.bound, choice.cost);
  return work_;
}

// A store is worth opening in any plan if the lines that like it best save its package cost over their second choice.
void StoreSearch::open_stores_that_pay() {
  by_store_.assign(states_.size(), 0);
  for (const Demand& demand : problem_->demands) {
    const auto offers = problem_->offers_of(demand);
    if (offers.empty()) continue;
    const double second = offers.size() > 1 ? std::min(offers[1].cost, demand.skip) : demand.skip;
    by_store_[offers[0].store] += offers[0].most * std::max(0.0, second - offers[0].cost);
  }
  for (std::size_t store = 0; store < states_.size(); ++store) {
    if (by_store_[store] >= problem_->stores[store].package) states_[store] = StoreState::open;
  }
}

bool StoreSearch::settles(double bound) const { return bound >= best_->cost - kTolerance * std::abs(best_->cost); }

bool StoreSearch::is_tight(std::uint32_t store) const {
  return states_[store] == StoreState::open ||
         (states_[store] == StoreState::undecided && ascent_.slack(store) <= 1e-7 * problem_->stores[store].package);
}

void StoreSearch::decide(std::uint32_t store, StoreState state) {
  states_[store] = state;
  decided_.push_back(store);
}

// Each turn of the loop tries one store open, then goes on with it closed.
void StoreSearch::explore(std::int64_t packages_left, double bound) {
  const std::size_t mark = decided_.size();
  while (true) {
    if (packages_left == 0) {
      choose_open_stores();
      ship_from_chosen();
      bound = kInfinity;
      break;
    }
    const double dual = ascent_.run(*problem_, states_);
    work_ += 2 * ascent_.work();
    bound = std::max(bound, dual);
    if (settles(bound)) break;
    Branch branch{bound, kNone};
    if (choose_tight_stores() <= packages_left) {
      ship_from_chosen();
      branch.store = least_paid_store();
    } else {
      branch = bound_by_package_limit(packages_left);
    }
    bound = std::max(bound, branch.bound);
    if (settles(bound) || branch.store == kNone || --nodes_left_ <= 0) break;

    for (std::uint32_t store = 0; store < states_.size(); ++store) {
      const bool too_dear = dual + ascent_.slack(store) > best_->cost;
      if (too_dear && states_[store] == StoreState::undecided && store != branch.store) {
        decide(store, StoreState::closed);
      }
    }
    decide(branch.store, StoreState::open);
    explore(packages_left - 1, bound);
    states_[branch.store] = StoreState::closed;
    if (nodes_left_ <= 0) break;
  }
  best_->bound = std::min(best_->bound, bound);
  for (; decided_.size() > mark; decided_.pop_back()) states_[decided_.back()] = StoreState::undecided;
}

void StoreSearch::choose_open_stores() {
  chosen_.resize(states_.size());
  for (std::size_t store = 0; store < states_.size(); ++store) {
    chosen_[store] = states_[store] == StoreState::open ? kChosen : 0;
  }
}

// Chooses few tight stores that between them ship every line at no more than its value: first for the lines that have
// no alternative. Returns how many of them are not open yet.
std::int64_t StoreSearch::choose_tight_stores() {
  choose_open_stores();
  std::int64_t added = 0;
  const auto serve = [&](std::span<const Offer> offers, double value, double missing) {
    for (const Offer& offer : offers) {
      if (missing <= 0 || offer.cost > value) break;
      if (chosen_[offer.store] != 0 || !is_tight(offer.store)) continue;
      chosen_[offer.store] = kChosen;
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
        if (chosen_[offer.store] != 0) {
          missing -= offer.most;
        } else if (is_tight(offer.store)) {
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

// Ships each line from its cheapest chosen stores, into takes_ and marginal_, and keeps the plan if best.
void StoreSearch::ship_from_chosen() {
  takes_.clear();
  marginal_.resize(problem_->demands.size());
  double cost = 0;
  for (std::uint32_t line = 0; line < problem_->demands.size(); ++line) {
    const Demand& demand = problem_->demands[line];
    double missing = demand.steps;
    for (std::uint32_t index = demand.offers.begin; index < demand.offers.end && missing > 0; ++index) {
      const Offer& offer = problem_->offers[index];
      if (offer.cost > demand.skip) break;
      if (chosen_[offer.store] == 0) continue;
      const double steps = std::min(missing, offer.most);
      takes_.push_back({line, index, steps});
      cost += steps * offer.cost + (chosen_[offer.store] == kUsed ? 0 : problem_->stores[offer.store].package);
      chosen_[offer.store] = kUsed;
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
  }
}

// The undecided store that most keeps takes_ from meeting the bound: its lines' values pay least of its package.
std::uint32_t StoreSearch::least_paid_store() {
  by_store_.resize(states_.size());
  for (std::uint32_t store = 0; store < states_.size(); ++store) {
    by_store_[store] = chosen_[store] == kUsed ? problem_->stores[store].package : -ascent_.slack(store);
  }
  for (const OrderChoice::Take& take : takes_) {
    const Offer& offer = problem_->offers[take.offer];
    by_store_[offer.store] -= take.steps * std::max(0.0, ascent_.value(take.demand) - offer.cost);
  }
  std::uint32_t worst = kNone;
  for (std::uint32_t store = 0; store < states_.size(); ++store) {
    if (states_[store] != StoreState::undecided) continue;
    if (worst == kNone || by_store_[store] > by_store_[worst]) worst = store;
  }
  return worst;
}

// Values each line at what it costs from the open stores alone. No set of further stores saves more than the sum of
// what each would save by itself, so the best few of those savings give a bound. Also tries those stores as a plan.
StoreSearch::Branch StoreSearch::bound_by_package_limit(std::int64_t packages_left) {
  choose_open_stores();
  ship_from_chosen();
  by_store_.resize(states_.size());
  for (std::size_t store = 0; store < states_.size(); ++store) by_store_[store] = problem_->stores[store].package;
  double bound = 0;
  for (std::size_t line = 0; line < marginal_.size(); ++line) {
    bound += problem_->demands[line].steps * marginal_[line];
    for (const Offer& offer : problem_->offers_of(problem_->demands[line])) {
      by_store_[offer.store] -= offer.most * std::max(0.0, marginal_[line] - offer.cost);
    }
  }
  work_ += problem_->offer_count();
  ranked_.clear();
  for (std::uint32_t store = 0; store < states_.size(); ++store) {
    if (states_[store] == StoreState::open) bound += by_store_[store];
    if (states_[store] == StoreState::undecided && by_store_[store] < 0) ranked_.push_back(store);
  }
  const auto best_end = ranked_.begin() + std::min<std::int64_t>(packages_left, std::ssize(ranked_));
  std::partial_sort(ranked_.begin(), best_end, ranked_.end(), [this](std::uint32_t a, std::uint32_t b) {
    return std::pair(by_store_[a], a) < std::pair(by_store_[b], b);
  });
  choose_open_stores();
  for (auto store = ranked_.begin(); store != best_end; ++store) {
    bound += by_store_[*store];
    chosen_[*store] = kChosen;
  }
  ship_from_chosen();
  return {bound, ranked_.empty() ? kNone : ranked_.front()};
}

}  // namespace domsolve

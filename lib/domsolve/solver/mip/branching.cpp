#include "domsolve/solver/mip/branching.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/solver/mip/tuning.hpp"

namespace domsolve {
namespace {

constexpr double kWholeTolerance = 1e-6;

}  // namespace

Brancher::Brancher(const IntegerProgram& program, Relaxation& relaxation, Domain& domain, Incumbent& incumbent,
                   Budget& budget)
    : relaxation_(relaxation),
      domain_(domain),
      incumbent_(incumbent),
      budget_(budget),
      records_(program.variables.size()) {}

void Brancher::record(const Branch& branch, Real gain) {
  if (branch.distance < kWholeTolerance) return;
  for (Record* record : {&records_[branch.change.variable][branch.up ? 1 : 0], &overall_[branch.up ? 1 : 0]}) {
    record->gain += static_cast<double>(std::max<Real>(gain, 0)) / branch.distance;
    ++record->count;
  }
}

double Brancher::expected_gain(const Branch& branch) const {
  const Record& own = records_[branch.change.variable][branch.up ? 1 : 0];
  const Record& record = own.count > 0 ? own : overall_[branch.up ? 1 : 0];
  return branch.distance * (record.count > 0 ? record.gain / record.count : 1);
}

std::array<Branch, 2> Brancher::around(std::uint32_t variable, double value, Real bound) const {
  const auto [lower, upper] = domain_[variable];
  const std::int64_t below = std::clamp(static_cast<std::int64_t>(std::floor(value)), lower, upper - 1);
  const double fraction = value - static_cast<double>(below);
  return {{{{variable, {lower, below}}, bound, fraction, false},
           {{variable, {below + 1, upper}}, bound, 1 - fraction, true}}};
}

// The LP failed, or its solution is whole only to its tolerance. Halving a variable still makes progress; the narrowest
// go first, which puts packages before quantities.
std::array<Branch, 2> Brancher::without_fraction(const std::vector<double>& point, Real bound) const {
  const auto rank = [&](std::uint32_t variable) {
    const auto [lower, upper] = domain_[variable];
    return std::tuple(lower == upper, upper - lower, -distance_to_whole(point[variable]), -point[variable]);
  };
  std::uint32_t chosen = 0;
  for (std::uint32_t variable = 1; variable < point.size(); ++variable) {
    if (rank(variable) < rank(chosen)) chosen = variable;
  }
  const double middle = static_cast<double>(domain_[chosen].lower + domain_[chosen].upper) / 2;
  std::array<Branch, 2> branches = around(chosen, middle, bound);
  for (Branch& branch : branches) branch.distance = 0;
  if (point[chosen] > middle) std::swap(branches[0], branches[1]);
  return branches;
}

// Trials must leave work for the nodes themselves, where solutions are found.
bool Brancher::may_try_out() const {
  return trial_work_ <=
         kBranching.trial_share * (budget_.spent - spent_before_) + kBranching.first_trials_share * budget_.left();
}

void Brancher::try_out(Branch& branch, const Basis& basis) {
  const double spent = budget_.spent;
  const std::size_t mark = domain_.mark();
  Real bound = kInfinity;
  if (domain_.narrow(branch.change) && domain_.propagate()) {
    bound = relaxation_.solve(domain_, kBranching.trial_iterations);
    if (relaxation_.optimal()) incumbent_.offer(relaxation_.values());
    relaxation_.restore(basis);
  }
  domain_.undo_to(mark);
  trial_work_ += budget_.spent - spent;
  record(branch, std::min(bound, incumbent_.value()) - branch.bound);
  branch.bound = std::max(branch.bound, bound);
  branch.distance = 0;  // recorded
}

std::array<Branch, 2> Brancher::choose(const std::vector<double>& point, const Basis& basis, Real bound) {
  struct Candidate {
    std::array<Branch, 2> branches;
    std::array<double, 2> gains;
  };
  // The product favours gains on both sides; the floor keeps one side's gain from counting for nothing.
  const double floor = 1e-6 * static_cast<double>(incumbent_.value() - bound);
  const auto score = [floor](const Candidate& c) { return std::max(c.gains[0], floor) * std::max(c.gains[1], floor); };
  std::vector<Candidate> candidates;
  for (std::uint32_t variable = 0; variable < point.size(); ++variable) {
    const auto [lower, upper] = domain_[variable];
    const double value = point[variable];
    if (value <= static_cast<double>(lower) || value >= static_cast<double>(upper) ||
        distance_to_whole(value) < kWholeTolerance)
      continue;
    const std::array<Branch, 2> branches = around(variable, value, bound);
    candidates.push_back({branches, {expected_gain(branches[0]), expected_gain(branches[1])}});
  }
  if (candidates.empty()) return without_fraction(point, bound);
  // Branching on a large quantity tends to move its fraction to another, so those go last.
  const auto is_wide = [this](const Candidate& candidate) {
    const auto [lower, upper] = domain_[candidate.branches[0].change.variable];
    return upper - lower > kBranching.wide_interval;
  };
  if (!std::ranges::all_of(candidates, is_wide)) std::erase_if(candidates, is_wide);
  std::ranges::stable_sort(candidates, {}, [&](const Candidate& candidate) { return -score(candidate); });
  Candidate* best = &candidates.front();
  int trials_left = kBranching.trials_without_gain;
  for (Candidate& candidate : candidates) {
    auto& [branches, gains] = candidate;
    const auto& [down, up] = records_[branches[0].change.variable];
    if (std::min(down.count, up.count) < kBranching.reliable_count && may_try_out()) {
      if (trials_left-- == 0 || budget_.exhausted()) break;
      for (const int side : {0, 1}) {
        try_out(branches[side], basis);
        if (incumbent_.rules_out(branches[side].bound)) return {branches[1 - side], branches[side]};
        gains[side] = static_cast<double>(branches[side].bound - bound);
      }
    }
    if (score(candidate) > score(*best)) {
      best = &candidate;
      trials_left = kBranching.trials_without_gain;
    }
  }
  if (best->gains[1] <= best->gains[0]) std::swap(best->branches[0], best->branches[1]);
  return best->branches;
}

}  // namespace domsolve

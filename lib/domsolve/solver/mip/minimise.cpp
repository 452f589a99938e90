#include "domsolve/solver/mip/minimise.hpp"

#include <algorithm>

#include "domsolve/solver/mip/cuts.hpp"
#include "domsolve/solver/mip/tree.hpp"
#include "domsolve/solver/mip/tuning.hpp"

namespace domsolve {
namespace {

constexpr double kPresolveWorkPerEntry = 100;

double fixed_share(const IntegerProgram& program, const Domain& domain) {
  double fixed = 0;
  for (std::uint32_t variable = 0; variable < program.variables.size(); ++variable)
    fixed += domain[variable].fixed() ? 1 : 0;
  return fixed / static_cast<double>(program.variables.size());
}

// Rules out the values that alone would cost more than `solution`, so that the LP never sees a lane that is dearer than
// the whole plan: beside it, the other costs would be lost. Returns whether it ruled out any.
bool rule_out_dear_values(const IntegerProgram& program, const Values& solution, Domain& domain) {
  constexpr Real kRoundUp = 1 + 1e-9L;
  Real room = 0;
  for (std::uint32_t variable = 0; variable < solution.size(); ++variable) {
    const double cost = program.variables[variable].cost;
    room += cost * Real(solution[variable] - (cost > 0 ? domain[variable].lower : domain[variable].upper));
  }
  const std::size_t mark = domain.mark();
  for (std::uint32_t variable = 0; variable < solution.size(); ++variable) {
    const double cost = program.variables[variable].cost;
    const auto [lower, upper] = domain[variable];
    if (std::abs(cost) * Real(upper - lower) <= kRoundUp * room) continue;
    const auto steps = static_cast<std::int64_t>(kRoundUp * room / std::abs(cost));
    domain.narrow({variable, cost > 0 ? Interval{lower, lower + steps} : Interval{upper - steps, upper}});
  }
  return domain.mark() != mark;
}

// Adds rounds of cuts while they pay, and narrows the variables' bounds by reduced costs. Returns the bound.
Real tighten_root(IntegerProgram& program, Relaxation& relaxation, Domain& domain, Incumbent& incumbent,
                  Budget& budget) {
  Real bound = program.least_objective();
  for (int round = 0, idle = 0;; ++round) {
    const Real lp_bound = relaxation.solve(domain);
    incumbent.offer(relaxation.values());
    idle = lp_bound - bound > kRoot.useful_cut_gain * (incumbent.value() - bound) ? 0 : idle + 1;
    bound = std::max(bound, lp_bound);
    if (incumbent.rules_out(bound) || budget.exhausted()) break;
    const std::size_t mark = domain.mark();
    incumbent.fix_by_reduced_costs(relaxation, lp_bound, domain, true);
    for (const auto& [variable, interval] : domain.changes_since(mark)) {
      program.variables[variable] = {interval.lower, interval.upper, program.variables[variable].cost};
    }
    if (!relaxation.optimal()) break;
    drop_slack_cuts(program, relaxation);
    if (idle == kRoot.idle_cut_rounds || round == kRoot.most_cut_rounds || fixed_share(program, domain) > 0.5) break;
    if (add_cuts(program, relaxation, budget) == 0) break;
  }
  return bound;
}

// For a program that does not fall apart as it stands.
Real minimise_connected(IntegerProgram& program, Values& solution, Real tolerance, Budget& budget) {
  if (budget.exhausted()) return program.least_objective();
  Incumbent incumbent(program, solution, tolerance);
  Real bound = 0;
  {
    Relaxation relaxation(program, budget);
    Domain narrowed(program, budget);
    bound = tighten_root(program, relaxation, narrowed, incumbent, budget);
    if (incumbent.rules_out(bound) || budget.exhausted()) {
      incumbent.set_aside(bound);
      return incumbent.bound();
    }
    if (fixed_share(program, narrowed) < kRoot.restart_share) {
      Domain domain(program, budget);
      search_tree(program, relaxation, domain, bound, incumbent, budget);
      return incumbent.bound();
    }
  }
  // So much is fixed that the rest is worth simplifying afresh; it may now fall apart.
  incumbent.set_aside(std::max(bound, minimise(program, solution, tolerance, budget)));
  return incumbent.bound();
}

}  // namespace

void share_budget(const std::vector<ProgramPart>& parts, Budget& budget,
                  const std::function<void(std::size_t)>& solve) {
  // Most parts need far less than an even share, so one may take several.
  constexpr double kLeastShare = 0.25;
  double size_left = 0;
  for (const ProgramPart& part : parts) size_left += part.program.size();
  const double limit = budget.limit;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    const double size = parts[index].program.size();
    budget.limit = budget.spent + (limit - budget.spent) * std::max(kLeastShare, size / size_left);
    solve(index);
    size_left -= size;
  }
  budget.limit = limit;
}

Real minimise(const IntegerProgram& program, Values& solution, Real tolerance, Budget& budget) {
  Domain domain(program, budget);
  domain.propagate_every_row();
  for (int round = 0; round < kRoot.presolve_rounds; ++round) {
    const bool fixed_any = fix_unopposed(program, domain, solution, false);
    if (!rule_out_dear_values(program, solution, domain) && !fixed_any) break;
    domain.propagate();
  }
  std::vector<ProgramPart> parts = independent_parts(program, domain);
  budget.spend(kPresolveWorkPerEntry * program.size());
  std::size_t variables_left = 0;
  for (const ProgramPart& part : parts) variables_left += part.origins.size();
  Real bound = 0;
  for (std::uint32_t variable = 0; variable < solution.size(); ++variable) {
    if (domain[variable].fixed()) bound += Real(solution[variable]) * program.variables[variable].cost;
  }
  share_budget(parts, budget, [&](std::size_t index) {
    ProgramPart& part = parts[index];
    Values values = part.take(solution);
    const Real allowed = tolerance * Real(part.origins.size()) / Real(variables_left);
    const Real part_bound = minimise_connected(part.program, values, allowed, budget);
    part.put(values, solution);
    bound += part_bound;
    tolerance -= std::clamp<Real>(part.program.objective(values) - part_bound, 0, allowed);
    variables_left -= part.origins.size();
  });
  return bound;
}

}  // namespace domsolve

#include "domsolve/solver/mip/fill.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/solver/mip/minimise.hpp"

namespace domsolve {
namespace {

// Fill is counted in whole points, so that its rows are exact like all others. The total stays below this, where
// doubles still count in ones.
constexpr Real kMostPoints = 1e15L;

// The share of a term that is only rounding: a priority such as 0.1 has more of it than a whole one.
Real noise_of(const Program::FillTerm& term) {
  return term.priority == std::floor(term.priority) ? 0x1p-60L : 0x1p-52L;
}

// The fill that the variables' bounds leave open, in points.
class Points {
 public:
  // The scale is the least power of ten that makes every open term whole, or else the greatest that fits.
  Points(const Program& program, const std::vector<Variable>& variables) {
    for (const Program::FillTerm& term : program.fill_terms) {
      const Variable& variable = variables[term.variable];
      (variable.lower < variable.upper ? most_open_ : fixed_) += term.fill() * Real(variable.upper);
      if (variable.lower < variable.upper) open_.push_back(term);
    }
    while (most_open_ * scale_ > kMostPoints) scale_ /= 10;
    while (!is_exact() && most_open_ * scale_ * 10 <= kMostPoints) scale_ *= 10;
  }

  [[nodiscard]] Real scale() const { return scale_; }
  [[nodiscard]] bool is_exact() const {
    return std::ranges::all_of(open_, [this](const Program::FillTerm& term) { return is_whole(term); });
  }
  // The most fill of a plan with that many points.
  [[nodiscard]] Real most_fill(Real points) const { return fixed_ + std::min(points / scale_, most_open_); }

  // Minimises minus the points. A term that is not whole is rounded up, so points never understate fill.
  [[nodiscard]] IntegerProgram program(IntegerProgram rules) const {
    for (Variable& variable : rules.variables) variable.cost = 0;
    for (const Program::FillTerm& term : open_) rules.variables[term.variable].cost = -static_cast<double>(of(term));
    return rules;
  }

  // The fewest points of a plan with as much fill as this one.
  [[nodiscard]] QuantitySum needed_to_reach(const Values& values) const {
    const bool exact = is_exact();
    Real points = 0;
    for (const Program::FillTerm& term : open_) {
      points += Real(values[term.variable]) * (exact ? of(term) : term.fill() * scale_ * (1 - 1e-15L));
    }
    return static_cast<QuantitySum>(points);
  }

 private:
  [[nodiscard]] bool is_whole(const Program::FillTerm& term) const {
    const Real points = term.fill() * scale_;
    return std::abs(points - std::round(points)) <= noise_of(term) * points;
  }
  [[nodiscard]] Real of(const Program::FillTerm& term) const {
    return is_whole(term) ? std::round(term.fill() * scale_) : std::ceil(term.fill() * scale_);
  }

  std::vector<Program::FillTerm> open_;
  Real fixed_ = 0;
  Real most_open_ = 0;
  Real scale_ = 1;
};

// Variables whose fill depends on no others: without rules, the lines of one item.
struct Group {
  std::vector<Term> points;
  QuantitySum most = 0;  // proven
};

Group group_of(const ProgramPart& part, Real bound) {
  Group group{.most = static_cast<QuantitySum>(std::floor(-bound))};
  for (std::size_t index = 0; index < part.origins.size(); ++index) {
    const auto points = static_cast<std::int64_t>(-part.program.variables[index].cost);
    if (points != 0) group.points.push_back({part.origins[index], points});
  }
  return group;
}

// Raises the points of `values`, unless they are known to be the greatest.
std::vector<Group> maximise_points(const IntegerProgram& points, Values& values, bool greatest, Budget& budget) {
  // Packages are free here. Opening those that no limit counts is what lets the program fall apart.
  Domain domain(points, budget);
  fix_unopposed(points, domain, values, true);
  const std::vector<ProgramPart> parts = independent_parts(points, domain);
  std::vector<Group> groups;
  share_budget(parts, budget, [&](std::size_t index) {
    const ProgramPart& part = parts[index];
    Values own = part.take(values);
    const bool settled = greatest || part.program.objective(own) == part.program.least_objective();
    groups.push_back(group_of(part, settled ? part.program.objective(own) : minimise(part.program, own, 0, budget)));
    part.put(own, values);
  });
  return groups;
}

// A plan of that many points falls short of the groups' total by some slack, so no group falls short by more.
void require_points(IntegerProgram& program, const std::vector<Group>& groups, QuantitySum points) {
  QuantitySum slack = -points;
  std::vector<Term> all;
  for (const Group& group : groups) {
    slack += group.most;
    all.insert(all.end(), group.points.begin(), group.points.end());
  }
  for (const Group& group : groups) {
    if (group.most > slack) program.add_row(group.points, group.most - slack, kUnlimited);
  }
  if (slack > 0 && groups.size() > 1) program.add_row(all, points, kUnlimited);
}

// The variables of `at_fill`, with those that count fill narrowed to what its rows and the groups' bounds imply.
std::vector<Variable> narrowed_variables(const Program& program, IntegerProgram at_fill,
                                         const std::vector<Group>& groups, Budget& budget) {
  for (const Group& group : groups) at_fill.add_row(group.points, -kUnlimited, group.most);
  Domain domain(at_fill, budget);
  domain.propagate_every_row();
  std::vector<Variable> variables = at_fill.variables;
  for (const Program::FillTerm& term : program.fill_terms) {
    variables[term.variable].lower = domain[term.variable].lower;
    variables[term.variable].upper = domain[term.variable].upper;
  }
  return variables;
}

}  // namespace

bool reaches_fill(const Program& program, const Values& values, const Values& other) {
  Real gain = 0;
  for (const Program::FillTerm& term : program.fill_terms) {
    const Real change = term.fill() * Real(values[term.variable] - other[term.variable]);
    gain += change + noise_of(term) * std::abs(change);
  }
  return gain >= 0;
}

FillStage maximise_fill(const Program& program, Values& solution, Real known_bound, Budget& budget) {
  IntegerProgram rules = program.integers;
  FillStage stage{.bound = known_bound};
  for (Points points(program, rules.variables);;) {
    // The known bound was a double, so it may have lost its last bit.
    const Real room = stage.bound * (1 + 0x1p-52L) - program.fill(solution);
    const bool greatest = points.is_exact() && room * points.scale() < 0.5L;
    Values values = solution;
    const std::vector<Group> groups = maximise_points(points.program(rules), values, greatest, budget);
    if (!reaches_fill(program, solution, values)) solution = program.tidied(values);

    Real most = 0;
    for (const Group& group : groups) most += Real(group.most);
    stage.bound = std::max(std::min(stage.bound, points.most_fill(most)), program.fill(solution));
    stage.at_fill = rules;
    require_points(stage.at_fill, groups, points.needed_to_reach(solution));
    if (points.is_exact() || budget.exhausted()) return stage;

    // A huge priority makes the points too coarse for the other lines. Once it is settled whether its line ships,
    // those are counted again without it.
    rules.variables = narrowed_variables(program, stage.at_fill, groups, budget);
    const Points finer(program, rules.variables);
    if (!finer.is_exact() && finer.scale() <= points.scale()) return stage;
    points = finer;
  }
}

}  // namespace domsolve

#include "domsolve/solver/mip/fill.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/solver/mip/minimise.hpp"

namespace domsolve {
namespace {

// Fill is counted in whole points, so that its rows are exact like all others. The total stays below this, where
// doubles still count in ones.
constexpr Real kMostPoints = 1e15L;

// Priorities such as 2.5 or 0.1 are whole in points, but for their binary rounding.
bool is_whole(Real points) { return std::abs(points - std::round(points)) <= 1e-15L * points; }

// Points for one unit of fill: the least power of ten that makes every term whole, or else the greatest that fits.
Real points_per_fill(const Program& program) {
  Real scale = 1;
  while (program.greatest_fill() * scale > kMostPoints) scale /= 10;
  const auto whole_at_scale = [&scale](const Program::FillTerm& term) { return is_whole(term.fill() * scale); };
  while (!std::ranges::all_of(program.fill_terms, whole_at_scale) &&
         program.greatest_fill() * scale * 10 <= kMostPoints) {
    scale *= 10;
  }
  return scale;
}

// Minimises minus the points. A term that is not whole is rounded up, so points never understate fill.
IntegerProgram points_program(const Program& program, Real scale) {
  IntegerProgram points = program.integers;
  for (Variable& variable : points.variables) variable.cost = 0;
  for (const Program::FillTerm& term : program.fill_terms) {
    const Real exact = term.fill() * scale;
    points.variables[term.variable].cost = -static_cast<double>(is_whole(exact) ? std::round(exact) : std::ceil(exact));
  }
  return points;
}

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

}  // namespace

FillStage maximise_fill(const Program& program, Values& solution, Real known_bound, Budget& budget) {
  const Real scale = points_per_fill(program);
  const IntegerProgram points = points_program(program, scale);
  const bool exact =
      std::ranges::all_of(program.fill_terms, [scale](const auto& term) { return is_whole(term.fill() * scale); });
  const Real fill_before = program.fill(solution);
  const bool greatest =
      reaches(fill_before, program.greatest_fill()) || (exact && known_bound * scale < fill_before * scale + 0.5L);

  // Packages are free here. Opening those that no limit counts is what lets the program fall apart.
  Values values = solution;
  Domain domain(points, budget);
  fix_unopposed(points, domain, values, true);
  const std::vector<ProgramPart> parts = independent_parts(points, domain);
  std::vector<Group> groups;
  Real most = 0;
  share_budget(parts, budget, [&](std::size_t index) {
    const ProgramPart& part = parts[index];
    Values own = part.take(values);
    const Real least = part.program.least_objective();
    const bool settled = greatest || part.program.objective(own) == least;
    groups.push_back(group_of(part, settled ? part.program.objective(own) : minimise(part.program, own, 0, budget)));
    part.put(own, values);
    most += Real(groups.back().most);
  });
  if (!reaches(fill_before, program.fill(values))) solution = program.tidied(values);

  FillStage stage{program.integers, std::min({most / scale, known_bound, program.greatest_fill()})};
  const Real fill = program.fill(solution);
  const Real required = exact ? -points.objective(solution) : std::floor(fill * scale * (1 - 1e-14L));
  require_points(stage.at_fill, groups, static_cast<QuantitySum>(required));
  stage.bound = std::max(stage.bound, fill);
  return stage;
}

}  // namespace domsolve

#include "domsolve/solver/mip/parts.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

namespace domsolve {
namespace {

// Which of a row's limits some values of the domain would break.
struct Sides {
  bool lower = false;
  bool upper = false;
};

Sides live_sides(const Row& row, const Domain& domain) {
  const auto [least, most] = domain.reach(row);
  return {row.has_lower() && least < row.lower, row.has_upper() && most > row.upper};
}

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parent_(count) { std::iota(parent_.begin(), parent_.end(), 0); }

  std::uint32_t root(std::uint32_t member) {
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }
  void join(std::uint32_t one, std::uint32_t other) { parent_[root(one)] = root(other); }

 private:
  std::vector<std::uint32_t> parent_;
};

// A row over the open variables alone.
struct OpenRow {
  std::vector<Term> terms;
  QuantitySum lower = -kUnlimited;
  QuantitySum upper = kUnlimited;
  bool cut = false;
};

// A term larger than the row can overshoot by is cut down to that: the same integer solutions, and a tighter LP.
OpenRow open_row(const IntegerProgram& program, const Row& row, const Domain& domain, Sides sides) {
  const auto [least, most] = domain.reach(row);
  const QuantitySum overshoot = sides.lower && sides.upper ? kUnlimited
                                : sides.upper              ? most - row.upper
                                                           : row.lower - least;
  OpenRow open{.cut = row.cut};
  QuantitySum moved = 0;  // to the limits
  for (const auto& [variable, coefficient] : program.terms_of(row)) {
    const Interval& interval = domain[variable];
    const auto kept =
        static_cast<std::int64_t>(interval.fixed() ? 0 : std::clamp<QuantitySum>(coefficient, -overshoot, overshoot));
    moved += QuantitySum{coefficient - kept} * ((coefficient > 0) == sides.upper ? interval.upper : interval.lower);
    if (kept != 0) open.terms.push_back({variable, kept});
  }
  if (sides.lower) open.lower = row.lower - moved;
  if (sides.upper) open.upper = row.upper - moved;
  return open;
}

std::vector<OpenRow> open_rows(const IntegerProgram& program, const Domain& domain) {
  std::vector<OpenRow> rows;
  for (const Row& row : program.rows) {
    const Sides sides = live_sides(row, domain);
    if (sides.lower || sides.upper) rows.push_back(open_row(program, row, domain, sides));
  }
  return rows;
}

}  // namespace

Values ProgramPart::take(const Values& whole) const {
  Values part;
  for (const std::uint32_t origin : origins) part.push_back(whole[origin]);
  return part;
}

void ProgramPart::put(const Values& part, Values& whole) const {
  for (std::size_t index = 0; index < origins.size(); ++index) whole[origins[index]] = part[index];
}

std::vector<ProgramPart> independent_parts(const IntegerProgram& program, const Domain& domain) {
  std::vector<OpenRow> rows = open_rows(program, domain);
  DisjointSets sets(program.variables.size());
  for (const OpenRow& row : rows) {
    if (row.cut) continue;
    for (const Term& term : row.terms) sets.join(term.variable, row.terms.front().variable);
  }
  std::vector<ProgramPart> parts;
  std::vector<std::uint32_t> part_of_root(program.variables.size(), kNone);
  std::vector<std::uint32_t> position(program.variables.size());
  for (std::uint32_t variable = 0; variable < program.variables.size(); ++variable) {
    if (domain[variable].fixed()) continue;
    std::uint32_t& index = part_of_root[sets.root(variable)];
    if (index == kNone) {
      index = size32(parts);
      parts.emplace_back();
    }
    position[variable] = size32(parts[index].origins);
    parts[index].origins.push_back(variable);
    parts[index].program.variables.push_back(
        {domain[variable].lower, domain[variable].upper, program.variables[variable].cost});
  }
  for (OpenRow& row : rows) {
    const std::uint32_t root = sets.root(row.terms.front().variable);
    if (std::ranges::any_of(row.terms, [&](const Term& term) { return sets.root(term.variable) != root; })) continue;
    for (Term& term : row.terms) term.variable = position[term.variable];
    parts[part_of_root[root]].program.add_row(row.terms, row.lower, row.upper, row.cut);
  }
  std::ranges::stable_sort(parts, {}, [](const ProgramPart& part) { return part.origins.size(); });
  return parts;
}

bool fix_unopposed(const IntegerProgram& program, Domain& domain, Values& solution, bool only_costless) {
  std::vector<Sides> sides;
  for (const Row& row : program.rows) sides.push_back(row.cut ? Sides{} : live_sides(row, domain));
  const std::size_t mark = domain.mark();
  for (std::uint32_t variable = 0; variable < program.variables.size(); ++variable) {
    const double cost = program.variables[variable].cost;
    if (domain[variable].fixed() || (only_costless && cost != 0)) continue;
    bool may_fall = cost >= 0;
    bool may_rise = cost <= 0;
    for (const auto& [row, coefficient] : domain.columns().of(variable)) {
      may_fall = may_fall && !(coefficient > 0 ? sides[row].lower : sides[row].upper);
      may_rise = may_rise && !(coefficient > 0 ? sides[row].upper : sides[row].lower);
    }
    if (!may_fall && !may_rise) continue;
    solution[variable] = may_fall ? domain[variable].lower : domain[variable].upper;
    domain.narrow({variable, {solution[variable], solution[variable]}});
  }
  return domain.mark() != mark;
}

}  // namespace domsolve

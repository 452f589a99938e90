#include "domsolve/solver/mip/program.hpp"

#include <algorithm>
#include <map>

#include "domsolve/solver/pricing/picks.hpp"

namespace domsolve {

std::optional<Values> Program::values_of(const Allocation& allocation) const {
  const Batch& batch = problem->batch;
  // The entry of each package in its order's tables.
  std::map<std::pair<OrderIndex, SourceIndex>, std::int64_t> contents;
  for (const Pick& pick : allocation) {
    const OrderIndex order = batch.lines[pick.line].order;
    if (problem->orders[order].parcels != Parcels::tabled) continue;
    std::int64_t entry = pick.quantity / problem->lines[pick.line].step;
    for (LineIndex line = batch.orders[order].lines.begin; line < pick.line; ++line) {
      entry *= static_cast<std::int64_t>(problem->lines[line].steps) + 1;
    }
    contents[{order, pick.source}] += entry;
  }

  Values values(integers.variables.size());
  for (std::size_t variable = 0; variable < values.size(); ++variable)
    values[variable] = integers.variables[variable].lower;
  auto draw = draws.begin();
  for (const Pick& pick : allocation) {
    const auto is_it = [&] {
      const Label& package = variable_labels[draw->package];
      return (package.contents == kNone || package.contents == contents[{package.order, package.source}]) &&
             (package.way == kNone || package.way == pick.way);
    };
    while (draw != draws.end() && (comes_before(draw->pick, pick) || (!comes_before(pick, draw->pick) && !is_it())))
      ++draw;
    if (draw == draws.end() || comes_before(pick, draw->pick)) return std::nullopt;
    values[draw->variable] += pick.quantity / draw->pick.quantity;
    values[draw->package] = 1;
    const bool whole_order = variable_labels[draw->shipped].line == kNone;
    values[draw->shipped] = whole_order ? 1 : values[draw->shipped] + pick.quantity / problem->lines[pick.line].step;
  }
  for (const auto& [variable, index] : steps) {
    const Row& row = integers.rows[index];
    QuantitySum beyond = -row.upper;
    std::int64_t grain = 1;
    for (const Term& term : integers.terms_of(row)) {
      beyond += QuantitySum{term.coefficient} * values[term.variable];
      if (term.variable == variable) grain = -term.coefficient;
    }
    values[variable] = static_cast<std::int64_t>(std::max<QuantitySum>(0, (beyond + grain - 1) / grain));
  }
  return values;
}

Allocation Program::allocation_of(Values values) const {
  Allocation allocation;
  for (const VariablePick& draw : draws) {
    const std::int64_t pieces = values[draw.variable];
    if (pieces == 0 || values[draw.package] == 0) continue;
    allocation.emplace_back(draw.pick).quantity *= pieces;
    // The first of a pool's rows with a package ships it all.
    if (draw.variable != draw.package) values[draw.variable] = 0;
  }
  return allocation;
}

Real Program::fill(const Values& values) const {
  Real sum = 0;
  for (const FillTerm& term : fill_terms) sum += term.fill() * Real(values[term.variable]);
  return sum;
}

Real Program::greatest_fill() const {
  Real sum = 0;
  for (const FillTerm& term : fill_terms) sum += term.fill() * Real(integers.variables[term.variable].upper);
  return sum;
}

}  // namespace domsolve

#include "domsolve/solver/mip/integer_program.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace domsolve {
namespace {

std::int64_t upper_limit_divided(QuantitySum limit, std::int64_t divisor) {
  if (limit >= kUnlimited) return kUnlimited;
  const QuantitySum quotient = limit / divisor - (limit % divisor < 0 ? 1 : 0);
  return static_cast<std::int64_t>(std::max<QuantitySum>(quotient, -kUnlimited));
}

}  // namespace

void IntegerProgram::add_row(std::span<const Term> row_terms, QuantitySum lower, QuantitySum upper, bool cut) {
  std::int64_t divisor = 0;
  for (const Term& term : row_terms) divisor = std::gcd(divisor, term.coefficient);
  divisor = std::max<std::int64_t>(divisor, 1);
  const std::uint32_t begin = size32(terms);
  for (const Term& term : row_terms) {
    if (term.coefficient != 0) terms.push_back({term.variable, term.coefficient / divisor});
  }
  rows.push_back(
      {{begin, size32(terms)}, -upper_limit_divided(-lower, divisor), upper_limit_divided(upper, divisor), cut});
}

bool IntegerProgram::allows(const Values& values) const {
  for (std::size_t index = 0; index < variables.size(); ++index) {
    if (values[index] < variables[index].lower || values[index] > variables[index].upper) return false;
  }
  return std::ranges::all_of(rows, [&](const Row& row) {
    QuantitySum sum = 0;
    for (const Term& term : terms_of(row)) sum += QuantitySum{term.coefficient} * values[term.variable];
    return (!row.has_lower() || sum >= row.lower) && (!row.has_upper() || sum <= row.upper);
  });
}

Real IntegerProgram::objective(const Values& values) const {
  Real sum = 0;
  for (std::size_t index = 0; index < variables.size(); ++index) sum += Real(values[index]) * variables[index].cost;
  return sum;
}

Real IntegerProgram::turnover(const Values& values) const {
  Real sum = 0;
  for (std::size_t index = 0; index < variables.size(); ++index)
    sum += std::abs(Real(values[index]) * variables[index].cost);
  return sum;
}

Real IntegerProgram::least_objective() const {
  Real sum = 0;
  for (const auto& [lower, upper, cost] : variables) sum += Real(cost < 0 ? upper : lower) * cost;
  return sum;
}

ColumnIndex::ColumnIndex(const IntegerProgram& program)
    : starts_(program.variables.size() + 1), entries_(program.terms.size()) {
  for (const Term& term : program.terms) ++starts_[term.variable];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (std::uint32_t row = size32(program.rows); row-- > 0;) {
    for (const Term& term : program.terms_of(program.rows[row])) {
      entries_[--starts_[term.variable]] = {row, term.coefficient};
    }
  }
}

}  // namespace domsolve

// A program to minimise over bounded integers. Rows have integer terms, so a solution is verified exactly.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "domsolve/model/types.hpp"

namespace domsolve {

using Values = std::vector<std::int64_t>;  // one for each variable
using Real = long double;                  // objective values and their bounds

inline double distance_to_whole(double value) { return std::abs(value - std::round(value)); }

struct Variable {
  std::int64_t lower = 0;
  std::int64_t upper = 1;
  double cost = 0;
};

struct Term {
  std::uint32_t variable = 0;
  std::int64_t coefficient = 0;
};

struct Row {
  Range terms;  // each variable once
  std::int64_t lower = -kUnlimited;
  std::int64_t upper = kUnlimited;
  bool cut = false;  // follows from the other rows, so it may be dropped

  [[nodiscard]] bool has_lower() const { return lower > -kUnlimited; }
  [[nodiscard]] bool has_upper() const { return upper < kUnlimited; }
};

struct IntegerProgram {
  std::vector<Variable> variables;
  std::vector<Row> rows;
  std::vector<Term> terms;

  // Divides the row by the common factor of its terms, and rounds its limits inwards. A limit of ±kUnlimited or beyond
  // is none.
  void add_row(std::span<const Term> row_terms, QuantitySum lower, QuantitySum upper, bool cut = false);

  [[nodiscard]] std::span<const Term> terms_of(const Row& row) const { return slice(terms, row.terms); }
  [[nodiscard]] bool allows(const Values& values) const;
  [[nodiscard]] Real objective(const Values& values) const;
  // The objective with every cost counted as positive: rounding errors are in proportion.
  [[nodiscard]] Real turnover(const Values& values) const;
  // The least objective within the variables' bounds alone.
  [[nodiscard]] Real least_objective() const;
  [[nodiscard]] double size() const { return static_cast<double>(variables.size() + rows.size() + terms.size()); }
};

// The terms of a program, variable by variable.
class ColumnIndex {
 public:
  struct Entry {
    std::uint32_t row = 0;
    std::int64_t coefficient = 0;
  };

  explicit ColumnIndex(const IntegerProgram& program);
  [[nodiscard]] std::span<const Entry> of(std::uint32_t variable) const {
    return slice(entries_, {starts_[variable], starts_[variable + 1]});
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<Entry> entries_;
};

}  // namespace domsolve

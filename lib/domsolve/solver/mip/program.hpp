// A batch, or part of one, as an integer program over its menus. docs/exact.md states it.
#pragma once

#include <optional>
#include <vector>

#include "domsolve/model/allocation.hpp"
#include "domsolve/solver/mip/integer_program.hpp"
#include "domsolve/solver/pricing/problem.hpp"

namespace domsolve {

// What a variable or a row stands for. Indices that do not apply are kNone.
struct Label {
  enum class Kind : std::uint8_t {
    // Variables.
    package,   // the source sends the order a package; where it goes by parcels, one of just these contents
    pieces,    // of the line, from the source
    shipped,   // pieces of the line in all; without a line, the whole order
    constant,  // always 1
    beyond,    // the load of a limit beyond one of its steps
    // Rows.
    demand,
    link,  // pieces need a package; or a source sends one package at most
    order_packages,
    limit,
  };

  Kind kind = Kind::package;
  OrderIndex order = kNone;
  LineIndex line = kNone;
  SourceIndex source = kNone;
  LimitIndex limit = kNone;
  std::uint32_t contents = kNone;  // an entry of the order's tables
  std::uint32_t way = kNone;       // of packing those contents, where there is a choice
  std::uint32_t step = kNone;      // of the limit
};

// Some orders, and what the others leave them.
struct Scope {
  std::vector<OrderIndex> orders;  // sorted
  Allocation options;              // all that they may use; the quantities say nothing
  IndexedVector<LimitIndex, std::int64_t> room;
};

// Minimises a Score's value. Nothing has to ship: with `cost`, the caller asks for a fill.
struct Program {
  // Each 1 of the variable ships this pick, or that of another draw with the same variable and line.
  struct VariablePick {
    Pick pick;
    std::uint32_t variable = 0;
    std::uint32_t package = 0;  // the variable of its package, which may be the same
    std::uint32_t shipped = 0;  // the variable that counts it
  };
  // Each 1 of the variable adds quantity × priority to the fill.
  struct FillTerm {
    std::uint32_t variable = 0;
    QuantitySum quantity = 0;
    double priority = 1;

    [[nodiscard]] Real fill() const { return Real(quantity) / kUnit * priority; }
  };

  const Problem* problem = nullptr;
  IntegerProgram integers;
  std::vector<Label> variable_labels;
  std::vector<Label> row_labels;
  std::vector<VariablePick> draws;  // sorted by their picks
  std::vector<FillTerm> fill_terms;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> steps;  // each `beyond` variable, and the row that sets it
  // The first order whose parcels or parts it knows only a floor of, or kNone. It is then a relaxation: its bounds
  // still hold.
  OrderIndex inexact_order = kNone;

  // The allocation must keep every rule. Nothing if it ships on a day that the menus leave out.
  [[nodiscard]] std::optional<Values> values_of(const Allocation& allocation) const;
  [[nodiscard]] Allocation allocation_of(Values values) const;
  // The same plan, without packages that hold nothing.
  [[nodiscard]] Values tidied(const Values& values) const { return values_of(allocation_of(values)).value_or(values); }
  [[nodiscard]] Real fill(const Values& values) const;
  // If each line got all that its stores could give it alone.
  [[nodiscard]] Real greatest_fill() const;
};

}  // namespace domsolve

// A batch as one integer program, with every business rule. docs/exact.md states it.
#pragma once

#include "domsolve/model/allocation.hpp"
#include "domsolve/model/batch.hpp"
#include "domsolve/solver/mip/integer_program.hpp"

namespace domsolve {

// What a variable or a row stands for. Indices that do not apply are kNone.
struct Label {
  enum class Kind : std::uint8_t {
    // Variables.
    package,  // the store sends the order a package
    pieces,   // of the line, from the store
    shipped,  // pieces of the line in all; without a line, the whole order
    // Rows.
    demand,
    link,  // pieces need a package
    order_packages,
    stock,
    store_packages,
    store_units,
  };

  Kind kind = Kind::package;
  OrderIndex order = kNone;
  LineIndex line = kNone;
  StoreIndex store = kNone;
  ItemIndex item = kNone;
};

// Minimises cost, or cost less revenue. Nothing has to ship: with `cost`, the caller asks for a fill.
struct Program {
  // Each 1 of the variable ships this pick, or that of another draw with the same variable and line.
  struct Draw {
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

  IntegerProgram integers;
  std::vector<Label> variable_labels;
  std::vector<Label> row_labels;
  std::vector<Draw> draws;  // by line, then stock
  std::vector<FillTerm> fill_terms;

  // The allocation must keep every rule.
  [[nodiscard]] Values values_of(const Allocation& allocation) const;
  [[nodiscard]] Allocation allocation_of(Values values) const;
  [[nodiscard]] Real fill(const Values& values) const;
  // If each line got all that its stores could give it alone.
  [[nodiscard]] Real greatest_fill() const;
};

enum class Form : std::uint8_t {
  plain,  // a variable for each line and row
  // Rows that cannot run out, and that cost a line the same, share a variable and a link row. With ample stock and flat
  // rates a long order is then a set-covering problem, whose LP is as tight and many times smaller.
  pooled,
};

// Throws InputError if the program would have more terms than 32 bits count.
Program build_program(const Batch& batch, const Model& model, Form form = Form::plain);

// At least the number of pairs of a line and a stock row that may serve it. Takes one pass over the lines.
std::uint64_t program_size(const Batch& batch);

}  // namespace domsolve

// What the solver's stages hand to each other: who draws how much on which stock.
#pragma once

#include <vector>

#include "domsolve/model/types.hpp"

namespace domsolve {

struct Pick {
  LineIndex line = 0;
  StockIndex stock = 0;
  Quantity quantity = 0;  // above 0
  Day day = 0;            // of leaving; `stock` is the row that holds on it

  friend bool operator==(const Pick&, const Pick&) = default;
};

// Sorted by line, then stock, then day; each such three once.
using Allocation = std::vector<Pick>;

// A solution of the configuration LP (the paper's LP D): for each order, a mix of complete plans for it.
struct FractionalPlan {
  // One plan for one order. It keeps the order's own terms, and leaves out the lines that it does not ship.
  struct Column {
    double share = 0;  // the paper's y
    Range picks;       // sorted like an Allocation; empty when nothing ships
  };

  std::vector<Range> orders;  // of `columns`, for each order of the batch. An order's shares sum to 1
  std::vector<Column> columns;
  std::vector<Pick> picks;
};

}  // namespace domsolve

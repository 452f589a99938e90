// What the solver's stages hand to each other: who draws how much on which stock.
#pragma once

#include <vector>

#include "domsolve/model/types.hpp"

namespace domsolve {

// So much from one row of stock, in the package of one source. The row is the one that holds on the source's day.
struct Draw {
  StockIndex stock = 0;
  SourceIndex source = 0;
  Quantity quantity = 0;  // above 0

  friend bool operator==(const Draw&, const Draw&) = default;
};

// A line's draw.
struct Pick : Draw {
  LineIndex line = 0;
  std::uint8_t way = 0;  // of Packer::ways; the same in all picks of a package

  friend bool operator==(const Pick&, const Pick&) = default;
};

// The parcels of a package by one service that has caps. A package whose `way` has none has an entry of 0 parcels.
struct CappedParcels {
  SourceIndex source = 0;
  std::uint32_t service = 0;
  std::uint32_t parcels = 0;
  std::uint8_t way = 0;

  friend bool operator==(const CappedParcels&, const CappedParcels&) = default;
};

// Sorted by line, then stock, then source; each such three once.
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

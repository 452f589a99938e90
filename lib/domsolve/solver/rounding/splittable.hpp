// The splittable assignment problem of Algorithm 2.2: a line is a number of equal pieces, which may go to different
// stores. A line of one piece is a job of the generalized assignment problem of Algorithm 2.1.
#pragma once

#include <span>
#include <vector>

#include "domsolve/model/allocation.hpp"

namespace domsolve {

struct PieceOption {
  StockIndex stock = kNone;  // kNone: not shipped
  double pieces = 0;         // in the fractional solution
  double package_cost = 0;
  double piece_cost = 0;
};

struct SplittableLine {
  LineIndex line = 0;
  Quantity piece = 0;
  std::int64_t pieces = 0;
  std::vector<PieceOption> options;  // their pieces sum to the line's
};

// Moves the whole part of each option from the line to `picks`.
void fix_whole_pieces(SplittableLine& line, Allocation& picks);

// For lines of one item: fixes the whole parts, and rounds the rest by Shmoys and Tardos. A piece goes unshipped only
// where no slot of a store is left for it. Appends to `picks`, in no order, and may name a line and row twice.
// Both leave the picks' sources to the caller.
void round_splittable(std::span<SplittableLine> lines, Allocation& picks);

}  // namespace domsolve

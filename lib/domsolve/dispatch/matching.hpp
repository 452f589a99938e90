// Finds each line of a batch in the export that it was imported from.
#pragma once

#include "domsolve/import/records/tables.hpp"
#include "domsolve/model/batch.hpp"

namespace domsolve {

struct LineOrigin {
  std::uint32_t row = kNone;  // of the table of orders
  double scale = 1;           // how many of the batch's units one of the row's own is
};
using LineOrigins = IndexedVector<LineIndex, LineOrigin>;

// Orders may come in any sequence. Throws InputError with the first difference in an order, its address, or a line's
// item or quantity. Where `tables` lack the items or the stock, the batch stands in for what `import` learnt from them.
LineOrigins match_lines(const Batch& batch, const Tables& tables, std::vector<std::string>& warnings);

}  // namespace domsolve

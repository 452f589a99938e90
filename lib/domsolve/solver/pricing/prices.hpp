// Lagrange multipliers on all that ties orders together. With these paid, each order is a problem of its own.
#pragma once

#include <vector>

#include "domsolve/solver/pricing/problem.hpp"

namespace domsolve {

// What one line pays, on top of the price of its units, to count against one row whole. A plan's prices
// list premiums under `surcharges` and `line_surcharges`.
struct Premium {
  LineIndex line = 0;
  StockIndex stock = 0;
  double amount = 0;
};

struct Prices {
  explicit Prices(const Problem& problem);

  // Sorted by row.
  [[nodiscard]] std::span<const Premium> premiums_of(const LineShape& shape, LineIndex line) const {
    const Range range = premium_ranges[line];
    return range.empty() ? std::span<const Premium>{} : slice(premiums[shape.item], range);
  }
  // What so much of a line pays to draw on a row, its parts included.
  [[nodiscard]] double of_draw(const Problem& problem, LineIndex line, StockIndex stock, Quantity quantity) const;
  // Of one unit, package or parcel, with no premium.
  [[nodiscard]] double of(const Problem& problem, LimitIndex limit) const {
    if (!problem.limits.is_stock(limit)) return capacity[limit - problem.limits.first_capacity()];
    const StockIndex row = Limits::stock_row(limit);
    return slot[problem.slots_of(problem.batch.stock[row].item, row).plain];
  }
  [[nodiscard]] double of_use(const Problem& problem, const CappedParcels& capped) const;
  // The limit as these prices see it: without its penalties, if they leave out all costs.
  [[nodiscard]] Limit limit(const Problem& problem, LimitIndex index) const {
    const Limit whole = problem.limits[index];
    return cost_weight == 0 ? Limit{whole.most, whole.counts} : whole;
  }
  // Call this once an item's premiums are listed. Sorts them, and adds up those of one line and row.
  void index_premiums(const Problem& problem, ItemIndex item);
  // Call this once the prices of capacities have changed.
  void sum_capacities(const Problem& problem);

  // What it costs to leave one unit of the line unshipped, its penalty aside.
  [[nodiscard]] double worth(const Problem& problem, const LineShape& line) const {
    return problem.is_cost() ? item_worth[line.item] * line.weight : line.weight + item_worth[line.item];
  }

  std::vector<double> slot;      // of a unit of stock; see RowSlots
  std::vector<double> capacity;  // by limit, from the first capacity: of a package, a unit or a parcel
  // The sums of the first two, if the batch has any capacity.
  IndexedVector<SourceIndex, double> package;
  IndexedVector<SourceIndex, double> unit;
  IndexedVector<ItemIndex, std::vector<Premium>> premiums;  // only for lines with a LineShape::size
  IndexedVector<LineIndex, Range> premium_ranges;
  double fill = 0;                            // of a unit of fill; 0 with `profit`
  IndexedVector<ItemIndex, double> shortage;  // of the item's ceiling, for each Problem::ceiling_weight
  // The price of fill less that. It starts higher for an item so dear to ship that the price of fill would not move it.
  IndexedVector<ItemIndex, double> item_worth;
  double cost_weight = 1;  // 0 leaves out all costs, to bound fill alone
};

}  // namespace domsolve

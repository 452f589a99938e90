#pragma once

#include <vector>

#include "domsolve/solver/pricing/problem.hpp"

namespace domsolve {

// What one line pays, on top of the price of its units, to ship whole from one row.
struct Surcharge {
  LineIndex line = 0;
  StockIndex stock = 0;
  double amount = 0;
};

// A price on every row that ties orders together. With these paid, each order is a problem of its own.
struct Prices {
  explicit Prices(const Problem& problem)
      : slot(problem.slot_count),
        package(problem.batch.stores.size()),
        handling(problem.batch.stores.size()),
        shortage(problem.items.size()),
        surcharges(problem.items.size()),
        surcharge_ranges(problem.lines.size()) {}

  // Sorted by row.
  [[nodiscard]] std::span<const Surcharge> surcharges_of(const LineShape& shape, LineIndex line) const {
    const Range range = surcharge_ranges[line];
    return range.empty() ? std::span<const Surcharge>{} : slice(surcharges[shape.item], range);
  }
  [[nodiscard]] double surcharge(const LineShape& shape, LineIndex line, StockIndex stock) const {
    return surcharge_at(surcharges_of(shape, line), stock);
  }
  [[nodiscard]] static double surcharge_at(std::span<const Surcharge> of_line, StockIndex stock) {
    double amount = 0;
    for (const Surcharge& surcharge : of_line) amount += surcharge.stock == stock ? surcharge.amount : 0;
    return amount;
  }
  // Call this once an item's surcharges are listed. Sorts them, and adds up those of one line and row.
  void index_surcharges(const Problem& problem, ItemIndex item);

  // What it costs to leave one unit of the line unshipped.
  [[nodiscard]] double worth(const Problem& problem, const LineShape& line) const {
    return problem.is_cost() ? (fill - shortage[line.item]) * line.weight : line.weight - shortage[line.item];
  }

  std::vector<double> slot;                        // of a unit of stock; see LineShape
  std::vector<double> package;                     // of a package, at a store with max_packages
  std::vector<double> handling;                    // of a unit, at a store with max_units
  std::vector<double> shortage;                    // of an item that is short across all stores; see ItemCeilings
  std::vector<std::vector<Surcharge>> surcharges;  // by item; only for lines with a LineShape::size
  std::vector<Range> surcharge_ranges;             // by line
  double fill = 0;                                 // of a unit of fill, with `cost`
  double cost_weight = 1;                          // 0 leaves out all costs, to bound fill alone
};

}  // namespace domsolve

// A batch under one model, with what the solver derives from it once.
#pragma once

#include <span>
#include <vector>

#include "domsolve/model/batch.hpp"

namespace domsolve {

// A stock row has a price for each size of line that ships whole, since a row of 3 holds only one line of 2. Each
// such pair of row and size is a slot. A row's plain slot serves lines that may be split, and lines of rare sizes.
// An item's slots lie size by size, so that those one line looks at are side by side.
struct RowSlots {
  std::size_t plain = 0;
  std::size_t stride = 0;

  [[nodiscard]] std::size_t of_size(std::size_t size) const { return plain + (size + 1) * stride; }
};

struct LineShape {
  Quantity step = 0;      // the line ships in pieces of this quantity; all of it, unless it may be split
  Quantity need = 0;      // what a row must hold to be of use: a step, or all that an unsplittable order wants of it
  double steps = 1;       // in the line
  double step_units = 0;  // `step` in units
  double weight = 0;      // what a shipped unit adds to fill (`cost`) or to revenue (`profit`)
  std::size_t slot_origin = 0;
  std::uint32_t size = kNone;  // of Problem::sizes_of; kNone if the line uses plain slots
  ItemIndex item = 0;

  [[nodiscard]] std::size_t slot(StockIndex stock) const { return slot_origin + stock; }
};

struct LineSize {
  Quantity quantity = 0;
  std::int64_t count = 0;  // of the item's lines
};

struct ItemShape {
  Range lines;         // of Problem::lines_by_item
  Range sizes;         // of Problem::sizes, by rising quantity
  Quantity loose = 0;  // all that is ordered through plain slots
  Quantity demand = 0;
  std::size_t first_slot = 0;
};

class Problem {
 public:
  static constexpr std::uint32_t kMaxSizes = 23;

  Problem(const Batch& of_batch, const Model& of_model);

  [[nodiscard]] bool is_cost() const { return model.objective == Objective::cost; }
  [[nodiscard]] std::span<const LineSize> sizes_of(ItemIndex item) const { return slice(sizes, items[item].sizes); }
  [[nodiscard]] std::span<const LineIndex> lines_of(ItemIndex item) const {
    return slice(lines_by_item, items[item].lines);
  }
  [[nodiscard]] RowSlots slots_of(ItemIndex item, StockIndex stock) const {
    const Range rows = batch.items[item].stock;
    return {items[item].first_slot + (stock - rows.begin), rows.size()};
  }
  // Sums of fill that are closer than this differ by rounding alone.
  [[nodiscard]] double fill_tolerance() const {
    return fill_grain > 0 ? std::min(fill_grain / 2, 1e-12 * total_weight) : 1e-12 * total_weight;
  }
  // What a unit of the line counts for in its item's shortage row.
  [[nodiscard]] double shortage_weight(LineIndex line) const { return is_cost() ? lines[line].weight : 1; }

  const Batch& batch;
  const Model model;
  std::vector<OrderTerms> terms;
  std::vector<LineShape> lines;
  std::vector<ItemShape> items;
  std::vector<LineIndex> lines_by_item;
  std::vector<LineSize> sizes;
  std::size_t slot_count = 0;
  bool has_capacities = false;        // some store limits its packages or units
  bool is_contended = false;          // some row or capacity may not suffice for all, so prices can matter
  double total_weight = 0;            // the fill or the revenue of shipping everything
  double fill_grain = 0;              // every plan's fill is a multiple of this; 0 if nothing is known
  double prohibitive_fill_price = 0;  // far above what a unit of fill can cost

 private:
  void shape_lines(OrderIndex index);
  void group_lines_by_item();
  std::vector<LineSize> common_sizes(ItemIndex item) const;
  void assign_slots(ItemIndex index);
  void measure_weights();
};

}  // namespace domsolve

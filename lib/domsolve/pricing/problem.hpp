// A batch under one model, with what the solver derives from it once.
#pragma once

#include <span>
#include <vector>

#include "domsolve/model/batch.hpp"

namespace domsolve {

// A stock row has a price for each size of line that ships whole, since a row of 3 holds only one line of 2. Each
// such pair of row and size is a slot. A row's slot 0 serves lines that may be split, and lines of rare sizes.
struct LineShape {
  Quantity step = 0;      // the line ships in pieces of this quantity; all of it, unless it may be split
  Quantity need = 0;      // what a row must hold to be of use: a step, or all that an unsplittable order wants of it
  double steps = 1;       // in the line
  double step_units = 0;  // `step` in units
  double weight = 0;      // what a shipped unit adds to fill (`cost`) or to revenue (`profit`)
  std::size_t slot_origin = 0;
  std::uint32_t slot_stride = 1;
  ItemIndex item = 0;

  [[nodiscard]] std::size_t slot(StockIndex stock) const { return slot_origin + std::size_t{stock} * slot_stride; }
};

struct LineSize {
  Quantity quantity = 0;
  std::int64_t count = 0;  // of the item's lines
};

struct ItemShape {
  Range lines;         // of Problem::lines_by_item
  Range sizes;         // of Problem::sizes, by rising quantity; size n has slot n + 1 of each row
  Quantity loose = 0;  // all that is ordered through slot 0
  Quantity demand = 0;
  std::size_t first_slot = 0;

  [[nodiscard]] std::uint32_t slots_per_row() const { return sizes.size() + 1; }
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
  // Slot 0 of a row.
  [[nodiscard]] std::size_t first_slot(StockIndex stock) const {
    const ItemIndex item = batch.stock[stock].item;
    return items[item].first_slot + std::size_t{stock - batch.items[item].stock.begin} * items[item].slots_per_row();
  }
  // The line's place in sizes_of(), or kNone if it pays the price of slot 0.
  [[nodiscard]] std::uint32_t size_of(LineIndex line) const {
    const ItemIndex item = lines[line].item;
    return static_cast<std::uint32_t>(lines[line].slot(batch.items[item].stock.begin) - items[item].first_slot) - 1;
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
  double total_weight = 0;            // the fill or the revenue of shipping everything
  double fill_grain = 0;              // every plan's fill is a multiple of this; 0 if nothing is known
  double prohibitive_fill_price = 0;  // far above what a unit of fill can cost

 private:
  void shape_lines(OrderIndex order);
  void group_lines_by_item();
  std::vector<LineSize> common_sizes(ItemIndex item) const;
  void assign_slots(ItemIndex item);
  void measure_weights();
};

}  // namespace domsolve

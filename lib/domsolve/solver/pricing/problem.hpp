// A batch under one model, with what the solver derives from it once.
#pragma once

#include <vector>

#include "domsolve/model/limits.hpp"
#include "domsolve/model/route.hpp"
#include "domsolve/model/route_floors.hpp"
#include "domsolve/solver/pricing/kept_tables.hpp"
#include "domsolve/solver/pricing/method_counts.hpp"

namespace domsolve {

// Quantity times priority, in thousandths. It is kept apart from money, and exact where priorities are whole,
// halves, quarters and the like.
using Fill = long double;

// Greater fill is better, then lesser value. With `cost` the value is cost plus penalty. With `profit` it is that less
// revenue, and fill is 0.
struct Score {
  Fill fill = 0;
  double value = 0;
};

// A stock row has a price for each size of line that ships whole, since a row of 3 holds only one line of 2. Each
// such pair of row and size is a slot. A row's plain slot serves parts of lines, and lines of rare sizes.
// An item's slots lie size by size, so that those one line looks at are side by side.
struct RowSlots {
  std::size_t plain = 0;
  std::size_t stride = 0;

  [[nodiscard]] std::size_t of_size(std::size_t size) const { return plain + (size + 1) * stride; }
};

struct LineShape {
  Quantity step = 0;      // the line ships in pieces of this quantity; all of it, unless it may be split
  double steps = 1;       // in the line
  double step_units = 0;  // `step` in units
  double weight = 0;      // what a shipped unit adds to fill (`cost`) or to revenue (`profit`)
  std::size_t slot_base = 0;
  std::uint32_t size = kNone;  // of Problem::sizes_of; kNone if the line uses plain slots
  ItemIndex item = 0;

  // For all of the line.
  [[nodiscard]] std::size_t slot(StockIndex stock) const { return slot_base + stock; }
  [[nodiscard]] Quantity quantity() const { return step * static_cast<std::int64_t>(steps); }
};

// Whether so much of a kit takes whole thousandths of the part, so that nothing is rounded.
inline bool draws_exactly(const KitPart& part, Quantity kits) { return QuantitySum{kits} * part.quantity % kUnit == 0; }
// What each step of a kit's line takes of the part at least, however many ship together.
inline Quantity least_drawn(const KitPart& part, const LineShape& line) {
  if (line.steps == 1) return part.drawn_by(line.step);
  return static_cast<Quantity>(std::min<QuantitySum>(QuantitySum{line.step} * part.quantity / kUnit, kUnlimited));
}

// How an order's menu prices its parcels.
enum class Parcels : std::uint8_t {
  none,
  tabled,  // exactly, for every package that it could have
  linear,  // by LineFloors
};

struct OrderShape {
  Range lines;
  std::int64_t max_packages = kUnlimited;
  Split split = Split::lines;
  bool whole = false;
  Parcels parcels = Parcels::none;
  bool keeps_tables = false;
};

struct LineSize {
  Quantity quantity = 0;
  std::int64_t count = 0;  // of the item's lines
};

struct ItemShape {
  Range lines;         // of Problem::lines_by_item
  Range sizes;         // of Problem::sizes, by rising quantity
  Range rows;          // of stock
  Quantity loose = 0;  // all that may ship through plain slots, as the parts of kits do
  Quantity demand = 0;
  bool is_part = false;  // of a kit that is ordered
  std::size_t first_slot = 0;
};

// A stock row as the Screen scans it: small, with no less stock and no more cost than the row has.
struct RowFloor {
  std::uint32_t store = 0;
  float available = 0;
  float unit_cost = 0;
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
    const Range rows = items[item].rows;
    return {items[item].first_slot + (stock - rows.begin), rows.size()};
  }
  // What a unit of the line counts for in its item's ceiling.
  [[nodiscard]] double ceiling_weight(LineIndex line) const { return is_cost() ? lines[line].weight : 1; }
  // Of leaving one unit unshipped.
  [[nodiscard]] double forfeit(LineIndex line) const {
    return has_forfeits ? unshipped_penalty(batch, batch.lines[line]) : 0;
  }

  // Fills that are closer to this one differ from it by rounding alone.
  [[nodiscard]] Fill fill_slack(Fill fill) const { return fill_is_exact ? 0 : 1e-15L * fill; }
  [[nodiscard]] bool reaches(Fill fill, Fill other) const { return fill >= other - fill_slack(other); }
  [[nodiscard]] bool is_better(const Score& a, const Score& b) const;

  const Batch& batch;
  const Model model;
  const Limits limits;
  IndexedVector<OrderIndex, OrderShape> orders;
  IndexedVector<LineIndex, LineShape> lines;
  IndexedVector<ItemIndex, ItemShape> items;
  std::vector<LineIndex> lines_by_item;
  std::vector<LineSize> sizes;
  // Only where screening pays.
  std::optional<RouteFloors> floors;
  std::vector<RowFloor> row_floors;
  std::size_t slot_count = 0;
  std::uint32_t most_rows = 0;   // of one item
  std::uint32_t most_parts = 0;  // of one kit
  std::uint32_t cap_count = 0;   // of all services
  double option_count = 0;       // about the ways to ship a line, or a package of parcels, in all menus
  bool has_forfeits = false;
  bool is_contended = false;       // some limit may not suffice for all, so prices can matter
  bool fill_is_exact = false;      // no sum of fill is rounded
  Fill fill_grain = 0;             // every plan's fill is a multiple of this; 0 if nothing is known
  mutable KeptTables kept_tables;  // only with services
  mutable MethodLog methods;

 private:
  struct Survey;

  Survey shape_orders(Range run);
  void group_lines_by_item();
  void add_demand_for_parts();
  void choose_kept_tables();
  void prepare_screening();
  [[nodiscard]] std::vector<LineSize> common_sizes(ItemIndex item) const;
  Survey assign_slots(Range run);
};

}  // namespace domsolve

// The rows of the LP that tie orders together, each with its multiplier: the batch's limits, cuts on its stock, the
// ceilings of short items, and fill.
#pragma once

#include <vector>

#include "domsolve/solver/lp/ceilings.hpp"
#include "domsolve/solver/lp/cuts.hpp"
#include "domsolve/solver/pricing/prices.hpp"

namespace domsolve {

struct Multiplier {
  double price = 0;
  // Running means of the row's excess load, and of its square.
  float mean = 0;
  float square = 0;
};

struct CutRow {
  StockIndex stock = 0;
  Cut cut;
  Multiplier multiplier;
  Few<std::uint32_t, 2> premiums;  // for each named line, its place in Prices::premiums
};

// All that a stage may change and take back.
struct Multipliers {
  IndexedVector<LimitIndex, Multiplier> limits;
  IndexedVector<ItemIndex, std::vector<CutRow>> cuts;  // sorted by row
  IndexedVector<ItemIndex, Multiplier> shortage;
  Multiplier fill;
  // What a unit of fill is worth in an item where the price of fill is too low to ship it.
  IndexedVector<ItemIndex, double> least_worth;
};

struct Rows : Multipliers {
  // Unless `tightened`, this is the paper's LP: no cuts, and no rows for short items.
  Rows(const Problem& of_problem, const Ceilings& of_ceilings, bool is_tightened);

  // Sets all multipliers and publishes them.
  void restore(Multipliers&& saved);
  // A copy, made in parallel.
  [[nodiscard]] Multipliers save() const;

  [[nodiscard]] bool has_shortage_row(ItemIndex item) const {
    // Kits would not pay its price.
    return tightened && ceilings.items[item].is_short && !problem.items[item].is_part;
  }
  [[nodiscard]] double full_worth(ItemIndex item) const { return std::max(fill.price, least_worth[item]); }

  // Sets it as near to that as is of use.
  void set_price(LimitIndex limit, double price) {
    const Limit row = prices.limit(problem, limit);
    limits[limit].price = std::clamp(price, row.least_price(), row.highest_price());
  }
  // Call this when an item's cuts have changed.
  void list_premiums(ItemIndex item);

  // Turn the multipliers into what lines pay.
  void publish_row(ItemIndex item, StockIndex stock) {
    const RowSlots slots = problem.slots_of(item, stock);
    const double price = limits[Limits::of_stock(stock)].price;
    double* slot = prices.slot.data() + slots.plain;
    for (std::uint32_t size = 0; size <= problem.items[item].sizes.size(); ++size) slot[size * slots.stride] = price;
  }
  void publish_cuts(ItemIndex item);
  void publish_worth(ItemIndex item);
  void publish_item(ItemIndex item);
  void publish_capacities();
  void publish_all();

  const Problem& problem;
  const Ceilings& ceilings;
  const bool tightened;
  Prices prices;
};

}  // namespace domsolve

// The rows of the LP that tie orders together, each with its multiplier.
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

struct CutRow {  // NOLINT(bugprone-exception-escape): as for Cut
  StockIndex stock = 0;
  Cut cut;
  Multiplier multiplier;
  boost::container::small_vector<std::uint32_t, 4> surcharges;  // for each named line, its place in Prices::surcharges
};

struct Rows {
  // Unless `tightened`, this is the paper's LP: no cuts, and no rows for short items.
  Rows(const Problem& of_problem, const std::vector<ItemCeiling>& of_ceilings, bool is_tightened);

  // Takes back the multipliers and cuts of a copy.
  void restore(Rows&& copy);

  [[nodiscard]] bool has_shortage_row(ItemIndex item) const { return tightened && ceilings[item].is_short; }
  // Call this when an item's cuts have changed.
  void list_surcharges(ItemIndex item);
  // Turn the multipliers into what lines pay.
  void publish_item(ItemIndex item);
  void publish_store(StoreIndex store);
  void publish_all();

  const Problem& problem;
  const std::vector<ItemCeiling>& ceilings;
  const bool tightened;
  std::vector<Multiplier> stock;
  std::vector<std::vector<CutRow>> cuts;  // by item
  std::vector<Multiplier> shortage;       // by item
  std::vector<Multiplier> packages;       // by store
  std::vector<Multiplier> handling;       // by store
  Multiplier fill;
  Prices prices;
};

}  // namespace domsolve

// Stock for made-up orders: first what one complete plan needs, then spare units on top.
#pragma once

#include <vector>

#include "domsolve/generate/generate.hpp"
#include "domsolve/generate/network.hpp"

namespace domsolve {

// Whole units of a line, from a store on a day. It names no stock row, so it outlasts changes to them.
struct Placement {
  Placement(LineIndex of_line, StoreIndex from, Quantity whole_units)
      : line(of_line), store(from), units(static_cast<std::uint32_t>(whole_units / kUnit)) {}

  [[nodiscard]] Quantity quantity() const { return units * kUnit; }
  [[nodiscard]] StockIndex stock(const Batch& batch) const {
    return batch.find_stock(store, batch.lines[line].item, day);
  }

  LineIndex line;
  StoreIndex store;
  std::uint32_t units;
  Day day = 0;
};

// By line, then store. All that one store sends for one order leaves on one day.
using PlantedPlan = std::vector<Placement>;

// Fills Batch::stock and each item's range of it. Returns the plan, which keeps every rule of the orders; with a cover
// below 1 it leaves lines out. Spare stock comes in multiples of each item's `case_sizes`.
PlantedPlan lay_out_stock(Batch& batch, const Network& network, const std::vector<std::uint32_t>& case_sizes,
                          const GenerateSettings& settings, Random& random);

// To a batch whose stock is all there on day 0.
void add_stock(Batch& batch, std::vector<StockRow> rows);

// Sets each item's range of Batch::stock, which must be sorted.
void index_stock(Batch& batch);

// The most packages that each store sends on one day.
std::vector<std::int64_t> busiest_days(const Batch& batch, const PlantedPlan& plan);

}  // namespace domsolve

// Whether all the lines of an order could ship together, where each might on its own.
#pragma once

#include <map>
#include <vector>

#include "domsolve/reasons/serving_stores.hpp"

namespace domsolve {

// Exact for one package. For more the question is NP-hard, so sets of sources are searched with a bounded amount of
// work and filled first-fit, and an order that outlasts the work is taken to fit.
class OrderFit {
 public:
  OrderFit(const Batch& batch, const Supply& supply, ServingStores& serving);

  // For an order of which the plan ships nothing.
  bool fits(const Order& order, const OrderTerms& terms, Level level);

 private:
  bool fits_by_adding_sources(std::int64_t packages);
  // The first line that finds no place at the chosen sources, or at any; kNone if all do.
  LineIndex first_misfit(bool any_source);
  bool place(const Line& line, bool any_source);
  Quantity take(const Line& line, const Holding& holding, Days days, Quantity wanted);

  const Batch& batch_;
  const Supply& supply_;
  ServingStores& serving_;
  Level level_ = Level::stocked;
  bool cut_lines_ = false;
  std::int64_t work_left_ = 0;
  std::vector<LineIndex> lines_;  // by item, then largest first
  std::vector<SourceIndex> chosen_;
  std::map<std::pair<StoreIndex, ItemIndex>, Quantity> taken_;  // by the trial packing, kits' parts included
  IndexedVector<SourceIndex, Quantity> units_taken_;
  std::vector<SourceIndex> touched_;
};

}  // namespace domsolve

// Whether all the lines of an order could ship together, where each might on its own.
#pragma once

#include <vector>

#include "domsolve/check/supply.hpp"

namespace domsolve {

// Exact for one package. For more the question is NP-hard, so sets of stores are searched with a bounded amount of
// work and filled first-fit, and an order that outlasts the work is taken to fit.
class OrderFit {
 public:
  OrderFit(const Batch& batch, const Supply& supply, Reach& reach);

  // For an order of which the plan ships nothing.
  bool fits(const Order& order, const OrderTerms& terms, Level level);

 private:
  // What the trial packing has taken from one store.
  struct Taken {
    Quantity units = 0;
    ItemIndex item = kNone;
    Quantity of_item = 0;
    bool chosen = false;
  };

  bool fits_by_adding_stores(std::int64_t packages);
  // The first line that finds no place at the chosen stores, or at any store; kNone if all do.
  LineIndex first_misfit(bool any_store);
  bool place(const Line& line, bool any_store);
  Quantity take(const Line& line, StockIndex row, Quantity wanted);

  const Batch& batch_;
  const Supply& supply_;
  Reach& reach_;
  Level level_ = Level::stocked;
  bool cut_lines_ = false;
  std::int64_t work_left_ = 0;
  std::vector<LineIndex> lines_;  // by item, then largest first
  std::vector<StoreIndex> chosen_;
  std::vector<Taken> taken_;
  std::vector<StoreIndex> touched_;
};

}  // namespace domsolve

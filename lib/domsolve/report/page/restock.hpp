// The stock that it would pay most to add.
#pragma once

#include <vector>

#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"
#include "domsolve/report/valuation.hpp"

namespace domsolve {

struct Restock {
  ItemIndex item = 0;
  StoreIndex store = kNone;  // kNone: orders went without the item, so any store would do
  double worth = 0;          // of one more unit
  double units = 0;          // that would be used at that worth; 0 where a price does not say
};

// Items that ran out, by the sales lost, and then stock at a given store, by its worth; at most `most` of each.
// The worth is the plan's price. Where the prices are not money it is an estimate: what packages of one line would save
// by coming from a store that ran out of their item, or by joining another package of their order.
std::vector<Restock> advise_restock(const Batch& batch, const Plan& plan, const Usage& usage, const Valuation& worth,
                                    std::size_t most);

}  // namespace domsolve

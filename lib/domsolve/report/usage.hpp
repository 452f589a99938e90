// What a plan leaves of each stock row and of each store's capacity.
#pragma once

#include <vector>

#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"
#include "domsolve/model/route.hpp"

namespace domsolve {

struct Usage {
  struct Load {
    std::int64_t packages = 0;
    QuantitySum quantity = 0;
    double cost = 0;
  };

  Usage(const Batch& batch, const Plan& plan);

  std::vector<Quantity> left;  // by stock row; 0 where oversold
  std::vector<Load> loads;     // by store
};

// The cost of one unit of an item by a route from a store, also where the store holds none.
double unit_cost_from(const Batch& batch, const Route& route, StoreIndex store, ItemIndex item);

// What one more unit of each stock row is worth by the plan's prices; all 0 for a plan without any.
std::vector<double> stock_worth(const Batch& batch, const Plan& plan);

}  // namespace domsolve

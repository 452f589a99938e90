// The rules that keep a store from an order, in words.
#pragma once

#include <vector>

#include "domsolve/model/route.hpp"
#include "domsolve/report/explanation.hpp"

namespace domsolve {

// For a route that find_route refused.
Obstacle refusal_obstacle(const Batch& batch, const Order& order, StoreIndex store, const Route& route);
// For a filter that does not admit the store. `owner` is "the order" or "line 2".
Obstacle filter_obstacle(const StoreFilter& filter, StoreIndex store, const std::string& owner);

// The order's route from each store, were no store closed, barred, too far or too slow.
std::vector<Route> routes_without_rules(const Batch& batch, const Order& order);

}  // namespace domsolve

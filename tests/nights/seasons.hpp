// Small seasons whose right figures can be worked out on paper.
#pragma once

#include <nlohmann/json.hpp>

#include "support/batches.hpp"

namespace domsolve::nights {

using nlohmann::json;

// A package costs 5 from A, and `from_b` from B.
inline json order_of(const std::string& lines, double from_b = 9) {
  return {{"lines", json::parse(lines)},
          {"lanes", {{{"store", "A"}, {"package_cost", 5}}, {{"store", "B"}, {"package_cost", from_b}}}}};
}
inline const std::string kOneX = R"([{"item": "x", "quantity": 1}])";

inline json two_stores(const std::string& inventory) {
  return {{"version", 3},
          {"stores", {{{"id", "A"}}, {{"id", "B"}}}},
          {"inventory", json::parse(inventory)},
          {"orders", json::array()}};
}

// So many copies of the order on each night from `first` to `last`.
inline void add_orders(json& batch, json order, int first, int last, int copies) {
  for (int night = first; night <= last; ++night) {
    for (int copy = 0; copy < copies; ++copy) {
      order["id"] = "o" + std::to_string(batch["orders"].size());
      order["placed"] = night;
      batch["orders"].push_back(order);
    }
  }
}

// Tonight's order would save 1 by taking A's only unit, and tomorrow's then pays 4 more.
inline json season_worth_waiting_for() {
  json season =
      two_stores(R"([{"store": "A", "item": "x", "quantity": 1}, {"store": "B", "item": "x", "quantity": 99}])");
  add_orders(season, order_of(kOneX), -20, -1, 2);
  add_orders(season, order_of(kOneX, 6), 0, 0, 1);
  add_orders(season, order_of(kOneX), 1, 1, 1);
  return season;
}

}  // namespace domsolve::nights

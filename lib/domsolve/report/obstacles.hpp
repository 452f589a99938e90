// What keeps a store from shipping some lines of one order, with the rest of the plan left as it is.
#pragma once

#include <map>
#include <span>
#include <unordered_map>

#include "domsolve/report/explanation.hpp"
#include "domsolve/report/usage.hpp"

namespace domsolve {

// Some lines of the order, to be sent together.
struct Wish {
  Wish(const Batch& batch, std::span<const ShippedLine> lines, bool replaces_own_packages);

  std::map<ItemIndex, Quantity> items;  // two lines of one item draw on one stock
  std::vector<LineIndex> filtered;      // the lines with stores of their own
  QuantitySum quantity = 0;
  bool replaces;  // the order's present packages give back their stock and capacity
};

class ObstacleFinder {
 public:
  ObstacleFinder(const Batch& batch, const Plan& plan, OrderIndex order);

  // The store's distance and its cost for the wish; no obstacles yet.
  [[nodiscard]] Alternative quote(StoreIndex store, const Wish& wish) const;
  // Empty where the store could send it all.
  [[nodiscard]] std::vector<Obstacle> obstacles(StoreIndex store, const Wish& wish) const;

  [[nodiscard]] bool ships_already(StoreIndex store) const { return own_quantity_[store] > 0; }
  [[nodiscard]] Quantity left(StockIndex stock) const { return usage_.left[stock]; }

 private:
  // The orders that got a stock row.
  struct Claims {
    std::vector<Obstacle::Taker> others;  // largest first
    Quantity own = 0;
  };

  void collect_claims();
  [[nodiscard]] std::optional<Obstacle> rule_against(StoreIndex store, const Wish& wish) const;
  void add_stock_obstacles(StoreIndex store, const Wish& wish, std::vector<Obstacle>& found) const;
  [[nodiscard]] Obstacle too_little(StockIndex stock, Quantity wanted) const;
  [[nodiscard]] Obstacle taken(StockIndex stock, Quantity left, const Wish& wish) const;
  [[nodiscard]] std::optional<Obstacle> capacity_against(StoreIndex store, const Wish& wish) const;

  const Batch& batch_;
  const Plan& plan_;
  OrderIndex order_;
  Usage usage_;
  std::vector<double> worth_;
  std::vector<QuantitySum> own_quantity_;  // by store
  std::unordered_map<StockIndex, Claims> claims_;
  std::vector<Route> routes_;  // by store
  // The routes that the stores would have without the rules, to tell which of those refused would be cheaper.
  std::vector<Route> unruled_routes_;
};

}  // namespace domsolve

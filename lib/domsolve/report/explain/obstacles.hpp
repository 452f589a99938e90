// What keeps a store from shipping some lines of one order on a day, with the rest of the plan left as it is.
#pragma once

#include <unordered_map>

#include "domsolve/report/explain/quotes.hpp"
#include "domsolve/report/valuation.hpp"

namespace domsolve {

class ObstacleFinder {
 public:
  ObstacleFinder(const Batch& batch, const Plan& plan, OrderIndex order);

  [[nodiscard]] const Usage& usage() const { return usage_; }

  // Empty where the store could send it all. With `joins`, it goes in a package that leaves anyway.
  [[nodiscard]] std::vector<Obstacle> obstacles(StoreIndex store, Day day, const Wish& wish, bool joins) const;

  // Both for a limit that is a cap.
  [[nodiscard]] CapLoad cap_load(LimitIndex limit) const;
  [[nodiscard]] Obstacle full_cap(LimitIndex limit) const;

 private:
  // The orders whose packages count against a stock row.
  struct Claims {
    std::vector<Obstacle::Taker> others;  // largest first
    Quantity own = 0;
  };

  void collect_claims();
  [[nodiscard]] std::string cap_words(LimitIndex limit) const;
  void add_stock_obstacles(StoreIndex store, Day day, const Wish& wish, std::vector<Obstacle>& found) const;
  [[nodiscard]] std::optional<Obstacle> taken(StockIndex stock, Quantity wanted, const Wish& wish) const;
  [[nodiscard]] std::optional<Obstacle> full(SourceIndex source, Counts counts, QuantitySum wanted,
                                             const Wish& wish) const;

  const Batch& batch_;
  const Plan& plan_;
  OrderIndex order_;
  Usage usage_;
  Valuation worth_;
  std::unordered_map<StockIndex, Claims> claims_;
};

}  // namespace domsolve

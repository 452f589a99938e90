// What one more unit of stock or of capacity is worth, by a plan's prices.
//
// With the cost objective, shipping comes before money. The price of whatever keeps a line from shipping then includes
// the weight that the solver put on fill, which is no sum that anyone would save. Such prices are never told as money.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "domsolve/report/usage.hpp"

namespace domsolve {

class Valuation {
 public:
  Valuation(const Batch& batch, const Plan& plan, const Usage& usage);

  // Whether there are prices, and they are money but for those of items that are short. A capacity or a cap that keeps
  // lines from shipping passes its weight on to the prices of all that it competes with.
  [[nodiscard]] bool is_money() const { return is_money_; }

  // Of one unit there by that row's day, as the plan has it.
  [[nodiscard]] double price(StockIndex stock) const { return prices_[stock]; }
  // Of a limit that is not stock.
  [[nodiscard]] double capacity_price(LimitIndex limit) const;
  // The price of stock as money, or 0 where that is not known.
  [[nodiscard]] double saving(StockIndex stock) const;

  // A sentence, or nothing where the price tells nothing.
  [[nodiscard]] std::string stock_words(StockIndex stock) const;
  [[nodiscard]] std::string capacity_words(LimitIndex limit) const;

 private:
  struct ItemWorth {
    bool is_short = false;
    double units_waiting = 0;  // for want of it
    double least_price = 0;    // where none of it is left: the unit that a new one would free
  };

  void list_capacity_prices(const PriceList& prices);
  void count_waiting(const Plan& plan);
  [[nodiscard]] std::string sum_words(const std::string& thing, double amount) const;

  const Batch& batch_;
  const Limits& limits_;
  bool is_money_ = false;
  bool has_penalties_ = false;
  std::vector<double> prices_;  // by stock row
  std::map<LimitIndex, double> capacity_prices_;
  std::vector<ItemWorth> items_;
  std::array<double, kReasonNames.size()> units_waiting_{};
};

}  // namespace domsolve

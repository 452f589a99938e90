// Prices an order over all its stores, with a bound: on the options that the Screen leaves, where that settles it.
#pragma once

#include "domsolve/solver/pricing/menu_maker.hpp"
#include "domsolve/solver/pricing/pricer.hpp"
#include "domsolve/solver/pricing/screen.hpp"

namespace domsolve {

class FullPricer {
 public:
  struct Settings {
    bool fill_first = false;     // see PricingOptions
    bool thorough = true;        // otherwise long orders are hardly searched, and bound less
    bool for_lists = false;      // only the menus are wanted
    bool likely_stores = false;  // only with `for_lists`; see MenuMaker
    bool spare_day = true;       // after the last that could be best, for shortlists, since prices will move
    const Draws* last = nullptr;
  };

  FullPricer(const Problem& problem, const Prices& prices, const Settings& settings);

  FullPricer(const FullPricer&) = delete;
  FullPricer& operator=(const FullPricer&) = delete;

  // Returns what no plan for the order is below, but for Pricer::rounding. With `for_lists` it may price nothing, and
  // then returns minus infinity.
  double price(OrderIndex order) { return least_ = find_least(order); }
  // Call this a little before.
  void prefetch(OrderIndex order) const { screen_.prefetch_rows(order, terms_); }

  // Of the last order.
  [[nodiscard]] const Menu& menu() const { return menu_; }
  [[nodiscard]] Pricer& pricer() { return pricer_; }
  [[nodiscard]] double least() const { return least_; }  // what price() returned
  [[nodiscard]] double least_screened_package() const { return screen_.least_package(); }
  [[nodiscard]] bool was_screened() const { return screened_; }

  std::int64_t take_work() {
    return screen_.take_work() + maker_.take_work() + pricer_.take_work() + std::exchange(work_, 0);
  }

 private:
  double find_least(OrderIndex order);
  const OrderChoice& price_menu(OrderIndex order);
  [[nodiscard]] bool may_gain_by_later_day(SourceIndex source) const;
  [[nodiscard]] bool can_ship_all(OrderIndex order) const;
  [[nodiscard]] bool settles(const OrderChoice& choice) const;

  const Problem& problem_;
  const Prices& prices_;
  Settings settings_;
  Screen::Terms terms_;
  MenuMaker::Request request_;
  Screen screen_;
  MenuMaker maker_;
  Pricer pricer_;
  Menu menu_;
  double least_wait_ = 0;  // what a day costs each unit of the order in hand
  double least_ = 0;
  bool screened_ = false;
  std::int64_t work_ = 0;
};

}  // namespace domsolve

// Learns the worth of one item's holdings by playing its futures. Each line goes where its charge plus the worth of the
// units is least, as a later night would send it. Each sweep of futures corrects the worths that the next one goes by.
#pragma once

#include <vector>

#include "domsolve/nights/ahead/item_lines.hpp"
#include "domsolve/nights/ahead/worth_table.hpp"
#include "domsolve/util/budget.hpp"

namespace domsolve::nights {

struct ItemEffort {
  std::uint32_t futures = kLeastSweeps;
  double most_lines = 0;  // of one future. Where more are due, each stands for several
  double basket_work = 0;
};

// Holds scratch space, so each thread needs its own.
class ItemFutures {
 public:
  ItemFutures(const Outlook& outlook, const SharedBaskets& shared) : outlook_(outlook), lines_(outlook, shared) {}

  // For an item with holdings and a forecast. Fills its part of `views`. False if the budget stopped it.
  bool learn(ItemIndex item, const ItemEffort& effort, const RunBudget& budget, std::vector<View>& views,
             Random& random);
  // Of one of that item's holdings, with the worths scaled by `trust`.
  [[nodiscard]] std::vector<KeepStep> steps(std::uint32_t holding, float trust);

  // Of one future with so many lines.
  static double work(double lines, double holdings) { return 100 + 40 * holdings + lines * (170 + 24 * holdings); }

 private:
  struct TimedOffer {
    Offer offer;
    std::uint32_t period;
  };

  void lay_out(double lines);
  void enter_period(std::uint32_t period);
  void play_tonight(Random& random);
  void play_future(double lines, View* views, Random& random);
  void serve(const FutureLine& line, float copies);
  void serve_locally(const FutureLine& line, float copies);
  void offer(const FutureLine& line, float copies, std::uint32_t best, float least, float next);
  [[nodiscard]] float charge(std::uint32_t holding, float units) const {
    return lines_.package_charges()[holding] + units * lines_.unit_charges()[holding];
  }
  [[nodiscard]] float charge_for_losing(const FutureLine& line) const;
  void take(std::uint32_t holding, float units);

  const Outlook& outlook_;
  ItemLines lines_;
  ItemIndex item_ = 0;
  std::span<const Holding> holdings_;
  std::uint32_t periods_ = 0;  // tonight is one more
  float copies_ = 1;
  float mild_loss_ = 0;          // of a unit; see charge_for_losing
  std::vector<float> arrivals_;  // by holding, then period
  // By holding.
  std::vector<WorthTable> tables_;
  std::vector<char> ample_;  // it cannot run short, so it is worth nothing
  std::vector<float> stock_, price_, least_price_, most_stock_, drawn_tonight_;

  std::uint32_t period_ = 0;
  std::vector<TimedOffer> offers_;
  std::uint32_t futures_ = 0;
  std::uint32_t sold_out_ = 0;  // of those
  bool is_sold_out_ = false;
  std::vector<float> worths_;
};

}  // namespace domsolve::nights

// What one holding will save the nights ahead, by the time and by its level of stock.
//
// Time is cut into periods, of which the first is tonight. Stock is known at evenly spaced levels, from none to all
// that has arrived by that period, and read off between them. An offer is a later line that the holding could serve,
// with what it would gain over the line's next best store. One future's offers are played backwards from the last, at
// every level at once:
//
//   saved(x) = gain + saved(x - units)    if the gain is more than the table says those units are worth
//
// and the table then moves towards the mean over the futures. So no offer is judged with hindsight.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "domsolve/model/batch.hpp"

namespace domsolve::nights {

struct Offer {
  std::uint32_t holding = 0;
  float gain = 0;
  float units = 0;
  float least = 0;      // with less than `units` but this much, it is served in part
  bool forced = false;  // no other store can serve it, and it must ship
};

class WorthTable {
 public:
  // `arrivals` are by period, the first being the stock itself. What is left in the end is worth the user's own steps.
  void reset(std::span<const float> arrivals, float least_tick, std::span<const KeepStep> own_steps);

  [[nodiscard]] float most_stock(std::uint32_t period) const { return periods_[period].top; }
  [[nodiscard]] float worth(std::uint32_t period, float stock) const {
    const Period& at = periods_[period];
    const float position = std::min(stock * at.per_unit, static_cast<float>(at.ticks));
    const auto level = static_cast<std::uint32_t>(position);
    const float* const values = policy_.data() + period * stride_ + level;
    return values[0] + (position - static_cast<float>(level)) * (values[1] - values[0]);
  }
  // Of the next unit to go. Those after it are worth no less.
  [[nodiscard]] float price(std::uint32_t period, float stock) const {
    const Period& at = periods_[period];
    const float position = std::clamp(stock * at.per_unit - 1e-3F, 0.0F, static_cast<float>(at.ticks) - 0.5F);
    const float* const values = policy_.data() + period * stride_ + static_cast<std::uint32_t>(position);
    return (values[1] - values[0]) * at.per_unit;
  }

  // One future, backwards.
  void start_future();
  void play(std::uint32_t period, const Offer& offer);
  // Moves the table by that share towards the mean of the futures since the last call.
  void learn(std::uint32_t futures, float share);

  // Of one unit in each tick of tonight's stock, beyond what the user's own steps charge for it.
  void list_worths(std::vector<float>& worths) const;
  [[nodiscard]] float tick() const { return 1 / periods_[0].per_unit; }

 private:
  struct Period {
    float top = 0;
    float per_unit = 1;  // ticks
    std::uint32_t ticks = 1;
  };

  [[nodiscard]] float own_worth(float stock) const;
  void go_back(std::uint32_t period, std::vector<float>& values);

  std::vector<Period> periods_;
  std::span<const KeepStep> own_steps_;
  std::size_t stride_ = 0;
  // By period, then level: the running mean, the same made concave, and what futures have saved since learn().
  std::vector<float> mean_, policy_, gained_;
  // By level.
  std::vector<float> at_end_, saved_, scratch_;
  std::uint32_t saved_period_ = kNone;  // of the future in hand; kNone before its first offer
};

}  // namespace domsolve::nights

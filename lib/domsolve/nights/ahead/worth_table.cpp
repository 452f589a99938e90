#include "domsolve/nights/ahead/worth_table.hpp"

#include "domsolve/nights/ahead/steps.hpp"
#include "domsolve/nights/ahead/tuning.hpp"

namespace domsolve::nights {

void WorthTable::reset(std::span<const float> arrivals, float least_tick, std::span<const KeepStep> own_steps) {
  own_steps_ = own_steps;
  periods_.clear();
  float top = 0;
  for (const float units : arrivals) {
    top += units;
    const float ticks = std::clamp(std::round(top / least_tick), 1.0F, static_cast<float>(kMostTicks));
    periods_.push_back({top, top > 0 ? ticks / top : 1, static_cast<std::uint32_t>(ticks)});
  }
  stride_ = periods_.back().ticks + 2;  // a spare level lets the top be read like any other
  for (auto* values : {&mean_, &policy_, &gained_}) values->assign(periods_.size() * stride_, 0);
  for (auto* values : {&at_end_, &saved_, &scratch_}) values->assign(stride_, 0);
  if (own_steps.empty()) return;
  for (std::uint32_t level = 0; level <= periods_.back().ticks; ++level) {
    at_end_[level] = own_worth(static_cast<float>(level) / periods_.back().per_unit);
  }
  learn(1, 1);
}

float WorthTable::own_worth(float stock) const {
  double worth = 0;
  for (const KeepStep& step : own_steps_) {
    if (!step.forecast) worth += step.penalty * std::min<double>(stock, to_units(step.units));
  }
  return static_cast<float>(worth);
}

// From the levels at the start of a period to those at the end of the one before, when its arrivals had not come.
void WorthTable::go_back(std::uint32_t period, std::vector<float>& values) {
  const Period& later = periods_[period];
  const Period& earlier = periods_[period - 1];
  if (later.top == earlier.top) return;
  for (std::uint32_t level = 0; level <= earlier.ticks; ++level) {
    const float stock = static_cast<float>(level) / earlier.per_unit + later.top - earlier.top;
    const float position = std::min(stock * later.per_unit, static_cast<float>(later.ticks));
    const auto below = static_cast<std::uint32_t>(position);
    scratch_[level] = values[below] + (position - static_cast<float>(below)) * (values[below + 1] - values[below]);
  }
  values.swap(scratch_);
}

void WorthTable::start_future() { saved_period_ = kNone; }

void WorthTable::play(std::uint32_t period, const Offer& offer) {
  if (saved_period_ == kNone) {
    saved_period_ = size32(periods_) - 1;
    std::ranges::copy(at_end_, saved_.begin());
  }
  for (; saved_period_ > period; --saved_period_) go_back(saved_period_, saved_);

  const Period& at = periods_[period];
  const std::uint32_t end = at.ticks + 1;
  const float* const policy = policy_.data() + period * stride_;
  float* const saved = saved_.data();
  float* const gained = gained_.data() + period * stride_;
  const float bid = offer.forced ? std::numeric_limits<float>::max() : offer.gain;
  const float gain = offer.gain;
  const float ticks = offer.units * at.per_unit;
  const auto level_for = [&](float position) {
    return static_cast<std::uint32_t>(std::clamp(position + 0.999F, 1.0F, static_cast<float>(end)));
  };
  const std::uint32_t whole = level_for(ticks);
  const float back = static_cast<float>(whole) - ticks;  // of a tick, above the level that `whole` reaches
  // From the top, so that the levels below still hold what came after this offer. The worths are concave, so an offer
  // that one level refuses is refused by all below.
  for (std::uint32_t level = end - 1; level >= whole; --level) {
    const std::uint32_t below = level - whole;
    if (bid <= policy[level] - (policy[below] + back * (policy[below + 1] - policy[below]))) return;
    const float change = gain + saved[below] + back * (saved[below + 1] - saved[below]) - saved[level];
    saved[level] += change;
    gained[level] += change;
  }
  for (std::uint32_t level = level_for(offer.least * at.per_unit); level < whole; ++level) {
    const float share = static_cast<float>(level) / ticks;
    if (bid * share <= policy[level]) continue;
    const float change = gain * share + saved[0] - saved[level];
    saved[level] += change;
    gained[level] += change;
  }
}

void WorthTable::learn(std::uint32_t futures, float share) {
  std::ranges::copy(at_end_, saved_.begin());
  const float of_one = 1 / static_cast<float>(futures);
  for (std::uint32_t period = size32(periods_); period-- > 0;) {
    const std::uint32_t ticks = periods_[period].ticks;
    float* const mean = mean_.data() + period * stride_;
    float* const policy = policy_.data() + period * stride_;
    float* const gained = gained_.data() + period * stride_;
    for (std::uint32_t level = 0; level <= ticks; ++level) {
      // A period's lines see what is saved from its middle on.
      mean[level] += share * (saved_[level] + gained[level] * of_one / 2 - mean[level]);
      saved_[level] += gained[level] * of_one;
      gained[level] = 0;
    }
    for (std::uint32_t tick = 0; tick < ticks; ++tick) policy[tick + 1] = mean[tick + 1] - mean[tick];
    make_falling({policy + 1, ticks});
    for (std::uint32_t tick = 0; tick < ticks; ++tick)
      policy[tick + 1] = policy[tick] + std::max(policy[tick + 1], 0.0F);
    if (period > 0) go_back(period, saved_);
  }
}

void WorthTable::list_worths(std::vector<float>& worths) const {
  worths.clear();
  for (std::uint32_t level = 0; level < periods_[0].ticks; ++level) {
    const float own = own_worth(static_cast<float>(level + 1) * tick()) - own_worth(static_cast<float>(level) * tick());
    worths.push_back((mean_[level + 1] - mean_[level] - own) / tick());
  }
}

}  // namespace domsolve::nights

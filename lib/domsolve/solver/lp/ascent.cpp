#include "domsolve/solver/lp/ascent.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "domsolve/solver/lp/tuning.hpp"

namespace domsolve {
namespace {

constexpr double kHighestPrice = 1e90;

// From about -1 to 1: which way, and how steadily, the row's load has been missing its limit.
inline double direction(Multiplier& row, double excess) {
  const auto gradient = static_cast<float>(std::clamp(excess, -1e18, 1e18));
  row.mean += static_cast<float>(kAscent.mean_recency) * (gradient - row.mean);
  row.square += (row.square == 0 ? 1 : static_cast<float>(kAscent.square_recency)) * (gradient * gradient - row.square);
  // Denormal numbers are slow.
  constexpr float kTiny = 1e-12F;
  if (row.square < kTiny) return row.mean = row.square = 0;
  if (std::abs(row.mean) < kTiny) row.mean = 0;
  return row.mean / std::sqrt(row.square);
}

// Whether the row's price is to stay at its least.
inline bool rests(const Multiplier& row, double excess, double least = 0) {
  return row.price == least && excess <= 0 && row.mean <= 0;
}

inline void step_price(Multiplier& row, double excess, const Ascent::Pass& pass, double scale, double level) {
  if (rests(row, excess)) return;
  const double change = pass.step * (scale + pass.share_of_level * level) * direction(row, excess);
  row.price = std::clamp(row.price + change, 0.0, kHighestPrice);
}

// Where a limit's load stands to those that are best at its price, and how far the price may move before they change.
struct Balance {
  double excess;
  double least;
  double most = kHighestPrice;
};

Balance balance_of(const Limit& limit, double price, std::int64_t excess) {
  const std::int64_t load = std::clamp(excess, -limit.most, kUnlimited) + limit.most;
  const std::int64_t low = limit.least_load_at(price);
  const std::int64_t high = limit.load_at(price);
  const std::int64_t kink = load > high ? high : low;
  if (low < high && load >= low && load <= high) return {0, price, price};
  const double least = kink == 0 ? limit.least_price() : limit.level(kink - 1);
  return {limit.whole(load - kink), least, std::min({limit.level(kink), limit.highest_price(), kHighestPrice})};
}

// Returns whether the price may have moved.
inline bool step_limit(Multiplier& row, const Balance& balance, double stiffness, const Ascent::Pass& pass,
                       double scale) {
  assert(balance.least <= balance.most);
  if (rests(row, balance.excess, balance.least)) return false;
  const double steady =
      pass.steady_share * pass.step * (scale + pass.share_of_level * row.price) * direction(row, balance.excess);
  row.price = std::clamp(row.price + steady + pass.gain * stiffness * balance.excess, balance.least, balance.most);
  return true;
}

// A deep limit is softer, since more orders answer to a change of its price.
void stiffen(LimitLoad& load, double scale, double a_line, double most) {
  const double lines = std::max(1.0, most / (kCongestion.thin_lines * a_line));
  const double stiffness = kCongestion.stiffness * scale / a_line / std::sqrt(lines * std::sqrt(lines));
  load.stiffness = static_cast<float>(std::clamp(stiffness, 1e-30, 1e30));
  load.depth = static_cast<float>(lines / (lines + kCongestion.deep_lines));
}

}  // namespace

Ascent::Totals& Ascent::Totals::operator+=(const Totals& other) {
  work += other.work;
  excess_of_short_items += other.excess_of_short_items;
  return *this;
}

Ascent::Ascent(Rows& rows, const Shortlists& lists, const Scales& scales)
    : rows_(rows), problem_(rows.problem), scales_(scales), loads_(rows, lists), item_chunks_{0} {
  const std::size_t slots_a_chunk = std::clamp<std::size_t>(problem_.slot_count / 64, 2048, 16384);
  for (ItemIndex item = 0; item < problem_.items.size(); ++item) {
    if (problem_.items[item].first_slot >= problem_.items[item_chunks_.back()].first_slot + slots_a_chunk) {
      item_chunks_.push_back(item);
    }
  }
  item_chunks_.push_back(size32(problem_.items));
  set_stiffness();
}

void Ascent::set_stiffness() {
  for_chunks(problem_.limits.size(), 4096, [this](std::uint32_t, Range limits) {
    for (LimitIndex index = limits.begin; index < limits.end; ++index) {
      const Limit limit = problem_.limits[index];
      const Scales::Usual usual = scales_.of(problem_, index);
      const std::int64_t size = limit.most == kUnlimited && !limit.steps.empty() ? limit.steps.back().free : limit.most;
      stiffen(loads_.of(index), scale(usual.money), usual.amount, limit.whole(size));
    }
  });
}

double Ascent::run(const Pass& pass, const RunBudget& budget) {
  const double pricing = loads_.update(rows_.prices, pass.update, budget);
  if (budget.must_stop()) return pricing;
  const Totals items = sum_chunks<Totals>(size32(item_chunks_) - 1, 1, [&](Range chunk) {
    Totals totals;
    if (pass.find_cuts && budget.must_stop()) return totals;
    for (ItemIndex item = item_chunks_[chunk.begin]; item < item_chunks_[chunk.end]; ++item) {
      prefetch_after(item, item_chunks_[chunk.end], pass);
      totals += step_item(item, pass);
    }
    return totals;
  });
  step_capacities(pass);
  const Fill fill = loads_.fill();
  mean_fill_ += std::max(0.05, 1 / static_cast<double>(++passes_)) * (fill - mean_fill_);
  if (pass.fill) {
    const Fill shortfall =
        problem_.reaches(fill, *pass.fill) && problem_.reaches(*pass.fill, fill) ? 0 : *pass.fill - fill;
    step_fill(pass, static_cast<double>(shortfall / kUnit) + items.excess_of_short_items);
  }
  return pricing + items.work + 10 * static_cast<double>(rows_.prices.capacity.size()) + 2000;
}

// Looks no further than `end`, since other threads renew the cuts beyond it.
void Ascent::prefetch_after(ItemIndex item, std::uint32_t end, const Pass& pass) const {
  if (item + 4 >= end) return;
  prefetch(rows_.cuts[item + 4].data(), rows_.cuts[item + 4].size());
  prefetch(rows_.prices.premiums[item + 4].data(), rows_.prices.premiums[item + 4].size());
  for (const Premium& premium : rows_.prices.premiums[item + 2]) prefetch(&loads_.draws()[premium.line]);
  if (!pass.find_cuts) return;
  for (const LineIndex line : problem_.lines_of(item + 1)) {
    prefetch(&problem_.lines[line]);
    prefetch(&loads_.shares()[line]);
  }
}

Ascent::Totals Ascent::step_item(ItemIndex item, const Pass& pass) {
  const ItemShape& shape = problem_.items[item];
  if (shape.demand == 0) return {.work = 2};
  Totals totals{.work = 15.0 + shape.rows.size()};
  if (rows_.has_shortage_row(item)) totals.excess_of_short_items = step_shortage(item, pass);
  totals.work += step_stock(item, pass);
  totals.work += step_cuts(item, pass);
  if (pass.find_cuts && rows_.tightened && !shape.sizes.empty()) {
    totals.work += cut_finders_.local().renew(rows_, item, loads_.shares());
  }
  rows_.publish_cuts(item);
  return totals;
}

// A short item's stock is worth its shortage price besides, so a row may go below 0 by that much. All the item's rows
// then rise, and the shortage price falls, until none is. Returns the work done.
double Ascent::step_stock(ItemIndex item, const Pass& pass) {
  const Range stock = problem_.items[item].rows;
  const double unit_scale = scale(scales_.items[item].unit);
  double& shortage = rows_.shortage[item].price;
  const double weight = shortage > 0 ? rows_.ceilings.items[item].marginal_weight : 1;
  const auto is_last = [this](StockIndex row) { return problem_.limits.drawn_by(row).size() == 1; };
  double work = 0;
  double lowest = 0;
  for (StockIndex index = stock.begin; index < stock.end; ++index) {
    const LimitIndex limit = Limits::of_stock(index);
    Multiplier& row = rows_.limits[limit];
    const LimitLoad& load = loads_.of(limit);
    const Balance balance =
        problem_.limits.is_soft(limit)
            ? balance_of(rows_.prices.limit(problem_, limit), row.price, load.excess)
            : Balance{to_units(load.excess), shortage > 0 && is_last(index) ? -shortage * weight : 0};
    if (!step_limit(row, balance, load.stiffness, pass, unit_scale)) continue;
    lowest = std::min(lowest, row.price);
    rows_.publish_row(item, index);
    work += 8;
  }
  if (lowest == 0) return work;
  for (StockIndex index = stock.begin; index < stock.end; ++index) {
    if (!is_last(index)) continue;
    rows_.limits[Limits::of_stock(index)].price -= lowest;
    rows_.publish_row(item, index);
  }
  shortage = std::max(0.0, shortage + lowest / weight);
  rows_.publish_worth(item);
  return 2 * work;
}

// Returns the row's excess, if it has a price.
double Ascent::step_shortage(ItemIndex item, const Pass& pass) {
  const double excess = loads_.excess_over_ceiling(item);
  Multiplier& row = rows_.shortage[item];
  // With `cost` what counts is the item's worth, so the price's own size says nothing of its scale.
  step_price(row, excess, pass, scale(scales_.items[item].unit), std::abs(rows_.prices.item_worth[item]));
  rows_.publish_worth(item);
  return row.price > 0 ? excess : 0;
}

// Returns the work done.
double Ascent::step_cuts(ItemIndex item, const Pass& pass) {
  const std::uint32_t sizes = problem_.items[item].sizes.size();
  const double line_scale = scale(scales_.items[item].unit) * scales_.items[item].line_units;
  double work = 0;
  for (CutRow& row : rows_.cuts[item]) {
    const RowSlots slots = problem_.slots_of(item, row.stock);
    const float* const weights = row.cut.size_weights.begin();
    float excess = -row.cut.limit;
    for (std::uint32_t size = 0; size < sizes; ++size) {
      excess += weights[size] * static_cast<float>(loads_.lines_in(slots.of_size(size)));
    }
    for (const Cut::Named& named : row.cut.named) {
      const Draws& draws = loads_.draws()[named.line];
      if (draws.size() != 1) continue;
      const Range drawn = problem_.limits.drawn_by(draws[0].stock);
      excess += row.stock - drawn.begin < drawn.size() ? named.weight : 0;
    }
    // Weights are single precision, so a cut that is just met may seem missed.
    step_price(row.multiplier, std::abs(excess) < 1e-3F ? 0 : excess, pass, line_scale, row.multiplier.price);
    work += 20 + 2 * sizes + 8 * row.cut.named.size();
  }
  return work;
}

void Ascent::step_capacities(const Pass& pass) {
  for (LimitIndex limit = problem_.limits.first_capacity(); limit < problem_.limits.size(); ++limit) {
    Multiplier& row = rows_.limits[limit];
    const LimitLoad& load = loads_.of(limit);
    step_limit(row, balance_of(rows_.prices.limit(problem_, limit), row.price, load.excess), load.stiffness, pass,
               scale(scales_.of(problem_, limit).money));
  }
  rows_.publish_capacities();
}

// The prices of short items move along, so that what their lines are worth stays put.
void Ascent::step_fill(const Pass& pass, double shortfall) {
  const double before = rows_.fill.price;
  const double growth = std::min(0.5, 2 * pass.step) * std::clamp(direction(rows_.fill, shortfall), -1.0, 1.0);
  rows_.prices.fill = rows_.fill.price = std::min(before * maths::exp(growth), kHighestPrice);
  for (ItemIndex item = 0; item < rows_.shortage.size(); ++item) {
    double& price = rows_.shortage[item].price;
    if (price > 0) price = std::max(0.0, price + rows_.fill.price - before);
    rows_.publish_worth(item);
  }
}

}  // namespace domsolve

#include "domsolve/solver/lp/ascent.hpp"

#include <algorithm>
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

// Returns whether the row is in play. `level` is the size of the price, where that differs from the price itself.
inline bool step_price(Multiplier& row, double excess, double step, double scale, double level) {
  if (row.price == 0 && excess <= 0 && row.mean <= 0) return false;
  const double change = step * (scale + kAscent.share_of_level * level) * direction(row, excess);
  row.price = std::min(std::max(row.price + change, 0.0), kHighestPrice);
  return true;
}

}  // namespace

Ascent::Totals& Ascent::Totals::operator+=(const Totals& other) {
  work += other.work;
  excess_of_short_items += other.excess_of_short_items;
  return *this;
}

Ascent::Ascent(Rows& rows, const Shortlists& lists, const Scales& scales)
    : rows_(rows), problem_(rows.problem), scales_(scales), loads_(problem_, rows.ceilings, lists), item_chunks_{0} {
  const std::size_t slots_a_chunk = std::clamp<std::size_t>(problem_.slot_count / 64, 2048, 16384);
  for (ItemIndex item = 0; item < problem_.items.size(); ++item) {
    if (problem_.items[item].first_slot >= problem_.items[item_chunks_.back()].first_slot + slots_a_chunk) {
      item_chunks_.push_back(item);
    }
  }
  item_chunks_.push_back(size32(problem_.items));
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
  prefetch(rows_.prices.surcharges[item + 4].data(), rows_.prices.surcharges[item + 4].size());
  for (const Surcharge& surcharge : rows_.prices.surcharges[item + 2]) prefetch(&loads_.draws()[surcharge.line]);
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
  const double unit_scale = scale(scales_.items[item].unit);
  for (StockIndex stock = shape.rows.begin; stock < shape.rows.end; ++stock) {
    const LimitIndex limit = Limits::of_stock(stock);
    Multiplier& row = rows_.limits[limit];
    if (!step_price(row, static_cast<double>(loads_.excess(limit)) * 0.001, pass.step, unit_scale, row.price)) continue;
    rows_.publish_row(item, stock);
    totals.work += 8;
  }
  totals.work += step_cuts(item, pass);
  if (pass.find_cuts && rows_.tightened && !shape.sizes.empty()) {
    totals.work += cut_finders_.local().renew(rows_, item, loads_.shares());
  }
  rows_.publish_cuts(item);
  return totals;
}

// Returns the row's excess, if it has a price.
double Ascent::step_shortage(ItemIndex item, const Pass& pass) {
  const double excess = loads_.excess_over_ceiling(item);
  Multiplier& row = rows_.shortage[item];
  // With `cost` what counts is the item's worth, so the price's own size says nothing of its scale.
  step_price(row, excess, pass.step, scale(scales_.items[item].unit), std::abs(rows_.prices.item_worth[item]));
  rows_.publish_worth(item);
  return row.price > 0 ? excess : 0;
}

// Returns the work done.
double Ascent::step_cuts(ItemIndex item, const Pass& pass) {
  const std::uint32_t sizes = problem_.items[item].sizes.size();
  const double line_scale = kAscent.cut_pace * scale(scales_.items[item].unit) * scales_.items[item].line_units;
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
      const Range drawn = problem_.drawn_by(draws[0].stock);
      excess += row.stock - drawn.begin < drawn.size() ? named.weight : 0;
    }
    // Weights are single precision, so a cut that is just met may seem missed.
    step_price(row.multiplier, std::abs(excess) < 1e-3F ? 0 : excess, pass.step, line_scale, row.multiplier.price);
    work += 20 + 2 * sizes + 8 * row.cut.named.size();
  }
  return work;
}

void Ascent::step_capacities(const Pass& pass) {
  for (LimitIndex limit = problem_.limits.first_capacity(); limit < problem_.limits.size(); ++limit) {
    const bool of_units = problem_.limits.capacity(limit).counts() == Counts::units;
    const double excess = static_cast<double>(loads_.excess(limit)) * (of_units ? 0.001 : 1);
    Multiplier& row = rows_.limits[limit];
    step_price(row, excess, pass.step, scale(of_units ? scales_.unit : scales_.line), row.price);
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

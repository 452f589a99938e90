#include "domsolve/nights/ahead/item_futures.hpp"

#include <numeric>

#include "domsolve/nights/ahead/steps.hpp"

namespace domsolve::nights {
namespace {

constexpr float kHair = 5e-4F;  // of a unit: less than any quantity

constexpr std::uint32_t kRanks = 1024;

// A distribution's values at evenly spaced ranks.
std::array<float, kRanks> by_rank(double (*quantile)(double)) {
  std::array<float, kRanks> table{};
  for (std::uint32_t rank = 0; rank < kRanks; ++rank) table[rank] = static_cast<float>(quantile((rank + 0.5) / kRanks));
  return table;
}

// Close to a gamma variable with a mean of 1 and that variance, at that rank from 0 to 1 (Wilson and Hilferty).
double rate_factor(double variance, double rank) {
  static const auto normals =
      by_rank([](double at) { return 4.91 * (maths::pow(at, 0.14) - maths::pow(1 - at, 0.14)); });
  const double normal = normals[static_cast<std::size_t>(rank * kRanks)];
  const double ninth = std::min(variance, 3.0) / 9;
  const double root = std::max(1 - ninth + normal * std::sqrt(ninth), 0.01);
  return root * root * root;
}

}  // namespace

void ItemFutures::lay_out(double lines) {
  const Batch& tonight = outlook_.tonight;
  const std::uint32_t nights = outlook_.nights;
  const auto night_of = [&](const LateStock& late) { return late.day - tonight.horizon_days; };
  const std::span<const LateStock> late_stock = tonight.late_stock_of(item_);
  periods_ = static_cast<std::uint32_t>(std::clamp(lines / 2, 3.0, double{kUsualPeriods}));
  if (std::ranges::any_of(late_stock, [&](const LateStock& late) { return night_of(late) <= nights; })) {
    // Whole nights, so that stock arrives between periods.
    periods_ = nights > kMostPeriods ? kMostPeriods : nights * std::max(periods_ / nights, 1U);
  }
  const std::size_t count = holdings_.size();
  arrivals_.assign(count * (periods_ + 1), 0);
  for (const LateStock& late : late_stock) {
    if (night_of(late) > nights) continue;
    const std::size_t holding =
        std::ranges::lower_bound(holdings_, late.store, {}, &Holding::store) - holdings_.begin();
    const std::uint32_t period = std::min(((night_of(late) - 1) * periods_ + nights / 2) / nights + 1, periods_);
    arrivals_[holding * (periods_ + 1) + period] += static_cast<float>(to_units(late.quantity));
  }

  const std::vector<float>& ordered = outlook_.ordered[item_];
  const float enough = lines_.most_units() + std::accumulate(ordered.begin(), ordered.end(), 0.0F);
  if (tables_.size() < count) tables_.resize(count);
  ample_.assign(count, 0);
  for (auto* values : {&stock_, &price_, &least_price_, &most_stock_, &drawn_tonight_}) values->assign(count, 0);
  for (std::size_t at = 0; at < count; ++at) {
    const std::span arrivals = std::span(arrivals_).subspan(at * (periods_ + 1), periods_ + 1);
    arrivals[0] = holdings_[at].units;
    const auto own = holdings_[at].row == kNone ? std::span<const KeepStep>() : tonight.keep_of(holdings_[at].row);
    const bool reaches_own_steps = std::ranges::any_of(
        own, [&](const KeepStep& step) { return !step.forecast && to_units(step.units) + enough > arrivals[0]; });
    ample_[at] = arrivals[0] >= enough && !reaches_own_steps ? 1 : 0;
    if (ample_[at] == 0) tables_[at].reset(arrivals, std::min(lines_.mean_units(), 1.0F), own);
  }
}

void ItemFutures::enter_period(std::uint32_t period) {
  period_ = period;
  for (std::uint32_t at = 0; at < holdings_.size(); ++at) {
    stock_[at] = (period == 0 ? 0 : stock_[at]) + arrivals_[at * (periods_ + 1) + period];
    if (ample_[at] != 0) continue;
    most_stock_[at] = tables_[at].most_stock(period);
    price_[at] = tables_[at].price(period, stock_[at]);
    least_price_[at] = tables_[at].price(period, most_stock_[at]);
  }
}

void ItemFutures::take(std::uint32_t holding, float units) {
  if (period_ == 0) drawn_tonight_[holding] += units;
  if (ample_[holding] != 0) return;
  stock_[holding] = std::max(stock_[holding] - units, 0.0F);
  price_[holding] = tables_[holding].price(period_, stock_[holding]);
}

// A line that is lost because the item has run out is lost wherever tonight takes its units from. So only a mild
// penalty is played, and steps() adds the rest to all holdings alike: its noise would drown the stores' differences.
float ItemFutures::charge_for_losing(const FutureLine& line) const {
  float cheapest = kNever;
  bool stranded = false;
  for (std::uint32_t at = 0; at < holdings_.size(); ++at) {
    cheapest = std::min(cheapest, charge(at, line.units));
    stranded = stranded || (stock_[at] + kHair >= line.units && !is_possible(charge(at, line.units)));
  }
  const float lost = stranded ? line.lost : std::min(line.lost, line.units * mild_loss_);
  // A line that must ship waits for new stock, so its shipping is not saved.
  return outlook_.must_ship ? lost + cheapest : lost;
}

void ItemFutures::serve_locally(const FutureLine& line, float copies) {
  const float units = line.units * copies;
  if (period_ > 0 && ample_[line.only] == 0) {
    offers_.push_back({{line.only, line.lost * copies, units, std::min(line.units, 1.0F), true}, period_});
  }
  take(line.only, units);
}

// `least` is the line's total from the best holding, and `next` from the next best.
void ItemFutures::offer(const FutureLine& line, float copies, std::uint32_t best, float least, float next) {
  const bool has_next = is_possible(next);
  const float losing = has_next ? kNever : charge_for_losing(line);
  for (std::uint32_t at = 0; at < holdings_.size(); ++at) {
    const float own = charge(at, line.units);
    const float other = at == best ? next : least;
    const bool is_last = !is_possible(other);
    const float gain = (is_last ? losing : other) - own;
    const bool forced = is_last && outlook_.must_ship;
    if (forced ? !is_possible(own) : gain <= least_price_[at] * line.units) continue;
    if (most_stock_[at] + kHair < line.units) continue;
    offers_.push_back({{at, std::max(gain, 0.0F) * copies, line.units * copies, line.units, forced}, period_});
  }
}

void ItemFutures::serve(const FutureLine& line, float copies) {
  if (line.only != kNone) return serve_locally(line, copies);
  const float units = line.units;
  std::uint32_t best = kNone;
  float least = outlook_.must_ship ? kNever : charge_for_losing(line);
  float next = least;
  float least_in_part = kNever;
  for (std::uint32_t at = 0; at < holdings_.size(); ++at) {
    const float own = charge(at, units);
    float total = own + units * price_[at];
    if (total >= next || !is_possible(own)) continue;
    if (stock_[at] + kHair < units) {
      if (stock_[at] >= 1) least_in_part = std::min(least_in_part, total);
      continue;
    }
    if (ample_[at] == 0 && units * copies != 1) {
      const float taken = std::max(std::min(units * copies, stock_[at]), kHair);
      const WorthTable& table = tables_[at];
      total = own + (table.worth(period_, stock_[at]) - table.worth(period_, std::max(stock_[at] - taken, 0.0F))) *
                        units / taken;
    }
    next = std::min(next, std::max(total, least));
    if (total < least) best = at;
    least = std::min(least, total);
  }
  if (line.divisible && units >= 2 && is_possible(least_in_part) &&
      least > least_in_part + outlook_.destinations.typical_package()) {
    const float half = std::floor(units / 2);
    // Further halving would take time out of all proportion for a huge line.
    const bool again = units < 8 * lines_.mean_units();
    serve({units - half, line.lost * (units - half) / units, again}, copies);
    return serve({half, line.lost * half / units, again}, copies);
  }
  if (period_ > 0) offer(line, copies, best, least, next);
  if (best == kNone) {
    is_sold_out_ = is_sold_out_ || std::accumulate(stock_.begin(), stock_.end(), 0.0F) + kHair < units;
    return;
  }
  const float unserved = ample_[best] != 0 ? 0 : copies - stock_[best] / units;
  take(best, units * copies);
  if (copies > 1 && unserved >= 1) serve(line, unserved);
}

// The worth that decides one line is that with the item's other lines shipped, so one is left out.
void ItemFutures::play_tonight(Random& random) {
  enter_period(0);
  const std::vector<float>& ordered = outlook_.ordered[item_];
  if (ordered.empty()) return;
  const auto others = static_cast<float>(ordered.size() - 1);
  const auto count = static_cast<std::uint32_t>(std::ceil(others / copies_));
  const std::uint32_t first = random.below(size32(ordered));
  for (std::uint32_t at = 0; at < count; ++at) {
    if (const auto line = lines_.draw(0, ordered[(first + at) % ordered.size()], random)) {
      serve(*line, others / static_cast<float>(count));
    }
  }
}

// `views`, unless null, is the first third's view to fill.
void ItemFutures::play_future(double lines, View* views, Random& random) {
  offers_.clear();
  is_sold_out_ = false;
  play_tonight(random);
  static const auto waits = by_rank([](double at) { return -maths::log(at); });
  const double view_offset = random.uniform();
  std::uint32_t viewed = views == nullptr ? kThirds : 0;
  const auto advance = [&](double time) {
    const std::uint32_t period = std::min(static_cast<std::uint32_t>(time * periods_) + 1, periods_);
    while (period_ < period) enter_period(period_ + 1);
  };
  for (double time = 0;;) {
    time += waits[random.below(size32(waits))] / lines;
    for (; viewed < kThirds && viewed + view_offset < time * kThirds; ++viewed) {
      advance((viewed + view_offset) / kThirds);
      View* const view = views + std::size_t{viewed} * kViewsOfThird * holdings_.size();
      for (std::size_t at = 0; at < holdings_.size(); ++at) view[at] = {stock_[at], price_[at]};
    }
    if (time >= 1) break;
    advance(time);
    if (const auto line = lines_.draw(static_cast<std::uint32_t>(time * kThirds), 0, random)) serve(*line, copies_);
  }
  ++futures_;
  sold_out_ += is_sold_out_ ? 1 : 0;
  for (std::size_t at = 0; at < holdings_.size(); ++at) tables_[at].start_future();
  for (auto timed = offers_.rbegin(); timed != offers_.rend(); ++timed) {
    tables_[timed->offer.holding].play(timed->period, timed->offer);
  }
}

bool ItemFutures::learn(ItemIndex item, const ItemEffort& effort, const RunBudget& budget, std::vector<View>& views,
                        Random& random) {
  item_ = item;
  holdings_ = outlook_.holdings_of(item);
  lines_.start(item, effort.basket_work, random);
  const ItemForecast forecast = forecast_item(outlook_, item);
  copies_ = static_cast<float>(std::max(forecast.lines / effort.most_lines, 1.0));
  mild_loss_ = 2 * outlook_.destinations.typical_package();
  lay_out(forecast.lines);
  futures_ = sold_out_ = 0;
  if (std::ranges::count(ample_, 0) == 0) return true;

  const std::uint32_t sweeps = std::clamp(effort.futures / 3, kLeastSweeps, kMostSweeps);
  double rank = random.uniform();
  for (std::uint32_t sweep = 0; sweep < sweeps; ++sweep) {
    if (budget.must_stop()) return false;
    // Later sweeps count for more, so they get more futures.
    const std::uint64_t extra = effort.futures - sweeps;
    const auto last = static_cast<std::uint32_t>(sweep + 1 + extra * (sweep + 1) * (sweep + 1) / sweeps / sweeps);
    const std::uint32_t futures = last - futures_;
    while (futures_ < last) {
      rank += std::numbers::phi - 1;  // the rates of any run of futures are evenly spread
      rank -= rank >= 1 ? 1 : 0;
      const std::uint32_t from_last = effort.futures - 1 - futures_;
      play_future(forecast.lines / copies_ * rate_factor(forecast.spread, rank),
                  from_last < kViewsOfThird ? views.data() + outlook_.first_view(item, from_last) : nullptr, random);
    }
    for (std::size_t at = 0; at < holdings_.size(); ++at) {
      if (ample_[at] == 0) tables_[at].learn(futures, 3 / static_cast<float>(sweep + 3));
    }
  }
  return true;
}

std::vector<KeepStep> ItemFutures::steps(std::uint32_t holding, float trust) {
  const StockIndex row = holdings_[holding].row;
  if (ample_[holding] != 0 || holdings_[holding].units == 0) return {};
  tables_[holding].list_worths(worths_);
  const auto futures = static_cast<float>(futures_);
  const float of_running_out =
      std::max(lines_.mean_lost_unit() - mild_loss_, 0.0F) * static_cast<float>(sold_out_) / futures;
  for (float& worth : worths_) worth = trust * (worth + of_running_out);
  const std::vector<float>& ordered = outlook_.ordered[item_];
  const float total = std::accumulate(ordered.begin(), ordered.end(), 0.0F);
  const float one_line = ordered.empty() ? lines_.mean_units() : total / static_cast<float>(ordered.size());
  return fit_steps({outlook_.tonight.stock[row].available, worths_, tables_[holding].tick(),
                    one_line + 2 * drawn_tonight_[holding] / futures,
                    kLeastStep * outlook_.destinations.typical_package()});
}

}  // namespace domsolve::nights

#include "domsolve/solver/lp/ascent.hpp"

#include <algorithm>
#include <cmath>

namespace domsolve {
namespace {

constexpr float kMeanRecency = 0.3F;
constexpr float kSquareRecency = 0.02F;
constexpr double kShareOfLevel = 0.15;
constexpr double kCutPace = 2;  // a cut comes late, and has less time to find its price

// From about -1 to 1: which way, and how steadily, the row's load has been missing its limit.
double direction(Multiplier& row, double excess) {
  const auto gradient = static_cast<float>(std::clamp(excess, -1e18, 1e18));
  row.mean += kMeanRecency * (gradient - row.mean);
  row.square += (row.square == 0 ? 1 : kSquareRecency) * (gradient * gradient - row.square);
  // Denormal numbers are slow.
  if (row.square < 1e-12F) row.mean = row.square = 0;
  if (std::abs(row.mean) < 1e-12F) row.mean = 0;
  return row.square == 0 ? 0 : row.mean / std::sqrt(row.square);
}

// A price that is far above its scale moves by a share of `level`, so that it can get there.
void step_price(Multiplier& row, double excess, const Ascent::Pass& pass, double scale, double level) {
  if (row.price == 0 && excess <= 0 && row.mean <= 0) return;
  const double change = pass.step * (scale + kShareOfLevel * level) * direction(row, excess);
  row.price = std::clamp(row.price + change, 0.0, 1e90);
}

void step_price(Multiplier& row, double excess, const Ascent::Pass& pass, double scale) {
  step_price(row, excess, pass, scale, row.price);
}

}  // namespace

Ascent::Totals& Ascent::Totals::operator+=(const Totals& other) {
  work += other.work;
  excess_of_short_items += other.excess_of_short_items;
  return *this;
}

Ascent::Ascent(Rows& rows, const MenuBook& book, const Scales& scales)
    : rows_(rows), problem_(rows.problem), scales_(scales), loads_(problem_, book), item_chunks_{0} {
  const std::size_t slots_a_chunk = std::clamp<std::size_t>(problem_.slot_count / 256, 1024, 16384);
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
    if (budget.must_stop()) return totals;
    for (ItemIndex item = item_chunks_[chunk.begin]; item < item_chunks_[chunk.end]; ++item) {
      totals += step_item(item, pass);
    }
    return totals;
  });
  if (problem_.has_capacities) step_stores(pass);
  const double fill = loads_.fill();
  mean_fill_ += std::max(0.05, 1 / static_cast<double>(++passes_)) * (fill - mean_fill_);
  if (pass.fill) step_fill(pass, *pass.fill - fill + items.excess_of_short_items);
  return pricing + items.work + 2000;
}

Ascent::Totals Ascent::step_item(ItemIndex item, const Pass& pass) {
  const ItemShape& shape = problem_.items[item];
  if (shape.demand == 0) return {.work = 2};
  const Range rows = problem_.batch.items[item].stock;
  Totals totals{.work = 30 + (6.0 + 0.5 * (shape.sizes.size() + 1)) * rows.size()};
  if (rows_.has_shortage_row(item)) totals.excess_of_short_items = step_shortage(item, pass);
  const double unit_scale = scale(scales_.item[item]);
  for (StockIndex stock = rows.begin; stock < rows.end; ++stock) {
    step_price(rows_.stock[stock], static_cast<double>(loads_.excess(stock)) * 0.001, pass, unit_scale);
  }
  totals.work += step_cuts(item, pass);
  if (pass.find_cuts && rows_.tightened && !shape.sizes.empty()) {
    totals.work += cut_finders_.local().renew(rows_, item, loads_.habits());
  }
  rows_.publish_item(item);
  return totals;
}

// Returns the row's excess, if it has a price.
double Ascent::step_shortage(ItemIndex item, const Pass& pass) {
  const double most = rows_.ceilings[item].most;
  double excess = -most;
  for (const LineIndex line : problem_.lines_of(item)) {
    excess += problem_.shortage_weight(line) * to_units(loads_.shipped(line));
  }
  if (std::abs(excess) <= 1e-12 * most) excess = 0;
  Multiplier& row = rows_.shortage[item];
  // With `cost` what counts is the price of fill less this one, so its own size says nothing of its scale.
  step_price(row, excess, pass, scale(scales_.item[item]), std::abs(rows_.fill.price - row.price));
  return row.price > 0 ? excess : 0;
}

// Returns the work done.
double Ascent::step_cuts(ItemIndex item, const Pass& pass) {
  const ItemShape& shape = problem_.items[item];
  const double line_scale = scale(scales_.item[item]) * to_units(shape.demand) / shape.lines.size();
  double work = 0;
  for (CutRow& row : rows_.cuts[item]) {
    const RowSlots slots = problem_.slots_of(item, row.stock);
    float excess = -row.cut.limit;
    for (std::uint32_t size = 0; size < shape.sizes.size(); ++size) {
      excess += row.cut.size_weights[size] * static_cast<float>(loads_.lines_in(slots.of_size(size)));
    }
    for (const Cut::Named& named : row.cut.named) {
      excess += loads_.habits()[named.line].last() == row.stock ? named.weight : 0;
    }
    // Weights are single precision, so a cut that is just met may seem missed.
    step_price(row.multiplier, std::abs(excess) < 1e-3F ? 0 : excess, pass, kCutPace * line_scale);
    work += 40 + 10 * static_cast<double>(shape.sizes.size() + row.cut.named.size());
  }
  return work;
}

void Ascent::step_stores(const Pass& pass) {
  for (StoreIndex index = 0; index < problem_.batch.stores.size(); ++index) {
    const Store& store = problem_.batch.stores[index];
    const std::int64_t packages = loads_.packages(index) - store.max_packages;
    step_price(rows_.packages[index], static_cast<double>(packages), pass, scale(scales_.line));
    step_price(rows_.handling[index], to_units(loads_.units(index)) - to_units(store.max_units), pass,
               scale(scales_.unit));
    rows_.publish_store(index);
  }
}

// The prices of short items move along, so that what their lines are worth stays put.
void Ascent::step_fill(const Pass& pass, double shortfall) {
  if (std::abs(shortfall) <= 1e-12 * problem_.total_weight) shortfall = 0;
  const double before = rows_.fill.price;
  const double growth = std::min(0.5, 2 * pass.step) * std::clamp(direction(rows_.fill, shortfall), -1.0, 1.0);
  rows_.prices.fill = rows_.fill.price = std::min(before * std::exp(growth), 1e90);
  for (ItemIndex item = 0; item < rows_.shortage.size(); ++item) {
    double& price = rows_.shortage[item].price;
    if (price > 0) rows_.prices.shortage[item] = price = std::max(0.0, price + rows_.fill.price - before);
  }
}

}  // namespace domsolve

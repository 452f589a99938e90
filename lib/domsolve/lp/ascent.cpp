#include "domsolve/lp/ascent.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "domsolve/util/tune.hpp"

namespace domsolve {
namespace {

void add_to(Quantity& total, Quantity amount) { std::atomic_ref(total).fetch_add(amount, std::memory_order_relaxed); }

// From about -1 to 1: which way, and how steadily, the row's load has been missing its limit.
double direction(Multiplier& row, double excess) {
  const auto gradient = static_cast<float>(std::clamp(excess, -1e18, 1e18));
  row.mean += float(TUNE(B1, 0.3)) * (gradient - row.mean);
  row.square =
      row.square == 0 ? gradient * gradient : row.square + float(TUNE(B2, 0.03)) * (gradient * gradient - row.square);
  if (row.square < 1e-12F) row.mean = row.square = 0;
  if (std::abs(row.mean) < 1e-12F) row.mean = 0;
  return row.square == 0 ? 0 : (row.mean + TUNE(OPT, 0) * (gradient - row.mean)) / std::sqrt(row.square);
}

// A price that is far above its scale moves by a share of itself, so that it can get there.
void step_price(Multiplier& row, double excess, double step, double scale) {
  if (row.price == 0 && excess <= 0 && row.mean <= 0) return;
  row.price = std::max(0.0, row.price + step * (scale + TUNE(MUL, 0.25) * row.price) * direction(row, excess));
}

}  // namespace

Ascent::Totals& Ascent::Totals::operator+=(const Totals& other) {
  work += other.work;
  fill += other.fill;
  value += other.value;
  excess_of_short_items += other.excess_of_short_items;
  return *this;
}

Ascent::Ascent(Rows& rows, const MenuBook& book, const Scales& scales)
    : rows_(rows),
      problem_(rows.problem),
      book_(book),
      scales_(scales),
      slot_load_(problem_.slot_count),
      store_packages_(problem_.batch.stores.size()),
      store_units_(problem_.batch.stores.size()),
      shipped_(problem_.lines.size()),
      habits_(problem_.lines.size()) {
  const std::size_t slots_a_chunk = std::clamp<std::size_t>(problem_.slot_count / 256, 1024, 16384);
  item_chunks_.push_back(0);
  for (ItemIndex item = 0; item < problem_.items.size(); ++item) {
    if (problem_.items[item].first_slot >= problem_.items[item_chunks_.back()].first_slot + slots_a_chunk) {
      item_chunks_.push_back(item);
    }
  }
  item_chunks_.push_back(size32(problem_.items));
}

double Ascent::run(const Pass& pass, const RunBudget& budget) {
  const Totals orders = sum_chunks<Totals>(size32(problem_.batch.orders), book_.page_size(), [&](Range run) {
    return budget.must_stop() ? Totals{} : price_orders(run, pass);
  });
  if (budget.must_stop()) return orders.work;
  ++passes_;
  const Totals items = sum_chunks<Totals>(size32(item_chunks_) - 1, 1, [&](Range chunk) {
    Totals totals;
    for (ItemIndex item = item_chunks_[chunk.begin]; item < item_chunks_[chunk.end]; ++item) {
      totals += step_item(item, pass);
    }
    return totals;
  });
  if (problem_.has_capacities) step_stores(pass);
  estimate = orders.value + items.value;
  mean_fill_ += std::max(0.05, 1 / static_cast<double>(passes_)) * (orders.fill - mean_fill_);
  if (pass.fill) step_fill(pass, *pass.fill - orders.fill + items.excess_of_short_items);
  return orders.work + items.work + 2000;
}

Ascent::Totals Ascent::price_orders(Range orders, const Pass& pass) {
  Pricer& pricer = pricers_.local(problem_);
  Totals totals;
  std::vector<StoreIndex> stores;
  const auto recency = static_cast<float>(std::max(TUNE(AVG, 0.05), 1 / static_cast<double>(passes_ + 1)));
  for (OrderIndex order = orders.begin; order < orders.end; ++order) {
    const Menu menu = book_.menu(order, problem_.batch.orders[order].lines);
    totals.value +=
        pricer.price(order, menu, rows_.prices, std::int64_t(TUNE(NODES, 30)), {habits_.data(), pass.inertia}).cost;
    if (pass.pool != nullptr) pass.pool->add(order, menu, pricer, 1);
    std::fill_n(shipped_.begin() + menu.lines.begin, menu.lines.size(), 0);
    stores.clear();
    pricer.for_each_pick([&](const Pick& pick, const Option& option) {
      const LineShape& shape = problem_.lines[pick.line];
      add_to(slot_load_[shape.slot(pick.stock)], pick.quantity);
      if (shipped_[pick.line] == 0) habits_[pick.line].record(pick.stock, recency);
      shipped_[pick.line] += pick.quantity;
      totals.fill += shape.weight * to_units(pick.quantity);
      if (!problem_.has_capacities) return;
      const StoreIndex store = menu.stores[option.store].store;
      if (problem_.batch.stores[store].max_units != kUnlimited) add_to(store_units_[store], pick.quantity);
      if (problem_.batch.stores[store].max_packages != kUnlimited) stores.push_back(store);
    });
    for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
      if (shipped_[line] == 0) habits_[line].record(kNone, recency);
    }
    std::sort(stores.begin(), stores.end());
    stores.erase(std::unique(stores.begin(), stores.end()), stores.end());
    for (const StoreIndex store : stores) add_to(store_packages_[store], 1);
  }
  totals.work = static_cast<double>(pricer.take_work());
  return totals;
}

double Ascent::scale_of(ItemIndex item) const { return rows_.prices.cost_weight == 0 ? 1 : scales_.item[item]; }

Ascent::Totals Ascent::step_item(ItemIndex item, const Pass& pass) {
  const ItemShape& shape = problem_.items[item];
  if (shape.demand == 0) return {};
  const Range rows = problem_.batch.items[item].stock;
  const double scale = scale_of(item);
  Totals totals{.work = 10 + (5.0 + 1.5 * shape.slots_per_row()) * rows.size()};
  if (rows_.has_shortage_row(item)) {
    double excess = -rows_.ceilings[item].most;
    for (const LineIndex line : problem_.lines_of(item))
      excess += problem_.shortage_weight(line) * to_units(shipped_[line]);
    Multiplier& row = rows_.shortage[item];
    totals.value += row.price * (rows_.ceilings[item].ordered - rows_.ceilings[item].most);
    // With `cost` what counts is the price of fill less this one, so its own size says nothing of its scale.
    const double level = problem_.is_cost() ? std::abs(rows_.fill.price - row.price) : row.price;
    row.price = std::max(
        0.0, row.price + TUNE(SHORT, 1) * pass.step * (scale + TUNE(MUL, 0.25) * level) * direction(row, excess));
    if (row.price > 0) totals.excess_of_short_items = excess;
  }
  step_cuts(item, pass, totals);
  std::size_t slot = shape.first_slot;
  for (StockIndex stock = rows.begin; stock < rows.end; ++stock) {
    double load = 0;
    for (const std::size_t end = slot + shape.slots_per_row(); slot < end; ++slot) {
      load += static_cast<double>(std::exchange(slot_load_[slot], 0));
    }
    const auto available = static_cast<double>(problem_.batch.stock[stock].available);
    totals.value -= rows_.stock[stock].price * available / kUnit;
    step_price(rows_.stock[stock], (load - available) / kUnit, pass.step, scale);
  }
  if (pass.find_cuts && rows_.tightened && !shape.sizes.empty())
    totals.work += cut_finders_.local().renew(rows_, item, habits_);
  rows_.publish_item(item);
  return totals;
}

void Ascent::step_cuts(ItemIndex item, const Pass& pass, Totals& totals) {
  const auto sizes = problem_.sizes_of(item);
  const double line_scale = scale_of(item) * to_units(problem_.items[item].demand) / problem_.items[item].lines.size();
  for (CutRow& row : rows_.cuts[item]) {
    const Quantity* const loads = slot_load_.data() + problem_.first_slot(row.stock) + 1;
    double excess = -row.cut.limit;
    for (std::size_t size = 0; size < sizes.size(); ++size) {
      excess +=
          row.cut.size_weights[size] * static_cast<double>(loads[size]) / static_cast<double>(sizes[size].quantity);
    }
    for (const Cut::Named& named : row.cut.named) excess += habits_[named.line].last() == row.stock ? named.weight : 0;
    totals.value -= row.multiplier.price * row.cut.limit;
    // Weights are single precision, so a cut that is just met may seem missed.
    step_price(row.multiplier, std::abs(excess) < 1e-4 ? 0 : excess, pass.step * TUNE(CUTSTEP, 1), line_scale);
    totals.work += 30 + 5 * static_cast<double>(sizes.size() + row.cut.named.size());
  }
}

void Ascent::step_stores(const Pass& pass) {
  const bool fill_only = rows_.prices.cost_weight == 0;
  for (StoreIndex index = 0; index < store_units_.size(); ++index) {
    const Store& store = problem_.batch.stores[index];
    const auto packages = static_cast<double>(std::exchange(store_packages_[index], 0));
    step_price(rows_.packages[index], packages - static_cast<double>(store.max_packages), pass.step,
               fill_only ? 1 : scales_.line);
    const double units = to_units(std::exchange(store_units_[index], 0));
    step_price(rows_.handling[index], units - to_units(store.max_units), pass.step, fill_only ? 1 : scales_.unit);
    rows_.publish_store(index);
  }
}

// The prices of short items move along, so that what their lines are worth stays put.
void Ascent::step_fill(const Pass& pass, double shortfall) {
  if (std::abs(shortfall) <= 1e-12 * problem_.total_weight) shortfall = 0;
  const double before = rows_.fill.price;
  rows_.fill.price *=
      std::exp(std::min(0.5, TUNE(FILLSTEP, 2) * pass.step) * std::clamp(direction(rows_.fill, shortfall), -1.0, 1.0));
  rows_.prices.fill = rows_.fill.price;
  for (ItemIndex item = 0; item < rows_.shortage.size(); ++item) {
    double& price = rows_.shortage[item].price;
    if (price > 0) rows_.prices.shortage[item] = price = std::max(0.0, price + rows_.fill.price - before);
  }
}

}  // namespace domsolve

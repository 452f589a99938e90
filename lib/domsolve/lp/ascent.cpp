#include "domsolve/lp/ascent.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "domsolve/lp/rent.hpp"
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
      mean_slot_load_(problem_.slot_count) {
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
  for (OrderIndex order = orders.begin; order < orders.end; ++order) {
    const Menu menu = book_.menu(order, problem_.batch.orders[order].lines);
    totals.value += pricer.price(order, menu, rows_.prices, std::int64_t(TUNE(NODES, 30))).cost;
    if (pass.pool != nullptr) pass.pool->add(order, menu, pricer, 1);
    std::fill_n(shipped_.begin() + menu.lines.begin, menu.lines.size(), 0);
    stores.clear();
    pricer.for_each_pick([&](const Pick& pick, const Option& option) {
      const LineShape& shape = problem_.lines[pick.line];
      add_to(slot_load_[shape.slot(pick.stock)], pick.quantity);
      shipped_[pick.line] += pick.quantity;
      totals.fill += shape.weight * to_units(pick.quantity);
      if (!problem_.has_capacities) return;
      const StoreIndex store = menu.stores[option.store].store;
      if (problem_.batch.stores[store].max_units != kUnlimited) add_to(store_units_[store], pick.quantity);
      if (problem_.batch.stores[store].max_packages != kUnlimited) stores.push_back(store);
    });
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
  const auto forget = static_cast<float>(std::max(TUNE(AVG, 0.05), 1 / static_cast<double>(passes_)));
  std::size_t slot = shape.first_slot;
  for (StockIndex stock = rows.begin; stock < rows.end; ++stock) {
    double load = 0;
    for (const std::size_t end = slot + shape.slots_per_row(); slot < end; ++slot) {
      const auto slot_load = static_cast<double>(std::exchange(slot_load_[slot], 0));
      load += slot_load;
      // The small constant keeps the mean of an unused slot from sinking into slow denormal numbers.
      mean_slot_load_[slot] += forget * (static_cast<float>(slot_load) + 1e-9F - mean_slot_load_[slot]);
    }
    const auto available = static_cast<double>(problem_.batch.stock[stock].available);
    totals.value -= rows_.stock[stock].price * available / kUnit;
    step_price(rows_.stock[stock], (load - available) / kUnit, pass.step, scale);
  }
  if (pass.find_cuts && rows_.tightened && !shape.sizes.empty()) find_cuts(item, totals);
  rows_.publish_item(item);
  return totals;
}

void Ascent::step_cuts(ItemIndex item, const Pass& pass, Totals& totals) {
  const auto sizes = problem_.sizes_of(item);
  for (CutRow& row : rows_.cuts[item]) {
    const Quantity* const loads = slot_load_.data() + problem_.first_slot(row.stock) + 1;
    double excess = -row.cut.limit;
    double heaviest = 0;
    for (std::size_t size = 0; size < sizes.size(); ++size) {
      const auto quantity = static_cast<double>(sizes[size].quantity);
      excess += row.cut.weight[size] * static_cast<double>(loads[size]) / quantity;
      heaviest = std::max(heaviest, row.cut.weight[size] / quantity);
    }
    totals.value -= row.multiplier.price * row.cut.limit;
    step_price(row.multiplier, excess, pass.step * TUNE(CUTSTEP, 1), scale_of(item) / (heaviest * kUnit));
    totals.work += 15 + 5 * static_cast<double>(sizes.size());
  }
}

// Drops the cuts that have gone slack, and adds those that the mean of recent passes breaks.
void Ascent::find_cuts(ItemIndex item, Totals& totals) {
  std::vector<CutRow>& cuts = rows_.cuts[item];
  std::erase_if(cuts, [](const CutRow& row) { return row.multiplier.price == 0 && row.multiplier.mean <= 0; });
  const auto sizes = problem_.sizes_of(item);
  const Range rows = problem_.batch.items[item].stock;
  const auto by_stock = [](const CutRow& a, const CutRow& b) { return a.stock < b.stock; };
  const std::ptrdiff_t known = std::ssize(cuts);
  std::array<double, Problem::kMaxSizes> lines{};
  for (StockIndex stock = rows.begin; stock < rows.end; ++stock) {
    const Quantity available = problem_.batch.stock[stock].available;
    const float* const loads = mean_slot_load_.data() + problem_.first_slot(stock) + 1;
    double load = 0;
    for (std::size_t size = 0; size < sizes.size(); ++size) {
      lines[size] = loads[size] / static_cast<double>(sizes[size].quantity);
      load += loads[size];
    }
    if (2 * load < static_cast<double>(available) || !RentCalculator::is_exact(problem_, stock)) continue;
    totals.work += 200 + 20 * static_cast<double>(sizes.size() * sizes.size());
    // The mean may overdraw the row itself, which is no reason for a cut.
    for (double& count : lines) count *= std::min(1.0, static_cast<double>(available) / load);
    const std::optional<SizeCut> cut = find_size_cut(sizes, available, std::span(lines).first(sizes.size()));
    if (!cut) continue;
    const CutRow row{stock, *cut, {}};
    const auto [first, last] = std::equal_range(cuts.begin(), cuts.begin() + known, row, by_stock);
    if (last - first < int(TUNE(MAXCUTS, 6)) &&
        std::none_of(first, last, [&](const CutRow& old) { return old.cut == *cut; })) {
      cuts.push_back(row);
    }
  }
  std::inplace_merge(cuts.begin(), cuts.begin() + known, cuts.end(), by_stock);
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

#include "domsolve/solver/lp/loads.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <utility>

#include "domsolve/solver/lp/tuning.hpp"
#include "domsolve/solver/pricing/picks.hpp"
#include "domsolve/util/large_vector.hpp"
#include "domsolve/util/prefetch.hpp"

namespace domsolve {
namespace {

constexpr double kPointsOfAnItem = 0x1p52;
constexpr std::uint32_t kOrdersCountedATask = 256;

template <class T>
void add_to(T& total, std::type_identity_t<T> amount) {
  std::atomic_ref(total).fetch_add(amount, std::memory_order_relaxed);
}

// The row that a line mostly ships from.
StockIndex main_row(const Draws& draws) {
  if (draws.size() == 1) return draws[0].stock;
  return draws.empty() ? StockIndex{kNone} : std::ranges::max(draws, {}, &Draw::quantity).stock;
}

}  // namespace

Loads::Loads(const Rows& rows, const Shortlists& lists)
    : problem_(rows.problem),
      ceilings_(rows.ceilings),
      lists_(lists),
      waves_(problem_),
      pending_(waves_.size / waves_.task_size),
      changed_in_(problem_.orders.size()),
      draws_(large<decltype(draws_)>(problem_.lines.size())),
      capped_(problem_.limits.has_caps() ? problem_.orders.size() : 0),
      shares_(large<decltype(shares_)>(problem_.lines.size())),
      limits_(large<decltype(limits_)>(problem_.limits.size())),
      slot_lines_(large<decltype(slot_lines_)>(problem_.slot_count)),
      item_loads_(std::ranges::any_of(ceilings_.items, &ItemCeiling::is_short) ? problem_.items.size() : 0) {
  for_chunks(size32(limits_), 16384, [this](std::uint32_t, Range run) {
    for (LimitIndex limit = run.begin; limit < run.end; ++limit) limits_[limit].excess = -problem_.limits.most(limit);
  });
  for_chunks(size32(item_loads_), 256, [&](std::uint32_t, Range items) {
    for (ItemIndex item = items.begin; item < items.end; ++item) {
      const ItemCeiling& ceiling = ceilings_.items[item];
      if (ceiling.is_short) item_loads_[item].points_per_fill = static_cast<double>(kPointsOfAnItem / ceiling.ordered);
      if (!rows.has_shortage_row(item)) continue;
      // What no line can take would pull the row's price down for ever.
      for_each_usable(problem_, item, [this](StockIndex stock, Quantity usable) {
        if (!problem_.limits.is_soft(Limits::of_stock(stock))) limits_[Limits::of_stock(stock)].excess = -usable;
      });
    }
  });
}

double Loads::excess_over_ceiling(ItemIndex item) const {
  const ItemLoad& load = item_loads_[item];
  const double excess =
      static_cast<double>(load.points) - load.points_per_fill * static_cast<double>(ceilings_.items[item].most);
  // Each line's points were rounded.
  return std::abs(excess) <= 4.0 * problem_.items[item].lines.size() + 16 ? 0 : excess / load.points_per_fill / kUnit;
}

Allocation Loads::allocation() const {
  return collect_picks(size32(draws_), [this](LineIndex line, Allocation& picks) {
    const auto capped = capped_.empty() ? std::span<const CappedParcels>{} : capped_[problem_.batch.lines[line].order];
    for (const Draw& draw : draws_[line]) picks.push_back({draw, line, way_of(capped, draw.source)});
  });
}

double Loads::update(const Prices& prices, const Update& update, const RunBudget& budget) {
  ++pass_;
  Update now = update;
  now.every_order = std::exchange(woken_, false) || update.every_order;
  const std::uint32_t orders = size32(changed_in_);
  double work = 0;
  for (std::uint32_t first = 0; first < orders && !budget.must_stop(); first += waves_.size) {
    const std::uint32_t count = std::min(waves_.size, orders - first);
    work += sum_chunks<double>(count, waves_.task_size, [&](Range run) {
      if (budget.must_stop()) return 0.0;
      const double done = update_orders({first + run.begin, first + run.end}, prices, now);
      std::swap(pending_[run.begin / waves_.task_size], workers_.local(problem_).changes);
      return done;
    });
    fill_ +=
        sum_chunks<Fill>(size32(pending_), std::max(1U, kOrdersCountedATask / waves_.task_size), [this](Range tasks) {
          Fill fill = 0;
          for (std::uint32_t task = tasks.begin; task < tasks.end; ++task) fill += count_changes(pending_[task]);
          return fill;
        });
  }
  return work;
}

std::uint32_t Loads::period_of(OrderIndex order) const {
  return std::bit_floor(std::clamp((pass_ - changed_in_[order]) / kAscent.calm_passes, 1U, kAscent.longest_period));
}

double Loads::update_orders(Range orders, const Prices& prices, const Update& update) {
  Worker& worker = workers_.local(problem_);
  worker.due.resize(orders.size());
  std::size_t due = 0;
  for (OrderIndex order = orders.begin; order < orders.end; ++order) {
    worker.due[due] = order;
    due += update.every_order || ((pass_ + order) & (period_of(order) - 1)) == 0 ? 1 : 0;
  }
  double work = 300 + 2 * orders.size();
  PricingOptions options{.last = draws_.data(),
                         .loads = limits_.data(),
                         .last_capped = capped_.data(),
                         .penalty = update.penalty,
                         .inertia = update.inertia};
  for (std::size_t index = 0; index < due; ++index) {
    const OrderIndex order = worker.due[index];
    if (index + 3 < due) prefetch_order(worker.due[index + 3], prices);
    if (is_large_ && index + 1 < due) prefetch_prices(worker.due[index + 1], prices);
    const std::uint32_t period = update.every_order ? 1 : period_of(order);
    const Menu menu = lists_.menu(order);
    worker.pricer.price(order, menu, prices, options);
    if (update.pool != nullptr) update.pool->add(order, worker.pricer, period);
    const bool repacked = !capped_.empty() && adopt_parcels(order, worker);
    const bool changed = adopt(order, period, worker) || repacked;
    if (changed) changed_in_[order] = pass_;
    work += 20 + (changed ? 60 : 25) * menu.lines.size();
  }
  return work + static_cast<double>(worker.pricer.take_work());
}

// Makes the plan that the worker has just found the order's. Returns whether that is a change.
bool Loads::adopt(OrderIndex order, std::uint32_t period, Worker& worker) {
  const Range lines = problem_.orders[order].lines;
  const auto parts = worker.pricer.picks();
  const double recency = std::max(kAscent.share_recency, 1.0 / pass_);
  bool changed = false;
  auto part = parts.begin();
  for (LineIndex line = lines.begin; line < lines.end; ++line) {
    const auto first = part;
    while (part != parts.end() && part->line == line) ++part;
    const std::span<const Pick> own(first, part);
    Draws& draws = draws_[line];
    const bool same = std::ranges::equal(draws, own, std::equal_to<Draw>{});
    if (!same) {
      if (!std::exchange(changed, true)) list_packages(lines, -1, worker);
      for (const Draw& draw : draws) worker.changes.draws.push_back({draw, line, -1});
      draws.clear();
      for (const Draw& draw : own) draws.push_back(draw);
      for (const Draw& draw : draws) worker.changes.draws.push_back({draw, line, 1});
    }
    shares_[line].record(main_row(draws), static_cast<float>(std::min(1.0, recency * (same ? period : 1))));
  }
  if (changed) list_packages(lines, 1, worker);
  return changed;
}

// The same for its capped parcels.
bool Loads::adopt_parcels(OrderIndex order, Worker& worker) {
  const auto capped = worker.pricer.choose_ways();
  if (std::ranges::equal(capped, capped_[order])) return false;
  const auto list = [&](std::int64_t sign) {
    for (const CappedParcels& each : capped_[order]) {
      problem_.limits.for_each_use(each, [&](LimitIndex limit, std::int64_t amount) {
        worker.changes.others.emplace_back(limit, sign * amount);
      });
    }
  };
  list(-1);
  capped_[order].assign(capped);
  list(1);
  return true;
}

void Loads::prefetch_order(OrderIndex order, const Prices& prices) const {
  const Menu menu = lists_.menu(order);
  menu.prefetch_all();
  prefetch(problem_.lines.data() + menu.lines.begin, menu.lines.size());
  prefetch(shares_.data() + menu.lines.begin, menu.lines.size());
  prefetch(draws_.data() + menu.lines.begin, menu.lines.size());
  prefetch(prices.premium_ranges.data() + menu.lines.begin);
}

void Loads::prefetch_prices(OrderIndex order, const Prices& prices) const {
  const Menu menu = lists_.menu(order);
  for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
    const LineShape& shape = problem_.lines[line];
    for (const Option& option : menu.options_of(line)) {
      prefetch_one(prices.slot.data() + shape.slot(option.stock));
      prefetch_one(&limits_[Limits::of_stock(option.stock)]);
    }
    prefetch_one(prices.premiums_of(shape, line).data());
    prefetch(&prices.item_worth[shape.item]);
    prefetch(&prices.shortage[shape.item]);
    prefetch(&problem_.items[shape.item].rows);
  }
}

// An atomic addition waits for its own cache miss, so a task's are saved up and their loads asked for ahead.
// Returns the change of fill.
Fill Loads::count_changes(Changes& changes) {
  constexpr std::size_t kAhead = 8;
  Fill fill = 0;
  const std::vector<Change>& draws = changes.draws;
  for (std::size_t index = 0; index < draws.size() + kAhead; ++index) {
    if (index < draws.size()) {
      prefetch_one(&limits_[Limits::of_stock(draws[index].draw.stock)]);
      prefetch_one(&slot_lines_[problem_.lines[draws[index].line].slot(draws[index].draw.stock)]);
    }
    if (index >= kAhead) count(draws[index - kAhead], fill);
  }
  for (const auto& [limit, amount] : changes.others) add_to(limits_[limit].excess, amount);
  changes.draws.clear();
  changes.others.clear();
  return fill;
}

// Adds a draw to the loads, or takes it out.
void Loads::count(const Change& change, Fill& fill) {
  const auto [draw, line, sign] = change;
  const LineShape& shape = problem_.lines[line];
  problem_.limits.for_each_use(
      draw, [&](LimitIndex limit, std::int64_t amount) { add_to(limits_[limit].excess, change.sign * amount); });
  const Range rows = problem_.limits.drawn_by(draw.stock);
  const bool whole = shape.steps == 1 || draw.quantity == shape.quantity();
  for (StockIndex row = rows.begin; whole && row < rows.end; ++row) add_to(slot_lines_[shape.slot(row)], sign);
  fill += Fill{shape.weight} * (sign * draw.quantity);
  if (item_loads_.empty() || item_loads_[shape.item].points_per_fill == 0) return;
  ItemLoad& item = item_loads_[shape.item];
  const double points = item.points_per_fill * problem_.ceiling_weight(line) * static_cast<double>(draw.quantity);
  add_to(item.points, sign * static_cast<std::int64_t>(points));
}

void Loads::list_packages(Range lines, std::int32_t sign, Worker& worker) const {
  if (!problem_.limits.has_capacities()) return;
  std::vector<SourceIndex>& sources = worker.sources;
  sources.clear();
  for (LineIndex line = lines.begin; line < lines.end; ++line) {
    for (const Draw& draw : draws_[line]) sources.push_back(draw.source);
  }
  std::sort(sources.begin(), sources.end());
  for (const SourceIndex source : std::span(sources.begin(), std::unique(sources.begin(), sources.end()))) {
    problem_.limits.for_each_use(source, [&](LimitIndex limit, std::int64_t amount) {
      worker.changes.others.emplace_back(limit, sign * amount);
    });
  }
}

}  // namespace domsolve

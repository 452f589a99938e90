#include "domsolve/solver/lp/loads.hpp"

#include <algorithm>
#include <atomic>
#include <bit>

namespace domsolve {
namespace {

constexpr std::uint32_t kLongestPeriod = 8;  // passes
constexpr std::int64_t kNodes = 30;          // a good plan is enough for a step; only the bound needs the best
constexpr double kHabitRecency = 0.08;

template <class T>
void add_to(T& total, std::type_identity_t<T> amount) {
  std::atomic_ref(total).fetch_add(amount, std::memory_order_relaxed);
}

}  // namespace

Loads::Loads(const Problem& problem, const MenuBook& book)
    : problem_(problem),
      book_(book),
      pages_(chunk_count(size32(problem.batch.orders), book.page_size())),
      orders_(problem.batch.orders.size()),
      habits_(problem.lines.size()),
      shipped_(problem.lines.size()),
      slot_lines_(problem.slot_count),
      store_packages_(problem.batch.stores.size()),
      store_units_(problem.batch.stores.size()) {
  excess_.reserve(problem.batch.stock.size());
  for (const StockRow& row : problem.batch.stock) excess_.push_back(-row.available);
}

void Loads::wake() { woken_ = true; }

double Loads::fill() const {
  double total = 0;
  for (const Page& page : pages_) total += page.fill;
  return total / kUnit;
}

double Loads::update(const Prices& prices, const Update& update, const RunBudget& budget) {
  ++pass_;
  Update now = update;
  now.every_order = std::exchange(woken_, false) || update.every_order;
  return sum_chunks<double>(size32(orders_), book_.page_size(),
                            [&](Range orders) { return budget.must_stop() ? 0 : update_page(orders, prices, now); });
}

std::uint32_t Loads::period_of(OrderIndex order) const {
  const std::uint32_t calm = pass_ - orders_[order].changed_in;
  return std::bit_floor(std::clamp(calm / 3, 1U, kLongestPeriod));
}

double Loads::update_page(Range orders, const Prices& prices, const Update& update) {
  Worker& worker = workers_.local(problem_);
  Page& page = pages_[orders.begin / book_.page_size()];
  worker.picks.clear();
  const Pick* next = page.picks.data();
  double work = 100;
  const auto next_due = [&](OrderIndex order) {
    while (order < orders.end && !update.every_order && ((pass_ + order) & (period_of(order) - 1)) != 0) ++order;
    return order;
  };
  OrderIndex due = next_due(orders.begin);
  for (OrderIndex order = orders.begin; order < orders.end; ++order) {
    OrderRecord& record = orders_[order];
    const std::span<const Pick> before(std::exchange(next, next + record.picks), record.picks);
    work += 10;
    if (order != due) {
      for (const Pick& pick : before) worker.picks.push_back(pick);
      continue;
    }
    const std::uint32_t period = update.every_order ? 1 : period_of(order);
    due = next_due(order + 1);
    if (is_large_ && due < orders.end) prefetch_prices(due, prices);
    const Menu menu = book_.menu(order, problem_.batch.orders[order].lines);
    worker.pricer.price(order, menu, prices, kNodes, {habits_.data(), update.inertia});
    if (update.pool != nullptr) update.pool->add(order, menu, worker.pricer, period);
    const std::size_t first = worker.picks.size();
    worker.pricer.for_each_pick([&worker](const Pick& pick, const Option&) { worker.picks.push_back(pick); });
    const auto after = std::span(worker.picks).subspan(first);
    const bool changed = !std::ranges::equal(before, after);
    record_habits(menu.lines, after, changed ? 1 : period);
    work += 100 + 40 * static_cast<double>(after.size()) * (changed ? 3 : 1);
    if (!changed) continue;
    if (is_large_) {
      prefetch_loads(before);
      prefetch_loads(after);
    }
    count(before, -1, page, worker.stores);
    count(after, 1, page, worker.stores);
    record = {size32(after), pass_};
  }
  page.picks = worker.picks;
  return work + static_cast<double>(worker.pricer.take_work());
}

void Loads::prefetch_prices(OrderIndex order, const Prices& prices) const {
  const Menu menu = book_.menu(order, problem_.batch.orders[order].lines);
  for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
    const LineShape& shape = problem_.lines[line];
    const Range range = menu.range_of(line);
    for (const Option& option : std::span(menu.options + range.begin, range.size())) {
      __builtin_prefetch(&prices.slot[shape.slot(option.stock)]);
    }
    __builtin_prefetch(prices.surcharges_of(shape, line).data());
  }
}

// An atomic addition waits for its own cache miss, so several of them would wait one after the other.
void Loads::prefetch_loads(std::span<const Pick> picks) const {
  for (const Pick& pick : picks) {
    __builtin_prefetch(&excess_[pick.stock], 1);
    __builtin_prefetch(&slot_lines_[problem_.lines[pick.line].slot(pick.stock)], 1);
  }
}

void Loads::record_habits(Range lines, std::span<const Pick> picks, std::uint32_t passes) {
  const auto weight = static_cast<float>(std::min(1.0, std::max(kHabitRecency, 1.0 / pass_) * passes));
  auto pick = picks.begin();
  for (LineIndex line = lines.begin; line < lines.end; ++line) {
    Pick largest{line, kNone, 0};
    for (; pick != picks.end() && pick->line == line; ++pick) {
      if (pick->quantity > largest.quantity) largest = *pick;
    }
    habits_[line].record(largest.stock, weight);
  }
}

// Adds one order's picks to the loads, or takes them out.
void Loads::count(std::span<const Pick> picks, std::int32_t sign, Page& page, std::vector<StoreIndex>& stores) {
  stores.clear();
  for (const Pick& pick : picks) {
    const LineShape& shape = problem_.lines[pick.line];
    const Quantity quantity = sign * pick.quantity;
    add_to(excess_[pick.stock], quantity);
    add_to(slot_lines_[shape.slot(pick.stock)], sign);
    shipped_[pick.line] += quantity;
    page.fill += shape.weight * static_cast<double>(quantity);
    if (!problem_.has_capacities) continue;
    const StoreIndex store = problem_.batch.stock[pick.stock].store;
    if (problem_.batch.stores[store].max_units != kUnlimited) add_to(store_units_[store], quantity);
    if (problem_.batch.stores[store].max_packages != kUnlimited) stores.push_back(store);
  }
  std::sort(stores.begin(), stores.end());
  stores.erase(std::unique(stores.begin(), stores.end()), stores.end());
  for (const StoreIndex store : stores) add_to(store_packages_[store], sign);
}

}  // namespace domsolve

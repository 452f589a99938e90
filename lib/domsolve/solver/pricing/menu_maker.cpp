#include "domsolve/solver/pricing/menu_maker.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "domsolve/solver/pricing/tuning.hpp"

namespace domsolve {
namespace {

constexpr std::uint64_t bit_of(std::uint32_t day) { return std::uint64_t{1} << day; }

}  // namespace

MenuMaker::MenuMaker(const Problem& problem)
    : problem_(problem),
      batch_(problem.batch),
      tariffs_(problem),
      visits_(batch_.stores.size()),
      stores_(batch_.stores.size() + 1),
      km_(batch_.stores.size()) {}

Menu MenuMaker::make(OrderIndex order, const Request& request) {
  const Range lines = problem_.orders[order].lines;
  for (bool likely = request.likely_stores > 0 && batch_.orders[order].place;; likely = false) {
    begin(order);
    for (LineIndex line = lines.begin; line < lines.end; ++line) mark_stocked(line, request.free);
    if (likely) keep_likely_stores(request.likely_stores, request.free);
    add_sources(&request);
    for (LineIndex line = lines.begin; line < lines.end; ++line) add_options(line, request.free);
    const Menu menu =
        finish(request.detail, {order, request.prices, request.detail != Detail::rough, request.may_keep_tables});
    const std::span starts(menu.line_starts, lines.size() + 1);
    if (!likely || std::ranges::adjacent_find(starts) == starts.end()) return menu;
  }
}

Menu MenuMaker::make(OrderIndex order, std::span<const Pick> picks, Detail detail) {
  begin(order);
  for (const Pick& pick : picks) mark(batch_.stock[pick.stock].store, batch_.day_of(pick.source));
  add_sources(nullptr);
  const Range lines = problem_.orders[order].lines;
  auto pick = picks.begin();
  for (LineIndex line = lines.begin; line < lines.end; ++line) {
    tariffs_.begin_line();
    const bool plain = is_simple(line);
    for (; pick != picks.end() && pick->line == line; ++pick) {
      const StockRow& row = batch_.stock[pick->stock];
      const Day day = batch_.day_of(pick->source);
      if ((visits_[row.store].days & bit_of(day)) == 0 || row.available < needs_[line - lines.begin]) continue;
      if (!plain) {
        add_option(line, pick->stock, origin_of(row.store, day));
        continue;
      }
      const std::uint32_t origin = visits_[row.store].first_origin;
      page_.options_.push_back(
          {plain_unit_charge(routes_[origin], row).total() * problem_.lines[line].step_units, pick->stock, origin});
    }
    page_.line_starts_.push_back(size32(page_.options_));
  }
  work_ += 8 * std::ssize(picks);
  return finish(detail, {order, nullptr});
}

void MenuMaker::begin(OrderIndex order) {
  for (const StoreIndex store : std::span(stores_).first(store_count_)) visits_[store].days = 0;
  store_count_ = 0;
  order_ = order;
  page_.clear();
  routes_.clear();
  tariffs_.clear();
  needs_.clear();
  least_package_ = 0;
  const auto lines = slice(problem_.lines, problem_.orders[order].lines);
  for (const LineShape& line : lines) needs_.push_back(line.step);
  work_ += 60;
  if (problem_.orders[order].split != Split::none) return;
  std::vector<std::uint32_t>& by_item = kept_;
  by_item.resize(lines.size());
  std::iota(by_item.begin(), by_item.end(), 0);
  std::ranges::sort(by_item, {}, [&](std::uint32_t line) { return lines[line].item; });
  for (std::size_t first = 0, end = 0; first < by_item.size(); first = end) {
    Quantity together = 0;
    for (; end < by_item.size() && lines[by_item[end]].item == lines[by_item[first]].item; ++end) {
      together = std::min(together + lines[by_item[end]].step, kUnlimited);
    }
    for (std::size_t index = first; index < end; ++index) needs_[by_item[index]] = together;
    least_package_ = std::min(least_package_ + together, kUnlimited);
  }
}

void MenuMaker::mark(StoreIndex store, Day day) {
  stores_[store_count_] = store;
  store_count_ += visits_[store].days == 0 ? 1 : 0;
  visits_[store].days |= bit_of(day);
}

void MenuMaker::mark_stocked(LineIndex line, const Quantity* free) {
  const Range rows = problem_.items[problem_.lines[line].item].rows;
  const Quantity need = needs_[line - problem_.orders[order_].lines.begin];
  // This is mark() without a branch on the stock, which no processor could predict.
  std::uint32_t count = store_count_;
  for (StockIndex stock = rows.begin; stock < rows.end; ++stock) {
    const StockRow& row = batch_.stock[stock];
    const auto enough = static_cast<std::uint64_t>((free != nullptr ? free[stock] : row.available) >= need);
    const std::uint64_t days = visits_[row.store].days;
    stores_[count] = row.store;
    count += static_cast<std::uint32_t>(enough & static_cast<std::uint64_t>(days == 0));
    visits_[row.store].days = days | enough << row.day;
  }
  store_count_ = count;
  work_ += rows.size();
}

void MenuMaker::keep_likely_stores(std::uint32_t nearest, const Quantity* free) {
  const auto stores = std::span(stores_).first(store_count_);
  measure_distances(batch_, batch_.orders[order_], stores, km_);
  for (std::size_t index = 0; index < stores.size(); ++index)
    visits_[stores[index]].km = static_cast<float>(std::max(0.0, km_[index]));
  const Range lines = problem_.orders[order_].lines;
  kept_.clear();
  const auto keep_best = [&](LineIndex line, std::size_t count, const auto& key_of) {
    ranked_.clear();
    const Range rows = problem_.items[problem_.lines[line].item].rows;
    for (StockIndex stock = rows.begin; stock < rows.end; ++stock) {
      const StockRow& row = batch_.stock[stock];
      const Quantity left = free != nullptr ? free[stock] : row.available;
      if (row.later == 0 && left >= needs_[line - lines.begin]) ranked_.emplace_back(key_of(row, left), row.store);
    }
    count = std::min(count, ranked_.size());
    std::partial_sort(ranked_.begin(), ranked_.begin() + static_cast<std::ptrdiff_t>(count), ranked_.end());
    for (const auto& [key, store] : std::span(ranked_).first(count)) kept_.push_back(store);
    work_ += 3 * std::int64_t{rows.size()};
  };
  for (LineIndex line = lines.begin; line < lines.end; ++line) {
    keep_best(line, nearest, [this](const StockRow& row, Quantity) { return visits_[row.store].km; });
    keep_best(line, nearest / 2, [](const StockRow&, Quantity left) { return -static_cast<float>(left); });
  }
  for (const std::uint32_t store : kept_) visits_[store].km = -1;
  store_count_ = 0;
  for (const StoreIndex store : stores) {
    if (visits_[store].km < 0) {
      stores_[store_count_++] = store;
    } else {
      visits_[store].days = 0;
    }
  }
}

bool MenuMaker::has_room(SourceIndex source, Counts counts, std::int64_t amount) const {
  const Range limits = problem_.limits.of_source(source, counts);
  for (LimitIndex limit = limits.begin; limit < limits.end; ++limit) {
    if (problem_.limits.capacity(limit).most < amount) return false;
  }
  return true;
}

// Each marked store's days become those on which it is in the menu. With no request, they stay as they are if valid.
void MenuMaker::add_sources(const Request* request) {
  const Order& order = batch_.orders[order_];
  const auto stores = std::span(stores_).first(store_count_);
  measure_distances(batch_, order, stores, km_);
  for (std::size_t index = 0; index < stores.size(); ++index) {
    const StoreIndex store = stores[index];
    const std::optional<double> km = km_[index] >= 0 ? std::optional(km_[index]) : std::nullopt;
    Visit& visit = visits_[store];
    visit.first_origin = size32(routes_);
    if (request != nullptr && batch_.horizon_days > 0) {
      add_days(store, km, *request);
      continue;
    }
    for (std::uint64_t days = std::exchange(visit.days, 0); days != 0; days &= days - 1) {
      add_source(find_route(batch_, order, store, static_cast<Day>(std::countr_zero(days)), km, tariffs_.carriages()));
    }
  }
  work_ += (batch_.services.empty() ? 8 : 50) * std::max(std::ssize(stores), std::ssize(routes_));
}

// The route's carriages must be the last found. Returns whether it may be used.
bool MenuMaker::add_source(const Route& route) {
  const SourceIndex source = batch_.source(route.store, route.day);
  if (!route || problem_.orders[order_].max_packages == 0 ||
      (problem_.limits.has_capacities() &&
       (!has_room(source, Counts::packages, 1) || !has_room(source, Counts::units, least_package_)))) {
    tariffs_.drop_route();
    return false;
  }
  const std::uint32_t tariff = route.by_parcels ? tariffs_.keep_route() : 0;
  visits_[route.store].days |= bit_of(route.day);
  routes_.push_back(route);
  page_.sources_.push_back({route.package.total(), source, tariff});
  return true;
}

void MenuMaker::add_days(StoreIndex store, std::optional<double> km, const Request& request) {
  const Order& order = batch_.orders[order_];
  const std::uint64_t arrivals = std::exchange(visits_[store].days, 0);
  const bool rate_may_change = may_gain_by_waiting(batch_, order);
  bool wanted = false;
  int spare = 0;
  for (auto day = static_cast<Day>(std::countr_zero(arrivals)); day <= batch_.horizon_days; ++day) {
    if ((arrivals & bit_of(day)) != 0) {
      wanted = true;
      spare = request.spare_days;
    }
    if (!wanted && !rate_may_change && arrivals >> day == 0) return;
    if ((!wanted && !rate_may_change) || day < order.first_day || batch_.stores[store].is_closed_on(day)) continue;
    const Route route = find_route(batch_, order, store, day, km, tariffs_.carriages());
    if (route && !wanted && route.rate == routes_.back().rate) continue;
    // What rules out one open day rules out all later ones.
    if (!add_source(route)) return;
    const SourceIndex source = batch_.source(store, day);
    bool limited = false;
    problem_.limits.for_each_use_at_most(source, kUnit, [&limited](LimitIndex, std::int64_t) { limited = true; });
    wanted = limited && (!request.is_crowded || request.is_crowded(source) || spare-- > 0);
  }
}

std::uint32_t MenuMaker::origin_of(StoreIndex store, Day day) const {
  return visits_[store].first_origin + std::popcount(visits_[store].days & (bit_of(day) - 1));
}

void MenuMaker::add_option(LineIndex index, StockIndex stock, std::uint32_t origin) {
  const Line& line = batch_.lines[index];
  const LineShape& shape = problem_.lines[index];
  const Route& route = routes_[origin];
  const MenuSource& source = page_.sources_[origin];
  if (line_refusal(batch_, route, line) != Refusal::none || !has_room(source.source, Counts::units, shape.step)) return;
  if (route.by_parcels && !tariffs_.carries(source.tariff, line)) return;
  page_.options_.push_back(
      {unit_charge(batch_, route, line, batch_.stock[stock]).total() * shape.step_units, stock, origin});
}

// As most lines of most batches are: each source of the menu may send it, at plain_unit_charge.
bool MenuMaker::is_simple(LineIndex line) const {
  return batch_.horizon_days == 0 && tariffs_.empty() && !problem_.limits.counts_units() && !routes_.empty() &&
         is_plain(batch_, batch_.lines[line]);
}

void MenuMaker::add_options(LineIndex line, const Quantity* free) {
  const LineShape shape = problem_.lines[line];
  const Range rows = problem_.items[shape.item].rows;
  const Quantity need = needs_[line - problem_.orders[order_].lines.begin];
  const auto has_enough = [&](StockIndex stock) {
    return (free != nullptr ? free[stock] : batch_.stock[stock].available) >= need;
  };
  std::vector<Option>& options = page_.options_;
  if (is_simple(line)) {
    // It gives what add_option would, without a branch.
    std::size_t count = options.size();
    options.resize(count + rows.size());
    for (StockIndex stock = rows.begin; stock < rows.end; ++stock) {
      const StockRow& row = batch_.stock[stock];
      const Visit visit = visits_[row.store];
      const std::uint32_t origin = visit.first_origin * static_cast<std::uint32_t>(visit.days);
      options[count] = {plain_unit_charge(routes_[origin], row).total() * shape.step_units, stock, origin};
      count += visit.days & static_cast<std::uint64_t>(has_enough(stock));
    }
    options.resize(count);
    work_ += 2 * std::int64_t{rows.size()};
  } else {
    tariffs_.begin_line();
    for (StockIndex stock = rows.begin; stock < rows.end; ++stock) {
      const StockRow& row = batch_.stock[stock];
      if (!has_enough(stock)) continue;
      const std::uint32_t until = row.later > 0 ? batch_.stock[stock + 1].day : batch_.day_count();
      std::uint32_t origin = origin_of(row.store, row.day);
      for (std::uint64_t days = visits_[row.store].days & (bit_of(until) - bit_of(row.day)); days != 0;
           days &= days - 1) {
        add_option(line, stock, origin++);
        work_ += 10;
      }
    }
  }
  page_.line_starts_.push_back(size32(options));
}

// A whole order has no options if one of its lines has none, and in one package only those of sources with every line.
Menu MenuMaker::finish(Detail detail, const Tariffs::Request& request) {
  const OrderShape& order = problem_.orders[order_];
  Parcels parcels = detail == Detail::without_parcels ? Parcels::none : order.parcels;
  if (detail == Detail::rough && parcels == Parcels::tabled && order.lines.size() > kPricing.most_exact_lines)
    parcels = Parcels::linear;
  const std::uint32_t width = parcels == Parcels::tabled ? tariffs_.tabulate(request, page_)
                              : parcels == Parcels::linear
                                  ? tariffs_.linearise(request, detail == Detail::one_piece, page_)
                                  : 0;
  page_.end_order(width, parcels);
  const Menu menu = page_.menu(0, order.lines);
  if (!order.whole || order.lines.size() < 2 || detail == Detail::in_part) return menu;
  const bool possible = std::ranges::adjacent_find(page_.line_starts_) == page_.line_starts_.end();
  if (possible && order.max_packages > 1) return menu;
  counts_.assign(menu.sources.size(), 0);
  for (const Option& option : page_.options_) ++counts_[option.origin];
  kept_.clear();
  for (std::uint32_t index = 0; index < page_.options_.size(); ++index) {
    if (counts_[page_.options_[index].origin] == order.lines.size()) kept_.push_back(index);
  }
  reduced_.clear();
  reduced_.append(menu, kept_, counts_, true);
  return reduced_.menu(0, order.lines);
}

}  // namespace domsolve

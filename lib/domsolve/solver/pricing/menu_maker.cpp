#include "domsolve/solver/pricing/menu_maker.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace domsolve {
namespace {

constexpr std::uint64_t bit_of(std::uint32_t day) { return std::uint64_t{1} << day; }

bool has_caps(const Batch& batch, std::span<const Carriage> carriages) {
  return std::ranges::any_of(carriages,
                             [&](const Carriage& each) { return !batch.services[each.service].caps.empty(); });
}

void append_ways(const Ways& ways, std::size_t list, std::vector<MenuWay>& entries) {
  for (std::uint32_t index = ways.starts[list]; index < ways.starts[list + 1]; ++index) {
    const Way& way = ways.ways[index];
    const auto add = [&](std::int64_t parcels, std::uint32_t service) {
      entries.push_back({way.total, static_cast<std::uint32_t>(std::min<std::int64_t>(parcels, kNone)),
                         service & 0xffffff, (index - ways.starts[list]) & 0xff});
    };
    if (way.total == kInfinity) continue;
    if (way.uses.empty()) add(0, 0);
    for (const ServiceParcels& use : slice(ways.uses, way.uses)) add(use.parcels, use.service);
  }
}

}  // namespace

MenuMaker::MenuMaker(const Problem& problem)
    : problem_(problem),
      batch_(problem.batch),
      packer_(batch_),
      visits_(batch_.stores.size()),
      stores_(batch_.stores.size() + 1),
      km_(batch_.stores.size()) {}

Menu MenuMaker::make(OrderIndex order, const Request& request) {
  begin(order);
  const Range lines = problem_.orders[order].lines;
  for (LineIndex line = lines.begin; line < lines.end; ++line) mark_stocked(line, request.free);
  add_sources(&request);
  for (LineIndex line = lines.begin; line < lines.end; ++line) add_options(line, request.free);
  return finish(Detail::full, request.prices);
}

Menu MenuMaker::make(OrderIndex order, std::span<const Pick> picks, Detail detail) {
  begin(order);
  for (const Pick& pick : picks) mark(batch_.stock[pick.stock].store, batch_.day_of(pick.source));
  add_sources(nullptr);
  const Range lines = problem_.orders[order].lines;
  auto pick = picks.begin();
  for (LineIndex line = lines.begin; line < lines.end; ++line) {
    carried_.assign(tariffs_.size(), 2);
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
  return finish(detail);
}

std::span<const MenuWay> MenuMaker::ways(OrderIndex order, SourceIndex source, std::span<const Content> contents) {
  carriages_.clear();
  find_route(batch_, batch_.orders[order], batch_.store_of(source), batch_.day_of(source), &carriages_);
  work_ += 60;
  ways_.clear();
  if (has_caps(batch_, carriages_)) {
    append_ways(packer_.ways(carriages_, contents), 0, ways_);
  } else if (const double total = packer_.total(carriages_, contents); total < kInfinity) {
    ways_.push_back({total, 0, 0, 0});
  }
  return ways_;
}

void MenuMaker::begin(OrderIndex order) {
  for (const StoreIndex store : std::span(stores_).first(store_count_)) visits_[store].days = 0;
  store_count_ = 0;
  order_ = order;
  page_.clear();
  routes_.clear();
  carriages_.clear();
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
      add_source(find_route(batch_, order, store, static_cast<Day>(std::countr_zero(days)), km, &carriages_));
    }
  }
  work_ += (batch_.services.empty() ? 8 : 40) * std::max(std::ssize(stores), std::ssize(routes_));
}

// The route's carriages are the last of carriages_. Returns whether it may be used.
bool MenuMaker::add_source(const Route& route) {
  const std::uint32_t known = tariffs_.empty() ? 0 : tariffs_.back().end;
  const SourceIndex source = batch_.source(route.store, route.day);
  if (!route || problem_.orders[order_].max_packages == 0 ||
      (problem_.limits.has_capacities() &&
       (!has_room(source, Counts::packages, 1) || !has_room(source, Counts::units, least_package_)))) {
    carriages_.resize(known);
    return false;
  }
  const std::uint32_t tariff = route.by_parcels ? tariff_of(std::span(carriages_).subspan(known)) : 0;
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
    if ((!wanted && !rate_may_change) || batch_.stores[store].is_closed_on(day)) continue;
    const Route route = find_route(batch_, order, store, day, km, &carriages_);
    if (route && !wanted && route.rate == routes_.back().rate) continue;
    // What rules out one open day rules out all later ones.
    if (!add_source(route)) return;
    const SourceIndex source = batch_.source(store, day);
    bool limited = false;
    problem_.limits.for_each_use_at_most(source, kUnit, [&limited](LimitIndex, std::int64_t) { limited = true; });
    wanted = limited && (!request.is_crowded || request.is_crowded(source) || spare-- > 0);
  }
}

std::uint32_t MenuMaker::tariff_of(std::span<const Carriage> carriages) {
  const std::uint32_t known = size32(carriages_) - size32(carriages);
  for (std::uint32_t tariff = 0; tariff < tariffs_.size(); ++tariff) {
    if (!same_prices(batch_, slice(carriages_, tariffs_[tariff]), carriages)) continue;
    carriages_.resize(known);
    work_ += 2 * std::int64_t{tariff};
    return tariff;
  }
  tariffs_.push_back({known, size32(carriages_)});
  return size32(tariffs_) - 1;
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
  if (route.by_parcels) {
    std::uint8_t& carried = carried_[source.tariff];
    if (carried == 2) carried = can_carry(batch_, slice(carriages_, tariffs_[source.tariff]), line) ? 1 : 0;
    if (carried == 0) return;
  }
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
    carried_.assign(tariffs_.size(), 2);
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

// Returns whether they are all there are.
bool MenuMaker::add_ways(std::size_t tariff) {
  const std::size_t width = page_.totals_.size() / tariffs_.size();
  const Ways& ways = packer_.tabulate_ways(slice(carriages_, tariffs_[tariff]), portions_);
  page_.way_starts_.resize(tariff * width + 1, size32(page_.ways_));
  for (std::size_t entry = 0; entry < width; ++entry) {
    if (entry > 0) append_ways(ways, entry, page_.ways_);
    page_.way_starts_.push_back(size32(page_.ways_));
  }
  return ways.complete;
}

// To each parcel, the least that it pays from any source with that tariff.
void MenuMaker::add_cap_prices(std::uint32_t tariff, const Prices& prices) {
  for (Carriage& carriage : std::span(carriages_).subspan(tariffs_[tariff].begin, tariffs_[tariff].size())) {
    double least = kInfinity;
    for (const MenuSource& source : page_.sources_) {
      if (source.tariff == tariff)
        least = std::min(least, prices.of_use(problem_, CappedParcels{source.source, carriage.service, 1}));
    }
    carriage.late_penalty += least;
  }
}

void MenuMaker::price_tariffs(const Prices* prices) {
  const OrderShape& order = problem_.orders[order_];
  const std::uint32_t width = tariff_width(problem_, order_);
  page_.totals_.resize(tariffs_.size() * width);
  page_.floors_.resize(tariffs_.size() * width);
  page_.has_all_ways_.assign(tariffs_.size(), 0);
  portions_.clear();
  double kg = 0;
  double litres = 0;
  for (LineIndex line = order.lines.begin; line < order.lines.end; ++line) {
    const LineShape& shape = problem_.lines[line];
    if (order.parcels == Parcels::tabled)
      portions_.push_back({line, shape.step, static_cast<std::uint32_t>(shape.steps)});
    kg += to_units(shape.quantity()) * batch_.items[shape.item].weight_kg;
    litres += to_units(shape.quantity()) * batch_.items[shape.item].volume_l;
  }
  for (std::uint32_t tariff = 0; tariff < tariffs_.size(); ++tariff) {
    const auto carriages = slice(carriages_, tariffs_[tariff]);
    const auto totals = std::span(page_.totals_).subspan(tariff * width, width);
    const auto floors = std::span(page_.floors_).subspan(tariff * width, width);
    const bool capped = problem_.limits.has_caps() && has_caps(batch_, carriages);
    if (order.parcels == Parcels::tabled) {
      packer_.tabulate(carriages, portions_, totals, floors);
      if (!capped) continue;
      page_.has_all_ways_[tariff] = add_ways(tariff) ? 1 : 0;
      if (page_.has_all_ways_[tariff] != 0 || prices == nullptr) continue;
      add_cap_prices(tariff, *prices);
      scratch_.resize(width);
      packer_.tabulate(carriages, portions_, scratch_, floors);
      continue;
    }
    if (capped && prices != nullptr) add_cap_prices(tariff, *prices);
    const LinearFloor floor = packer_.linear_floor(carriages, kg, litres);
    totals[0] = floors[0] = floor.fixed;
    totals[1] = floors[1] = floor.per_kg;
    totals[2] = floors[2] = floor.per_litre;
  }
}

// A whole order has no options if one of its lines has none, and in one package only those of sources with every line.
Menu MenuMaker::finish(Detail detail, const Prices* prices) {
  const OrderShape& order = problem_.orders[order_];
  const bool with_parcels = order.parcels != Parcels::none && detail != Detail::without_parcels;
  if (with_parcels) price_tariffs(prices);
  page_.end_order(with_parcels ? tariff_width(problem_, order_) : 0);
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

#include "domsolve/solver/search/replanner.hpp"

#include <algorithm>
#include <utility>

namespace domsolve {

void Replanner::replan(OrderIndex order, const Menu& menu, std::span<const LineIndex> lines,
                       const ReplanOptions& options, Random& random) {
  for (const LineIndex line : lines) trial_.release(line);
  crowded_out_.clear();
  place_lines({order, menu, options, random}, lines);
  // Options that share a limit may not all fit where each alone would. The lines that lost get another try.
  retried_.swap(crowded_out_);
  for (const LineIndex line : retried_) place_lines({order, menu, options, random, true}, {&line, 1});

  const auto is_short = [this](LineIndex line) { return trial_.missing(line) > 0; };
  if (options.as_told) {
    for (const LineIndex line : lines) {
      if (is_short(line)) trial_.release(line);
    }
  } else if (problem_.orders[order].whole && trial_.package_count(order) > 0 && std::ranges::any_of(lines, is_short)) {
    for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) trial_.release(line);
    work_ += 40 * std::int64_t{menu.lines.size()};
  }
  if (menu.width > 0) trial_.set_parcel_cost(order, parcel_costs_.of(order, trial_, &menu));
}

void Replanner::place_lines(const Request& request, std::span<const LineIndex> lines) {
  const OrderShape& order = problem_.orders[request.order];
  if (++stamp_ == 0) {
    places_.clear();
    stamp_ = 1;
  }
  if (places_.size() < request.menu.sources.size()) places_.resize(request.menu.sources.size());
  open_packages_ = trial_.package_count(request.order);

  std::size_t options = 0;
  least_package_ = 0;
  for (const LineIndex line : lines) {
    options += request.menu.range_of(line).size();
    if (order.split == Split::none) least_package_ = std::min(least_package_ + problem_.lines[line].step, kUnlimited);
  }
  if (request.options.as_told) least_package_ = 0;
  order_.reset(options);
  order_.whole = order.whole && !request.options.as_told;
  order_.max_packages = order.max_packages - open_packages_;
  // The rest of a whole order must ship if it can at all.
  order_.fill_first = request.options.as_told || (order_.whole && open_packages_ > 0) ||
                      (problem_.is_cost() && !request.options.may_give_up);
  if (order.parcels == Parcels::tabled && lines.size() == order.lines.size()) {
    order_.tables = request.menu.totals;
    order_.table_width = request.menu.width;
  }
  for (const LineIndex line : lines) add_demand(request, line);
  work_ += 100 + 120 * std::ssize(lines) + (request.options.may_eject ? 8 : 4) * static_cast<std::int64_t>(options);
  const OrderChoice& choice = solver_.solve(order_, request.options.max_nodes);
  cost_ = request.retry ? kInfinity : choice.cost;
  adopt(request, lines, choice);
}

void Replanner::adopt(const Request& request, std::span<const LineIndex> lines, const OrderChoice& choice) {
  const bool may_overdraw = !request.options.may_eject && choice.takes.size() + lines.size() > 2;
  std::uint32_t dropped = kNone;
  for (const OrderChoice::Take& take : choice.takes) {
    if (take.demand == dropped) continue;
    const LineIndex line = lines[take.demand];
    const Option& option = request.menu.options[order_.offers[take.offer].option];
    const MenuSource& source = request.menu.sources[option.place];
    const Share share{option.stock, source.source, static_cast<Quantity>(take.steps) * problem_.lines[line].step,
                      option.cost * take.steps, source.package_cost};
    if (may_overdraw &&
        share.quantity > std::min(trial_.room(problem_.drawn_by(share.stock)),
                                  trial_.room(problem_.limits.of_source(share.source, Counts::units)))) {
      trial_.release(line);
      crowded_out_.push_back(line);
      dropped = take.demand;
    } else {
      trial_.add(line, share);
    }
  }
}

void Replanner::add_place(const Request& request, std::uint32_t menu_place) {
  Place& place = places_[menu_place];
  place = {stamp_};
  const MenuSource& source = request.menu.sources[menu_place];
  const ReplanOptions& options = request.options;
  if (source.source == options.barred_source && options.barred_line == kNone) return;
  const bool open = open_packages_ > 0 && trial_.has_package(request.order, source.source);
  double package = open ? 0 : source.package_cost;
  if (!open && problem_.orders[request.order].parcels == Parcels::linear)
    package += request.menu.tariff_of(menu_place)[0];
  if (options.noise > 0 && !open) {
    // Parcels are most of the cost of a package, so they set the noise too.
    const double parcels = order_.tables != nullptr ? request.menu.tariff_of(menu_place)[1] : 0;
    package += (package + (parcels < kInfinity ? parcels : 0)) * options.noise * request.random.uniform();
  }
  if (problem_.limits.has_capacities()) {
    place.free_units = trial_.room(problem_.limits.of_source(source.source, Counts::units));
    const bool full = !open && trial_.room(problem_.limits.of_source(source.source, Counts::packages)) <= 0;
    if (!options.may_eject && (full || place.free_units < least_package_)) return;
    if (full) package += options.eject_cost * request.random.uniform();
    if (!open) package += (full ? 1 : options.free_price) * prices_.package[source.source];
  }
  place.source = size32(order_.sources);
  order_.sources.push_back({package, source.tariff, open});
}

inline Replanner::Reach Replanner::reach_of(const Request& request, const LineShape& shape, StockIndex stock) const {
  const Trial::LimitChange change = trial_.change(Limits::of_stock(stock));
  const Quantity free = problem_.has_arrivals ? trial_.room(problem_.drawn_by(stock))
                                              : state_.free(Limits::of_stock(stock)) + change.freed;
  if (!request.options.may_eject) return {free, free};
  if (shape.steps == 1)
    return {free, change.taken == 0 ? shape.step : problem_.batch.stock[stock].available - change.taken};
  if (free >= shape.quantity()) return {free, free};
  // A line that can be split reaches for what is free, for that and one holder's share, or for all.
  const auto holders = state_.holders(stock);
  const double draw = request.random.uniform();
  if (free > 0 && draw < 0.4) return {free, free};
  if (holders.empty() || draw > 0.7) return {free, problem_.batch.stock[stock].available - change.taken};
  const LineIndex holder = holders[request.random.below(size32(holders))];
  return {
      free,
      free + (trial_.touched(holder) ? 0 : std::ranges::find(state_.shares(holder), stock, &Share::stock)->quantity)};
}

void Replanner::add_demand(const Request& request, LineIndex line) {
  const ReplanOptions& options = request.options;
  const Menu& menu = request.menu;
  const LineShape shape = problem_.lines[line];
  const Quantity quantity = shape.quantity();
  const bool priced = options.may_eject || options.free_price > 0;
  const double shortage = priced ? prices_.shortage[shape.item] * problem_.ceiling_weight(line) * shape.step_units : 0;
  const SourceIndex barred = line == options.barred_line ? options.barred_source : SourceIndex{kNone};
  const Parcels parcels = order_.tables != nullptr ? Parcels::none : problem_.orders[request.order].parcels;
  const auto surcharges = priced ? prices_.surcharges_of(shape, line) : std::span<const Surcharge>{};
  const bool simple = shape.steps == 1 && !problem_.has_arrivals;
  const Range range = menu.range_of(line);
  const std::uint32_t first = order_.offer_count();
  std::uint32_t count = first;
  StoreIndex last_store = kNone;
  Quantity offered = 0;
  for (std::uint32_t index = range.begin; index < range.end; ++index) {
    const Option option = menu.options[index];
    Reach reach = reach_of(request, shape, option.stock);
    if (request.retry && shape.steps > 1) {
      // A store's days share its stock, so this time each gets only what the earlier ones leave.
      const StoreIndex store = problem_.batch.stock[option.stock].store;
      if (std::exchange(last_store, store) != store) offered = 0;
      reach.most -= offered;
    }
    const SourceIndex source = menu.sources[option.place].source;
    if (reach.most < shape.step || source == barred) continue;
    const Place& place = places_[option.place];
    if (place.stamp != stamp_) add_place(request, option.place);
    if (place.source == kNone) continue;
    if (!options.may_eject && (reach.most = std::min(reach.most, place.free_units)) < shape.step) continue;

    const std::int64_t steps = shape.steps == 1 ? 1 : std::min(quantity, reach.most) / shape.step;
    const Quantity wanted = steps * shape.step;
    const auto most = static_cast<double>(steps);
    offered += wanted;
    double cost = option.cost;
    if (priced) {
      double price = simple ? prices_.slot[shape.slot(option.stock)] * shape.step_units
                            : prices_.of_draw(problem_, line, option.stock, wanted) / most;
      for (const Surcharge& surcharge : simple ? surcharges : surcharges.first(0)) {
        price += surcharge.stock == option.stock ? surcharge.amount : 0;
      }
      const bool ejects = reach.free < wanted;
      const bool busy = place.free_units < wanted;
      cost += (ejects ? 1 : options.free_price) * (price + shortage);
      if (problem_.limits.counts_units())
        cost += (busy ? 1 : options.free_price) * prices_.unit[source] * shape.step_units;
      const double draw = request.random.uniform();
      cost += ejects || busy ? options.eject_cost * draw / most : 0;
    }
    if (parcels == Parcels::linear) cost += linear_step_cost(problem_, menu, option.place, shape);
    if (parcels == Parcels::tabled) cost += solo_parcel_cost(problem_, menu, option.place, line) / shape.steps;
    order_.offers[count++] = {cost, most, place.source, index};
  }
  // A line with no offer would only blur the others' costs.
  order_.demands.push_back({{first, count}, shape.steps, count > first || order_.whole ? skip_cost(request, line) : 0});
}

double Replanner::skip_cost(const Request& request, LineIndex line) const {
  const LineShape& shape = problem_.lines[line];
  if (order_.fill_first) return problem_.ceiling_weight(line) * shape.step_units;
  const double worth =
      shape.weight * (problem_.is_cost() ? prices_.item_worth[shape.item] + prices_.shortage[shape.item] : 1);
  const double favour = line == request.options.favoured_line ? request.options.favour / shape.steps : 0;
  return (worth + problem_.forfeit(line)) * shape.step_units + favour;
}

}  // namespace domsolve

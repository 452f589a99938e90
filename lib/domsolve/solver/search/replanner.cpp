#include "domsolve/solver/search/replanner.hpp"

#include <algorithm>
#include <utility>

#include "domsolve/solver/search/nearest.hpp"

namespace domsolve {

namespace {

// See ReplanOptions.
inline double cost_of_use(const ReplanOptions& options, double price, Trial::Strain strain, double eject_cost) {
  if (strain.overdraws) return price + eject_cost;
  if (strain.penalty > price)
    return options.ejects_penalised ? std::min(strain.penalty, price + eject_cost) : strain.penalty;
  return strain.penalty + options.free_price * (price - strain.penalty);
}

}  // namespace

// What seemed to fit may not, since options share limits and floors know nothing of caps. All lines then get a few more
// tries without that source. If none ships them all, a package keeps what its caps have room for.
void Replanner::replan(OrderIndex order, const Menu& menu, std::span<const LineIndex> lines,
                       const ReplanOptions& options, Random& random) {
  constexpr std::size_t kMostFailures = 3;
  const Request request{order, &menu, options, random};
  const Trial::Mark start = trial_.mark();
  if (problem_.limits.has_caps()) cap_eject_cost_ = options.eject_cost * random.uniform();
  failed_.clear();
  SourceIndex failed = try_plan(request, lines);
  if (failed == kNone) return;
  while (failed != kNone && failed_.size() < kMostFailures && !options.lines_apart) {
    failed_.push_back(failed);
    trial_.roll_back(start);
    failed = try_plan(request, lines);
  }
  const auto is_short = [this](LineIndex line) { return trial_.missing(line) > 0; };
  if (!problem_.orders[order].whole && (failed != kNone || std::ranges::any_of(lines, is_short))) {
    failed_.clear();
    trial_.roll_back(start);
    try_plan(request, lines);
  }
  while (menu.width > 0 && !pack(request)) {
    const SourceIndex source = parceller_.misfits().front();
    const bool is_new = std::ranges::find(failed_, source) == failed_.end();
    trim_package(request, source, is_new);
    failed_.push_back(source);
    retried_.clear();
    std::ranges::copy_if(lines, std::back_inserter(retried_),
                         [this](LineIndex line) { return trial_.shares(line).empty(); });
    if (!problem_.orders[order].whole && !retried_.empty() && failed_.size() <= kMostFailures)
      plan_lines(request, retried_);
    drop_what_may_not_ship(request, lines);
  }
  cost_ = kInfinity;
}

// Returns the source that left a whole order short or a package over a cap, or kNone.
SourceIndex Replanner::try_plan(const Request& request, std::span<const LineIndex> lines) {
  for (const LineIndex line : lines) trial_.release(line);
  if (problem_.limits.has_caps()) trial_.set_parcels(request.order, {});
  crowded_out_.clear();
  crowded_source_ = kNone;
  plan_lines(request, lines);
  retried_.swap(crowded_out_);
  for (const LineIndex line : retried_)
    plan_lines({request.order, request.menu, request.options, request.random, true}, {&line, 1});
  drop_what_may_not_ship(request, lines);
  if (request.menu->width > 0 && !pack(request)) return parceller_.misfits().front();
  return problem_.orders[request.order].whole && trial_.package_count(request.order) == 0 ? crowded_source_
                                                                                          : SourceIndex{kNone};
}

void Replanner::drop_what_may_not_ship(const Request& request, std::span<const LineIndex> lines) {
  const OrderShape& order = problem_.orders[request.order];
  const auto is_short = [this](LineIndex line) { return trial_.missing(line) > 0; };
  if (request.options.lines_apart) {
    for (const LineIndex line : lines) {
      if (is_short(line)) trial_.release(line);
    }
  } else if (order.whole && trial_.package_count(request.order) > 0 && std::ranges::any_of(lines, is_short)) {
    release_order(request.order);
  }
}

void Replanner::release_order(OrderIndex order) {
  const Range lines = problem_.orders[order].lines;
  for (LineIndex line = lines.begin; line < lines.end; ++line) trial_.release(line);
  work_ += 40 * std::int64_t{lines.size()};
}

// Leaves the package with the most steps that its caps have room for, the lightest for their worth first.
void Replanner::trim_package(const Request& request, SourceIndex source, bool keeps_some) {
  const OrderShape& order = problem_.orders[request.order];
  if (order.whole) return release_order(request.order);
  std::vector<LineIndex> held;
  std::int64_t steps = 0;
  for (LineIndex line = order.lines.begin; line < order.lines.end; ++line) {
    for (const Share& share : trial_.shares(line)) {
      if (share.source != source) continue;
      held.push_back(line);
      steps += share.quantity / problem_.lines[line].step;
    }
  }
  std::ranges::stable_sort(held, std::greater{}, [this](LineIndex line) {
    return problem_.lines[line].weight / (problem_.batch.items[problem_.lines[line].item].weight_kg + kKgSlack);
  });
  const auto keep = [&](std::int64_t left) {
    for (const LineIndex line : held) {
      shares_.assign(trial_.shares(line).begin(), trial_.shares(line).end());
      trial_.release(line);
      for (Share share : shares_) {
        const std::int64_t own = share.quantity / problem_.lines[line].step;
        const std::int64_t kept = share.source == source ? std::min(own, left) : own;
        if (share.source == source) left -= kept;
        share.cost *= static_cast<double>(kept) / static_cast<double>(own);
        share.quantity = kept * problem_.lines[line].step;
        if (kept > 0) trial_.add(line, share);
      }
    }
  };
  const Trial::Mark untrimmed = trial_.mark();
  std::int64_t fits = 0;
  for (std::int64_t too_many = keeps_some ? steps : 0; too_many - fits > 1; trial_.roll_back(untrimmed)) {
    const std::int64_t middle = fits + (too_many - fits) / 2;
    keep(middle);
    pack(request);
    (std::ranges::count(parceller_.misfits(), source) == 0 ? fits : too_many) = middle;
  }
  keep(fits);
}

bool Replanner::repack(OrderIndex order) {
  Random unused(0);
  return pack({order, nullptr, {}, unused});
}

bool Replanner::pack(const Request& request) {
  Parceller::Terms terms;
  if (problem_.limits.has_caps()) {
    terms = [&](SourceIndex source, const Parcelling& earlier) {
      if (earlier.capped != trial_.parcels(request.order).capped) trial_.set_parcels(request.order, earlier);
      return cap_terms(request, source);
    };
  }
  trial_.set_parcels(request.order, parceller_.pack_shares(request.order, trial_, request.menu, terms));
  return parceller_.misfits().empty();
}

std::span<const CapTerms> Replanner::cap_terms(const Request& request, SourceIndex source) {
  list_cap_terms(problem_.limits, source, terms_, [&](LimitIndex limit) {
    const std::int64_t room = request.options.may_eject ? problem_.limits.most(limit) : trial_.free(limit);
    return std::pair(
        cost_of_use(request.options, prices_.of(problem_, limit), trial_.strain(limit, 1), cap_eject_cost_), room);
  });
  return terms_;
}

void Replanner::plan_lines(const Request& request, std::span<const LineIndex> lines) {
  const OrderShape& order = problem_.orders[request.order];
  if (++stamp_ == 0) {
    origins_.clear();
    stamp_ = 1;
  }
  if (origins_.size() < request.menu->sources.size()) origins_.resize(request.menu->sources.size());
  open_packages_ = trial_.package_count(request.order);

  std::size_t options = 0;
  least_package_ = 0;
  for (const LineIndex line : lines) {
    options += request.menu->range_of(line).size();
    if (order.split == Split::none) least_package_ = std::min(least_package_ + problem_.lines[line].step, kUnlimited);
  }
  if (request.options.lines_apart) least_package_ = 0;
  order_.reset(problem_.limits.has_steps() ? 2 * options : options);
  order_.whole = order.whole && !request.options.lines_apart;
  order_.max_packages = order.max_packages - open_packages_;
  // The rest of a whole order must ship if it can at all.
  order_.fill_first = request.options.lines_apart || request.options.by_distance ||
                      (order_.whole && open_packages_ > 0) || (problem_.is_cost() && !request.options.may_give_up);
  if (request.menu->parcels == Parcels::tabled && lines.size() == order.lines.size()) {
    order_.tables = request.menu->totals;
    order_.table_width = request.menu->width;
    if (request.menu->ways != nullptr) cap_tables_.reset(problem_, *request.menu, 1, false);
  }
  for (const LineIndex line : lines) add_demand(request, line);
  if (order_.tables != nullptr && request.menu->ways != nullptr && !order_.sources.empty())
    order_.tables = cap_tables_.tables();
  work_ += 100 + 120 * std::ssize(lines) + (request.options.may_eject ? 8 : 4) * static_cast<std::int64_t>(options);
  if (request.options.by_distance) charge_by_distance(problem_.batch, request.order, *request.menu, order_);
  const OrderChoice& choice = solver_.solve(order_, request.options.max_nodes);
  cost_ = request.retry ? kInfinity : choice.cost;
  adopt(request, lines, choice);
}

void Replanner::adopt(const Request& request, std::span<const LineIndex> lines, const OrderChoice& choice) {
  const bool may_overdraw = !request.options.may_eject && choice.takes.size() + lines.size() > 2;
  for (auto take = choice.takes.begin(); take != choice.takes.end();) {
    const std::uint32_t demand = take->demand;
    const LineIndex line = lines[demand];
    for (shares_.clear(); take != choice.takes.end() && take->demand == demand; ++take) {
      const Option& option = request.menu->options[order_.offers[take->offer].option];
      const MenuSource& source = request.menu->sources[option.origin];
      // An option may have made two offers.
      auto share = std::ranges::find(shares_, source.source, &Share::source);
      if (share == shares_.end())
        share = shares_.insert(share, {{option.stock, source.source, 0}, 0, source.package_cost});
      share->quantity += static_cast<Quantity>(take->steps) * problem_.lines[line].step;
      share->cost += option.cost * take->steps;
    }
    for (const Share& share : shares_) {
      if (may_overdraw && trial_.strain<Draw>(share).overdraws) {
        trial_.release(line);
        crowded_out_.push_back(line);
        crowded_source_ = share.source;
        break;
      }
      trial_.add(line, share);
    }
  }
}

// Whether no other piece of its source's floor is lower for what the package holds already.
bool Replanner::is_best_piece(const Menu& menu, std::uint32_t origin) {
  const SourceIndex source = menu.sources[origin].source;
  const auto floor_of = [&](std::uint32_t piece) {
    double floor = menu.tariff_of(piece)[0];
    for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
      for (const Share& share : trial_.shares(line)) {
        if (share.source == source)
          floor += menu.step_cost(piece, line) * to_units(share.quantity) / problem_.lines[line].step_units;
      }
    }
    work_ += 4 * std::int64_t{menu.lines.size()};
    return std::pair(floor, piece);
  };
  for (std::uint32_t other = 0; other < menu.sources.size(); ++other) {
    if (other != origin && menu.sources[other].source == source && floor_of(other) < floor_of(origin)) return false;
  }
  return true;
}

void Replanner::add_origin(const Request& request, std::uint32_t menu_origin) {
  Origin& origin = origins_[menu_origin];
  origin = {stamp_};
  const MenuSource& source = request.menu->sources[menu_origin];
  const ReplanOptions& options = request.options;
  if (std::ranges::find(failed_, source.source) != failed_.end()) return;
  const bool open = open_packages_ > 0 && trial_.has_package(request.order, source.source);
  double package = open ? 0 : source.package_cost;
  const bool knows_caps = order_.tables != nullptr && request.menu->ways != nullptr;
  if (problem_.limits.has_caps() && request.menu->width > 0 && !knows_caps && !open &&
      !parceller_.has_service(request.order, source.source, cap_terms(request, source.source)))
    return;
  if (request.menu->parcels == Parcels::linear) {
    if (open && !is_best_piece(*request.menu, menu_origin)) return;
    if (!open) package += request.menu->tariff_of(menu_origin)[0];
  }
  if (problem_.limits.has_capacities()) {
    const Range limits = problem_.limits.of_source(source.source, Counts::units);
    for (LimitIndex limit = limits.begin; limit < limits.end; ++limit)
      origin.free_units = std::min(origin.free_units, trial_.free(limit));
    const Trial::Strain strain = open ? Trial::Strain{} : trial_.strain(source.source);
    if (!options.may_eject && (strain.overdraws || origin.free_units < least_package_)) return;
    const double eject_cost =
        strain.overdraws || strain.penalty > 0 ? options.eject_cost * request.random.uniform() : 0;
    if (!open) package += cost_of_use(options, prices_.package[source.source], strain, eject_cost);
  }
  std::uint32_t table = source.tariff;
  if (knows_caps) {
    cap_terms(request, source.source);
    // Sources with ample room then share a table.
    constexpr std::int64_t kAmple = 16;
    for (CapTerms& terms : terms_) terms.room = terms.room > kAmple ? kUnlimited : terms.room;
    table = cap_tables_.table_for(menu_origin, terms_);
  }
  origin.source = size32(order_.sources);
  order_.sources.push_back({package, table, open});
}

// The steps of a draw that add no more penalty each than the first.
double Replanner::unpenalised_steps(const Draw& draw, const LineShape& shape) const {
  const auto penalty = [&](std::int64_t steps) {
    return trial_.strain(Draw{draw.stock, draw.source, steps * shape.step}).penalty;
  };
  const double first = (1 + 1e-9) * penalty(1);
  std::int64_t low = 1;
  for (std::int64_t high = draw.quantity / shape.step, next = high; low < high; next = high - (high - low) / 2) {
    if (penalty(next) <= first * static_cast<double>(next)) {
      low = next;
    } else {
      high = next - 1;
    }
  }
  return static_cast<double>(low);
}

inline Replanner::Reach Replanner::reach_of(const Request& request, const LineShape& shape, StockIndex stock) const {
  const Trial::LimitChange change = trial_.change(Limits::of_stock(stock));
  const Quantity free =
      problem_.limits.draws_one_row() ? state_.free(Limits::of_stock(stock)) + change.freed : trial_.room(stock);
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
  const Menu& menu = *request.menu;
  const LineShape shape = problem_.lines[line];
  const Quantity quantity = shape.quantity();
  const bool priced = options.may_eject || options.free_price > 0;
  const double shortage = priced ? prices_.shortage[shape.item] * problem_.ceiling_weight(line) * shape.step_units : 0;
  const SourceIndex barred = line == options.barred_line ? options.barred_source : SourceIndex{kNone};
  const Parcels parcels = order_.tables != nullptr ? Parcels::none : menu.parcels;
  const auto premiums = priced ? prices_.premiums_of(shape, line) : std::span<const Premium>{};
  const bool simple = shape.steps == 1 && problem_.limits.draws_one_row();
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
    const SourceIndex source = menu.sources[option.origin].source;
    if (reach.most < shape.step || source == barred) continue;
    const Origin& origin = origins_[option.origin];
    if (origin.stamp != stamp_) add_origin(request, option.origin);
    if (origin.source == kNone) continue;
    if (!options.may_eject && (reach.most = std::min(reach.most, origin.free_units)) < shape.step) continue;

    const std::int64_t steps = shape.steps == 1 ? 1 : std::min(quantity, reach.most) / shape.step;
    const Quantity wanted = steps * shape.step;
    const auto most = static_cast<double>(steps);
    offered += wanted;
    double cost = option.cost;
    if (parcels == Parcels::linear) cost += menu.step_cost(option.origin, line);
    if (parcels == Parcels::tabled) cost += solo_parcel_cost(problem_, menu, option.origin, line) / shape.steps;
    double price = 0;
    double eject_cost = 0;
    if (priced) {
      price = shortage + (simple ? prices_.slot[shape.slot(option.stock)] * shape.step_units
                                 : prices_.of_draw(problem_, line, option.stock, wanted) / most);
      for (const Premium& premium : simple ? premiums : premiums.first(0))
        price += premium.stock == option.stock ? premium.amount : 0;
      eject_cost = options.eject_cost * request.random.uniform() / most;
      if (problem_.limits.counts_units()) {
        const Trial::Strain strain{.overdraws = origin.free_units < wanted};
        cost += cost_of_use(options, prices_.unit[source] * shape.step_units, strain, eject_cost);
      }
    }
    const auto offer = [&](double penalty, double offered_steps) {
      const double use = cost_of_use(options, price, {penalty / offered_steps, reach.free < wanted}, eject_cost);
      order_.offers[count++] = {cost + use, offered_steps, origin.source, index};
    };
    const Draw draw{option.stock, source, wanted};
    const double penalty = problem_.limits.has_steps() ? trial_.strain(draw).penalty : 0;
    const double cheap = penalty > 0 && steps > 1 ? unpenalised_steps(draw, shape) : most;
    if (cheap == most) {
      offer(penalty, most);
      continue;
    }
    const double first_penalty = cheap * trial_.strain(Draw{option.stock, source, shape.step}).penalty;
    offer(first_penalty, cheap);
    offer(penalty - first_penalty, most - cheap);
  }
  // A line with no offer would only blur the others' costs.
  order_.demands.push_back({{first, count}, shape.steps, count > first || order_.whole ? skip_cost(line) : 0});
}

double Replanner::skip_cost(LineIndex line) const {
  const LineShape& shape = problem_.lines[line];
  if (order_.fill_first) return problem_.ceiling_weight(line) * shape.step_units;
  const double worth =
      shape.weight * (problem_.is_cost() ? prices_.item_worth[shape.item] + prices_.shortage[shape.item] : 1);
  return (worth + problem_.forfeit(line)) * shape.step_units;
}

}  // namespace domsolve

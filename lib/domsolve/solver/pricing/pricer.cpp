#include "domsolve/solver/pricing/pricer.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "domsolve/solver/pricing/picks.hpp"
#include "domsolve/solver/pricing/tuning.hpp"

namespace domsolve {

using Offer = OrderProblem::Offer;

Pricer::Pricer(const Problem& problem)
    : problem_(problem),
      solver_(&problem.methods),
      packing_(problem.limits.has_caps() ? std::make_unique<Packing>(problem) : nullptr),
      premiums_(problem.most_rows),
      sent_(problem.batch.source_count()) {}

const OrderChoice& Pricer::price(OrderIndex order, const Menu& menu, const Prices& prices,
                                 const PricingOptions& options) {
  const OrderShape& shape = problem_.orders[order];
  index_ = order;
  menu_ = menu;
  prices_ = &prices;
  options_ = options;
  // Where costs are left out, parcels matter only for their caps.
  parcels_ = prices.cost_weight == 0 && (menu.ways == nullptr || menu.parcels != Parcels::tabled) ? Parcels::none
                                                                                                  : menu.parcels;
  order_.reset(menu.option_count() * (shape.split == Split::units ? 2 : 1));
  order_.max_packages = shape.max_packages;
  order_.whole = shape.whole;
  order_.fill_first = options.fill_first && problem_.is_cost();
  add_sources();
  if (options.last != nullptr &&
      ((options.penalty > 0 && !prices.package.empty()) || menu.lines.size() > kPricing.most_exact_lines ||
       shape.max_packages < menu.lines.size()))
    congest_sources();
  const bool simple =
      problem_.batch.horizon_days == 0 && parcels_ != Parcels::linear && !problem_.limits.counts_units();
  for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
    const LineShape& given = problem_.lines[line];
    if (simple && given.steps == 1 && (problem_.limits.draws_one_row() || !problem_.batch.items[given.item].is_kit())) {
      add_whole_line(line);
    } else {
      add_any_line(line);
    }
  }
  choice_ = &solver_.solve(order_, options.max_nodes);
  list_picks();
  assert(std::ranges::is_sorted(picks_, comes_before));
  return *choice_;
}

void Pricer::add_sources() {
  const Prices& prices = *prices_;
  const double cost_weight = prices.cost_weight;
  const std::uint32_t count = size32(menu_.sources);
  order_.sources.resize(count);
  OrderProblem::Source* const sources = order_.sources.data();
  for (std::uint32_t origin = 0; origin < count; ++origin)
    sources[origin] = {cost_weight * menu_.sources[origin].package_cost, menu_.sources[origin].tariff};
  for (std::uint32_t origin = 0; origin < count && !prices.package.empty(); ++origin)
    sources[origin].package += prices.package[menu_.sources[origin].source];
  for (std::uint32_t origin = 0; origin < count && parcels_ == Parcels::linear; ++origin)
    sources[origin].package += menu_.tariff_of(origin)[0];
  unit_prices_.clear();
  for (std::uint32_t origin = 0; origin < count && problem_.limits.counts_units(); ++origin)
    unit_prices_.push_back(prices.unit[menu_.sources[origin].source]);
  if (parcels_ != Parcels::tabled) return;
  order_.tables = options_.for_bound ? menu_.floors : menu_.totals;
  order_.table_width = menu_.width;
  if (menu_.ways == nullptr) return;
  cap_tables_.reset(problem_, menu_, cost_weight, options_.for_bound);
  for (std::uint32_t origin = 0; origin < count; ++origin)
    sources[origin].tariff = cap_tables_.table_for(origin, cap_terms(menu_.sources[origin].source));
  order_.tables = cap_tables_.tables();
}

// What so much more of a limit pays beyond its price, if the order has `own` in its load.
double Pricer::congestion(LimitIndex limit, std::int64_t own, double amount) const {
  const LimitLoad& load = options_.loads[limit];
  const double price = prices_->of(problem_, limit);
  return congested_price(prices_->limit(problem_, limit), price, options_.penalty * load.stiffness,
                         load.excess_less(own), amount) -
         price * amount;
}

std::span<const CapTerms> Pricer::cap_terms(SourceIndex source) {
  list_cap_terms(problem_.limits, source, terms_, [this](LimitIndex limit) {
    double price = prices_->of(problem_, limit);
    if (options_.penalty == 0) return std::pair(price, kUnlimited);
    std::int64_t own = 0;
    for (const CappedParcels& capped : options_.last_capped[index_])
      problem_.limits.for_each_use(capped,
                                   [&](LimitIndex used, std::int64_t parcels) { own += used == limit ? parcels : 0; });
    return std::pair(std::max(0.0, price + congestion(limit, own, 1)), kUnlimited);
  });
  return terms_;
}

// Also hints the sources of the order's last plan.
void Pricer::congest_sources() {
  Quantity ordered = 0;
  for (LineIndex line = menu_.lines.begin; line < menu_.lines.end; ++line) {
    ordered = std::min(ordered + problem_.lines[line].quantity(), kUnlimited);
    for (const Draw& draw : options_.last[line])
      sent_[draw.source] = std::min(sent_[draw.source] + draw.quantity, kUnlimited);
  }
  const bool congested = options_.penalty > 0 && problem_.limits.has_capacities();
  for (std::size_t origin = 0; origin < menu_.sources.size(); ++origin) {
    const SourceIndex from = menu_.sources[origin].source;
    OrderProblem::Source& source = order_.sources[origin];
    source.hinted = sent_[from] > 0;
    if (!congested) continue;
    problem_.limits.for_each_use(from, [&](LimitIndex limit, std::int64_t) {
      source.package = std::max(
          0.0, source.package + congestion(limit, source.hinted ? 1 : 0, 1) -
                   (source.hinted ? kPricing.package_inertia * options_.inertia * options_.loads[limit].depth : 0));
    });
    const Range limits = problem_.limits.of_source(from, Counts::units);
    for (LimitIndex limit = limits.begin; limit < limits.end; ++limit)
      unit_prices_[origin] += congestion(limit, sent_[from], to_units(ordered)) / to_units(ordered);
  }
  for (LineIndex line = menu_.lines.begin; line < menu_.lines.end; ++line) {
    for (const Draw& draw : options_.last[line]) sent_[draw.source] = 0;
  }
}

inline double Pricer::skip_cost(LineIndex line) const {
  const LineShape& shape = problem_.lines[line];
  const bool may_ship = !menu_.range_of(line).empty();
  if (order_.fill_first) return may_ship ? shape.weight * shape.step_units : 0;
  return ((may_ship ? prices_->worth(problem_, shape) : 0) + prices_->cost_weight * problem_.forfeit(line)) *
         shape.step_units;
}

// The hot loop of the ascent: a line of one step, whose options each count against one row and no unit capacity.
void Pricer::add_whole_line(LineIndex line) {
  const Prices& prices = *prices_;
  const PricingOptions& options = options_;
  const LineShape shape = problem_.lines[line];
  const Range range = menu_.range_of(line);
  const std::uint32_t first = order_.offer_count();
  Offer* offer = order_.offers.data() + first;
  const Option* const given = menu_.options;
  const double* const slot = prices.slot.data();
  const double cost_weight = prices.cost_weight;
  const auto premiums = prices.premiums_of(shape, line);
  const auto add_offers = [&](const auto& premium_at) {
    if (options.penalty == 0) {
      for (std::uint32_t index = range.begin; index < range.end; ++index) {
        const Option option = given[index];
        const double price = shape.step_units * slot[shape.slot(option.stock)] + premium_at(option.stock);
        *offer++ = {cost_weight * option.cost + price, 1, option.origin, index};
      }
      return;
    }
    const StockIndex held = options.last[line].empty() ? StockIndex{kNone} : options.last[line][0].stock;
    const LimitLoad* const loads = options.loads;
    const double penalty = options.penalty;
    const bool has_steps = problem_.limits.has_steps();
    const double base = prices.shortage[shape.item] * problem_.ceiling_weight(line);
    const double inertia = held == kNone ? 0 : options.inertia * loads[Limits::of_stock(held)].depth;
    for (std::uint32_t index = range.begin; index < range.end; ++index) {
      const Option option = given[index];
      const LimitLoad& load = loads[Limits::of_stock(option.stock)];
      const std::int64_t others = load.excess_less(option.stock == held ? shape.step : 0);
      const double unit = slot[shape.slot(option.stock)];
      const double price =
          has_steps && problem_.limits.is_soft(Limits::of_stock(option.stock))
              ? unit * shape.step_units +
                    congestion(Limits::of_stock(option.stock), option.stock == held ? shape.step : 0, shape.step_units)
              : congested_price(unit, base, penalty * load.stiffness, static_cast<double>(others) * (1.0 / kUnit),
                                shape.step_units);
      *offer++ = {cost_weight * option.cost + price + premium_at(option.stock) - (option.stock == held ? inertia : 0),
                  1, option.origin, index};
    }
  };
  if (premiums.empty()) {
    add_offers([](StockIndex) { return 0.0; });
  } else {
    const std::uint32_t first_row = problem_.items[shape.item].rows.begin;
    double* const by_row = premiums_.data();
    for (const Premium& premium : premiums) by_row[premium.stock - first_row] = premium.amount;
    add_offers([by_row, first_row](StockIndex stock) { return by_row[stock - first_row]; });
    for (const Premium& premium : premiums) by_row[premium.stock - first_row] = 0;
  }
  order_.demands.push_back({{first, first + range.size()}, 1, skip_cost(line)});
}

// A line that may be split pays a row's plain price for each step. What it pays beyond that to ship whole falls on its
// last step, as a second offer.
void Pricer::add_any_line(LineIndex line) {
  const Prices& prices = *prices_;
  const LineShape shape = problem_.lines[line];
  const Range range = menu_.range_of(line);
  const std::uint32_t first = order_.offer_count();
  std::uint32_t count = first;
  for (std::uint32_t index = range.begin; index < range.end; ++index) {
    const Option option = menu_.options[index];
    const SourceIndex source = menu_.sources[option.origin].source;
    const double step_price = prices.of_draw(problem_, line, option.stock, shape.step);
    double cost = prices.cost_weight * option.cost + step_price;
    if (!unit_prices_.empty()) cost += shape.step_units * unit_prices_[option.origin];
    if (parcels_ == Parcels::linear) cost += menu_.step_cost(option.origin, line);
    double most = 1;
    double last_step = 0;
    if (shape.steps > 1) {
      const std::int64_t in_stock = problem_.batch.stock[option.stock].available / shape.step;
      most = std::min(shape.steps, static_cast<double>(in_stock));
      const double whole_price =
          most == shape.steps ? prices.of_draw(problem_, line, option.stock, shape.quantity()) : 0;
      // What is left of the difference of two equal prices is rounding, and Pricer::rounding covers leaving it out.
      if (whole_price > (1 + 0x1p-50) * shape.steps * step_price) last_step = whole_price - shape.steps * step_price;
    }
    Steps steps{cost, last_step > 0 ? most - 1 : most, cost + last_step};
    if (options_.penalty > 0) steps = congested({option.stock, source, 0}, line, cost, most, last_step);
    order_.offers[count++] = {steps.cheap_cost, steps.cheap, option.origin, index};
    if (steps.cheap < most) order_.offers[count++] = {steps.dear_cost, most - steps.cheap, option.origin, index};
  }
  order_.demands.push_back({{first, count}, shape.steps, skip_cost(line)});
}

// What that much of the line, after so much `before`, pays to the rows that it draws on beyond their prices.
double Pricer::congestion(LineIndex line, StockIndex stock, Quantity before, Quantity quantity) const {
  const LineShape& shape = problem_.lines[line];
  const auto own_use = [&](LimitIndex limit) {
    Quantity own = 0;
    for (const Draw& draw : options_.last[line])
      problem_.limits.for_each_use(draw, [&](LimitIndex used, Quantity amount) { own += used == limit ? amount : 0; });
    return own;
  };
  const Range rows = problem_.limits.drawn_by(stock);
  const double units = to_units(quantity);
  double extra = 0;
  for (StockIndex row = rows.begin; row < rows.end; ++row) {
    const LimitIndex limit = Limits::of_stock(row);
    Quantity own = -before;
    for (const Draw& draw : options_.last[line])
      own += row - draw.stock < problem_.limits.drawn_by(draw.stock).size() ? draw.quantity : 0;
    if (problem_.limits.is_soft(limit)) {
      extra += congestion(limit, own, units);
      continue;
    }
    const LimitLoad& load = options_.loads[limit];
    const double price = prices_->slot[shape.steps == 1 ? shape.slot(row) : problem_.slots_of(shape.item, row).plain];
    const double base = row + 1 == rows.end ? prices_->shortage[shape.item] * problem_.ceiling_weight(line) : 0;
    extra += congested_price(price, base, options_.penalty * load.stiffness, to_units(load.excess_less(own)), units) -
             price * units;
  }
  problem_.limits.for_each_part(stock, [&](LimitIndex limit, const KitPart& part) {
    extra += congestion(limit, own_use(limit) - part.drawn_by(before), to_units(part.drawn_by(quantity)));
  });
  return extra;
}

// The steps that the other orders leave free are the cheap ones.
Pricer::Steps Pricer::congested(const Draw& draw, LineIndex line, double cost, double most, double last_step) const {
  const LineShape& shape = problem_.lines[line];
  const LimitIndex limit = Limits::of_stock(draw.stock);
  const LimitLoad& load = options_.loads[limit];
  double free = -static_cast<double>(load.excess);
  for (const Draw& held : options_.last[line]) {
    if (held.stock == draw.stock) free += static_cast<double>(held.quantity);
    if (held.stock == draw.stock && held.source == draw.source) cost -= options_.inertia * load.depth / shape.steps;
  }
  if (most > 1 && problem_.limits.is_soft(limit)) {
    const Limit row = problem_.limits[limit];
    free -= static_cast<double>(row.most - row.load_at(prices_->of(problem_, limit)));
  }
  free = most > 1 ? std::floor(free / static_cast<double>(shape.step)) : 0;
  const double cheap = free > 0 && free < most ? free : last_step > 0 ? most - 1 : most;
  const Quantity early = static_cast<Quantity>(cheap) * shape.step;
  Steps steps{cost + congestion(line, draw.stock, 0, early) / cheap, cheap, 0};
  if (cheap == most) return steps;
  const Quantity late = static_cast<Quantity>(most - cheap) * shape.step;
  const double dearer = (last_step + congestion(line, draw.stock, early, late)) / (most - cheap);
  steps.dear_cost = std::max(steps.cheap_cost, cost + dearer);
  return steps;
}

void Pricer::list_picks() {
  picks_.clear();
  picked_.clear();
  for (const OrderChoice::Take& take : choice_->takes) {
    const LineIndex line = menu_.lines.begin + take.demand;
    const std::uint32_t index = order_.offers[take.offer].option;
    const Option& option = menu_.options[index];
    const Quantity quantity = static_cast<Quantity>(take.steps) * problem_.lines[line].step;
    std::ptrdiff_t position = std::ssize(picked_);
    while (position > 0 && picked_[position - 1] >= index) --position;
    // An option may have made two offers, and a source may be listed for several pieces of its floor.
    const Pick pick{{option.stock, menu_.sources[option.origin].source, quantity}, line};
    const auto is_same = [&](std::ptrdiff_t at) { return picks_[at].line == line && picks_[at].source == pick.source; };
    if (position > 0 && is_same(position - 1)) --position;
    if (position < std::ssize(picks_) && is_same(position)) {
      picks_[position].quantity += quantity;
    } else {
      picked_.insert(picked_.begin() + position, index);
      picks_.insert(picks_.begin() + position, pick);
    }
  }
}

std::span<const CappedParcels> Pricer::choose_ways() {
  if (!packing_) return {};
  const Parcelling& parcels = packing_->parceller.pack(
      index_, picks_, &menu_, [this](SourceIndex source, const Parcelling&) { return cap_terms(source); });
  for (Pick& pick : picks_) pick.way = way_of(parcels.capped, pick.source);
  parcel_cost_ = parcels.cost;
  return parcels.capped;
}

double Pricer::charge() const {
  // Each package's origin, and its entry in its table.
  std::vector<std::pair<std::uint32_t, std::size_t>> packages;
  const Parcels parcels = packing_ && parcels_ == Parcels::tabled ? Parcels::none : parcels_;
  double charge = parcels != parcels_ ? parcel_cost_ : 0;
  std::size_t stride = parcels == Parcels::tabled ? 1 : 0;
  std::size_t next = 0;
  for (LineIndex line = menu_.lines.begin; line < menu_.lines.end; ++line) {
    const LineShape& shape = problem_.lines[line];
    double missing = shape.steps;
    for (; next < picks_.size() && picks_[next].line == line; ++next) {
      const Option& option = menu_.options[picked_[next]];
      const std::int64_t count = picks_[next].quantity / shape.step;
      const auto steps = static_cast<double>(count);
      charge += steps * (option.cost + (parcels == Parcels::linear ? menu_.step_cost(option.origin, line) : 0));
      missing -= steps;
      packages.emplace_back(option.origin, stride * count);
    }
    charge += missing * shape.step_units * problem_.forfeit(line);
    stride = parcels == Parcels::tabled ? stride * static_cast<std::size_t>(shape.steps + 1) : 0;
  }
  std::ranges::sort(packages);
  for (std::size_t first = 0, end = 0; first < packages.size(); first = end) {
    const std::uint32_t origin = packages[first].first;
    std::size_t entry = 0;
    for (; end < packages.size() && packages[end].first == origin; ++end) entry += packages[end].second;
    charge += menu_.sources[origin].package_cost;
    if (parcels != Parcels::none) charge += menu_.tariff_of(origin)[entry];
  }
  return charge;
}

// The sizes of a plan's terms add up to its cost and twice its negative terms. A plan that is far dearer than the bound
// is above it in spite of its greater error.
double Pricer::rounding() const {
  double negative = 0;
  for (LineIndex line = menu_.lines.begin; line < menu_.lines.end; ++line) {
    const OrderProblem::Demand& demand = order_.demands[line - menu_.lines.begin];
    double least = std::min(0.0, demand.skip);
    for (const Option& option : menu_.options_of(line)) least = std::min(least, option.cost);
    negative -= demand.steps * least;
  }
  // Parts, caps and later arrivals each add to a sum of prices.
  double terms = 16 + 2 * static_cast<double>(menu_.lines.size() + picks_.size());
  terms += problem_.batch.day_count() * (1.0 + problem_.most_parts) + 2 * problem_.cap_count;
  return 0x1p-53 * terms * (std::abs(choice_->bound) + 2 * negative);
}

// A step is worth what it costs in the best plan, with an even share of its package. An unshipped one is worth its
// cost of skipping, or of a package of its own if that is less.
void Pricer::value_lines() {
  slack_.assign(order_.sources.size(), 0);
  std::vector<double>& lines_in_package = slack_;
  for (const OrderChoice::Take& take : choice_->takes) lines_in_package[order_.offers[take.offer].source] += 1;
  value_.assign(order_.demands.size(), -kInfinity);
  for (const OrderChoice::Take& take : choice_->takes) {
    const Offer& offer = order_.offers[take.offer];
    const double share = order_.sources[offer.source].package / (lines_in_package[offer.source] * take.steps);
    value_[take.demand] = std::max(value_[take.demand], offer.cost + share);
  }
  for (std::size_t line = 0; line < value_.size(); ++line) {
    if (value_[line] != -kInfinity) continue;
    value_[line] = order_.demands[line].skip;
    for (const Offer& offer : order_.offers_of(order_.demands[line])) {
      value_[line] = std::min(value_[line], offer.cost + order_.sources[offer.source].package / offer.most);
    }
  }
}

// An option's regret is the part of its source's package that the lines' values would not pay, plus its own cost above
// its line's value. In a whole order of one package all lines go together, so the source's total is exact.
const std::vector<float>& Pricer::regrets() {
  order_.linearise();
  value_lines();
  const bool together = order_.whole && order_.max_packages == 1;
  for (std::size_t source = 0; source < slack_.size(); ++source) slack_[source] = order_.sources[source].package;
  for (std::size_t line = 0; line < value_.size(); ++line) {
    const double value = value_[line];
    for (const Offer& offer : order_.offers_of(order_.demands[line])) {
      slack_[offer.source] += offer.most * (together ? offer.cost : std::min(0.0, offer.cost - value));
    }
  }
  const double least = together && !slack_.empty() ? std::ranges::min(slack_) : 0;
  for (double& slack : slack_) slack = std::max(0.0, slack - least);
  regrets_.assign(menu_.option_count(), 1e30F);
  float* const regrets = regrets_.data();
  const std::uint32_t first = menu_.line_starts[0];
  for (std::size_t line = 0; line < value_.size(); ++line) {
    const double value = together ? kInfinity : value_[line];
    for (const Offer& offer : order_.offers_of(order_.demands[line])) {
      const double regret = slack_[offer.source] + offer.most * std::max(0.0, offer.cost - value);
      regrets[offer.option - first] = static_cast<float>(std::min<double>(regrets[offer.option - first], regret));
    }
  }
  return regrets_;
}

}  // namespace domsolve

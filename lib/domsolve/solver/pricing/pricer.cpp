#include "domsolve/solver/pricing/pricer.hpp"

#include <algorithm>
#include <cmath>

#include "domsolve/solver/pricing/tuning.hpp"

namespace domsolve {

using Offer = OrderProblem::Offer;

Pricer::Pricer(const Problem& problem)
    : problem_(problem), surcharges_(problem.most_rows), used_(problem.batch.source_count()) {}

const OrderChoice& Pricer::price(OrderIndex order, const Menu& menu, const Prices& prices,
                                 const PricingOptions& options) {
  const OrderShape& shape = problem_.orders[order];
  menu_ = menu;
  parcels_ = prices.cost_weight == 0 ? Parcels::none : shape.parcels;
  order_.reset(menu.option_count() * (shape.split == Split::units ? 2 : 1));
  order_.max_packages = shape.max_packages;
  order_.whole = shape.whole;
  order_.fill_first = options.fill_first && problem_.is_cost();
  add_sources(prices, options);
  const bool simple =
      problem_.batch.horizon_days == 0 && parcels_ != Parcels::linear && !problem_.limits.counts_units();
  for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
    if (simple && problem_.lines[line].steps == 1) {
      add_whole_line(line, prices, options);
    } else {
      add_any_line(line, prices, options);
    }
  }
  const bool congested = options.penalty > 0 && !prices.package.empty();
  if (options.last != nullptr &&
      (congested || menu.lines.size() > kPricing.most_exact_lines || shape.max_packages < menu.lines.size()))
    hint(options.last);
  if (congested) congest_packages(prices, options);
  if (options.noise > 0) add_noise(options);
  choice_ = &solver_.solve(order_, options.max_nodes);
  list_parts();
  return *choice_;
}

void Pricer::add_sources(const Prices& prices, const PricingOptions& options) {
  const double cost_weight = prices.cost_weight;
  order_.sources.resize(menu_.sources.size());
  OrderProblem::Source* const sources = order_.sources.data();
  for (std::uint32_t place = 0; place < menu_.sources.size(); ++place) {
    sources[place] = {cost_weight * menu_.sources[place].package_cost, menu_.sources[place].tariff};
  }
  for (std::uint32_t place = 0; place < menu_.sources.size() && !prices.package.empty(); ++place) {
    sources[place].package += prices.package[menu_.sources[place].source];
  }
  for (std::uint32_t place = 0; place < menu_.sources.size() && parcels_ == Parcels::linear; ++place) {
    sources[place].package += menu_.tariff_of(place)[0];
  }
  if (parcels_ != Parcels::tabled) return;
  order_.tables = options.for_bound ? menu_.floors : menu_.totals;
  order_.table_width = menu_.width;
}

inline double Pricer::skip_cost(LineIndex line, const Prices& prices) const {
  const LineShape& shape = problem_.lines[line];
  const bool may_ship = !menu_.range_of(line).empty();
  if (order_.fill_first) return may_ship ? shape.weight * shape.step_units : 0;
  return ((may_ship ? prices.worth(problem_, shape) : 0) + prices.cost_weight * problem_.forfeit(line)) *
         shape.step_units;
}

// The hot loop of the ascent: a line of one step, whose options each count against one row and no unit capacity.
void Pricer::add_whole_line(LineIndex line, const Prices& prices, const PricingOptions& options) {
  const LineShape shape = problem_.lines[line];
  const Range range = menu_.range_of(line);
  const std::uint32_t first = order_.offer_count();
  Offer* offer = order_.offers.data() + first;
  const Option* const given = menu_.options;
  const double* const slot = prices.slot.data();
  const double cost_weight = prices.cost_weight;
  const auto surcharges = prices.surcharges_of(shape, line);
  const auto add_offers = [&](const auto& surcharge_at) {
    if (options.penalty == 0) {
      for (std::uint32_t index = range.begin; index < range.end; ++index) {
        const Option option = given[index];
        const double price = shape.step_units * slot[shape.slot(option.stock)] + surcharge_at(option.stock);
        *offer++ = {cost_weight * option.cost + price, 1, option.place, index};
      }
      return;
    }
    const StockIndex held = options.last[line].empty() ? StockIndex{kNone} : options.last[line][0].stock;
    const LimitLoad* const loads = options.loads;
    const double penalty = options.penalty;
    const double base = prices.shortage[shape.item] * problem_.ceiling_weight(line);
    const double inertia = held == kNone ? 0 : options.inertia * loads[Limits::of_stock(held)].depth;
    for (std::uint32_t index = range.begin; index < range.end; ++index) {
      const Option option = given[index];
      const LimitLoad& load = loads[Limits::of_stock(option.stock)];
      const auto others = static_cast<std::uint64_t>(load.excess) - (option.stock == held ? shape.step : 0);
      const double price =
          congested_price(slot[shape.slot(option.stock)], base, penalty * load.stiffness,
                          static_cast<double>(static_cast<std::int64_t>(others)) * (1.0 / kUnit), shape.step_units);
      *offer++ = {cost_weight * option.cost + price + surcharge_at(option.stock) - (option.stock == held ? inertia : 0),
                  1, option.place, index};
    }
  };
  if (surcharges.empty()) {
    add_offers([](StockIndex) { return 0.0; });
  } else {
    const std::uint32_t first_row = problem_.items[shape.item].rows.begin;
    double* const by_row = surcharges_.data();
    for (const Surcharge& surcharge : surcharges) by_row[surcharge.stock - first_row] = surcharge.amount;
    add_offers([by_row, first_row](StockIndex stock) { return by_row[stock - first_row]; });
    for (const Surcharge& surcharge : surcharges) by_row[surcharge.stock - first_row] = 0;
  }
  order_.demands.push_back({{first, first + range.size()}, 1, skip_cost(line, prices)});
}

// A line that may be split pays a row's plain price for each step. What it pays beyond that to ship whole falls on its
// last step, as a second offer.
void Pricer::add_any_line(LineIndex line, const Prices& prices, const PricingOptions& options) {
  const LineShape shape = problem_.lines[line];
  const Range range = menu_.range_of(line);
  const std::uint32_t first = order_.offer_count();
  std::uint32_t count = first;
  for (std::uint32_t index = range.begin; index < range.end; ++index) {
    const Option option = menu_.options[index];
    const SourceIndex source = menu_.sources[option.place].source;
    const double step_price = prices.of_draw(problem_, line, option.stock, shape.step);
    double cost = prices.cost_weight * option.cost + step_price;
    if (!prices.unit.empty()) cost += shape.step_units * prices.unit[source];
    if (parcels_ == Parcels::linear) cost += linear_step_cost(problem_, menu_, option.place, shape);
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
    if (options.penalty > 0) steps = congested({option.stock, source, 0}, line, cost, most, last_step, prices, options);
    order_.offers[count++] = {steps.cheap_cost, steps.cheap, option.place, index};
    if (steps.cheap < most) order_.offers[count++] = {steps.dear_cost, most - steps.cheap, option.place, index};
  }
  order_.demands.push_back({{first, count}, shape.steps, skip_cost(line, prices)});
}

// What that much of the line, after so much `before`, pays to a row and its later ones beyond their prices.
double Pricer::congestion(LineIndex line, StockIndex stock, Quantity before, Quantity quantity, const Prices& prices,
                          const PricingOptions& options) const {
  const LineShape& shape = problem_.lines[line];
  const Range rows = problem_.drawn_by(stock);
  const double units = to_units(quantity);
  double extra = 0;
  for (StockIndex row = rows.begin; row < rows.end; ++row) {
    const LimitLoad& load = options.loads[Limits::of_stock(row)];
    auto excess = static_cast<double>(load.excess) + static_cast<double>(before);
    for (const Draw& draw : options.last[line]) {
      if (row - draw.stock < problem_.drawn_by(draw.stock).size()) excess -= static_cast<double>(draw.quantity);
    }
    const double price = prices.slot[shape.steps == 1 ? shape.slot(row) : problem_.slots_of(shape.item, row).plain];
    extra +=
        congested_price(price, row + 1 == rows.end ? prices.shortage[shape.item] * problem_.ceiling_weight(line) : 0,
                        options.penalty * load.stiffness, excess / kUnit, units) -
        price * units;
  }
  return extra;
}

// The steps that the other orders leave free are the cheap ones.
Pricer::Steps Pricer::congested(const Draw& way, LineIndex line, double cost, double most, double last_step,
                                const Prices& prices, const PricingOptions& options) const {
  const LineShape& shape = problem_.lines[line];
  const LimitLoad& load = options.loads[Limits::of_stock(way.stock)];
  double free = -static_cast<double>(load.excess);
  for (const Draw& draw : options.last[line]) {
    if (draw.stock == way.stock) free += static_cast<double>(draw.quantity);
    if (draw.stock == way.stock && draw.source == way.source) cost -= options.inertia * load.depth / shape.steps;
  }
  free = most > 1 ? std::floor(free / static_cast<double>(shape.step)) : 0;
  const double cheap = free > 0 && free < most ? free : last_step > 0 ? most - 1 : most;
  const Quantity early = static_cast<Quantity>(cheap) * shape.step;
  Steps steps{cost + congestion(line, way.stock, 0, early, prices, options) / cheap, cheap, 0};
  if (cheap == most) return steps;
  const Quantity late = static_cast<Quantity>(most - cheap) * shape.step;
  const double dearer = (last_step + congestion(line, way.stock, early, late, prices, options)) / (most - cheap);
  steps.dear_cost = std::max(steps.cheap_cost, cost + dearer);
  return steps;
}

// The sources that are hinted have the order's own package in their loads.
void Pricer::congest_packages(const Prices& prices, const PricingOptions& options) {
  for (std::size_t place = 0; place < menu_.sources.size(); ++place) {
    OrderProblem::Source& source = order_.sources[place];
    const Range limits = problem_.limits.of_source(menu_.sources[place].source, Counts::packages);
    for (LimitIndex limit = limits.begin; limit < limits.end; ++limit) {
      const LimitLoad& load = options.loads[limit];
      const double price = prices.capacity[limit - problem_.limits.first_capacity()];
      const double excess = static_cast<double>(load.excess) - (source.hinted ? 1 : 0);
      source.package = std::max(0.0, source.package - price) +
                       congested_price(price, 0, options.penalty * load.stiffness, excess, 1);
    }
  }
}

void Pricer::hint(const Draws* last) {
  const auto mark = [&](std::uint8_t used) {
    for (LineIndex line = menu_.lines.begin; line < menu_.lines.end; ++line) {
      for (const Draw& draw : last[line]) used_[draw.source] = used;
    }
  };
  mark(1);
  for (std::size_t place = 0; place < menu_.sources.size(); ++place) {
    order_.sources[place].hinted = used_[menu_.sources[place].source] != 0;
  }
  mark(0);
}

void Pricer::add_noise(const PricingOptions& options) {
  const auto draw = [&options] { return options.noise * (2 * options.random->uniform() - 1); };
  for (OrderProblem::Source& source : order_.sources) source.package = std::max(0.0, source.package + draw());
  for (Offer& offer : std::span(order_.offers).first(order_.offer_count())) offer.cost += draw() / offer.most;
}

void Pricer::list_parts() {
  parts_.clear();
  for (const OrderChoice::Take& take : choice_->takes) {
    const LineIndex line = menu_.lines.begin + take.demand;
    const std::uint32_t index = order_.offers[take.offer].option;
    const Option& option = menu_.options[index];
    const Quantity quantity = static_cast<Quantity>(take.steps) * problem_.lines[line].step;
    auto place = parts_.end();
    while (place != parts_.begin() && place[-1].option >= index) --place;
    if (place != parts_.end() && place->option == index) {
      place->draw.quantity += quantity;
    } else {
      parts_.insert(place, {line, index, {option.stock, menu_.sources[option.place].source, quantity}});
    }
  }
}

double Pricer::charge() const {
  // Each package's place, and its entry in its table.
  std::vector<std::pair<std::uint32_t, std::size_t>> packages;
  double charge = 0;
  std::size_t stride = 1;
  auto part = parts_.begin();
  for (LineIndex line = menu_.lines.begin; line < menu_.lines.end; ++line) {
    const LineShape& shape = problem_.lines[line];
    double missing = shape.steps;
    for (; part != parts_.end() && part->line == line; ++part) {
      const Option& option = menu_.options[part->option];
      const std::int64_t count = part->draw.quantity / shape.step;
      const auto steps = static_cast<double>(count);
      charge += steps * (option.cost +
                         (parcels_ == Parcels::linear ? linear_step_cost(problem_, menu_, option.place, shape) : 0));
      missing -= steps;
      packages.emplace_back(option.place, stride * count);
    }
    charge += missing * shape.step_units * problem_.forfeit(line);
    stride = parcels_ == Parcels::tabled ? stride * static_cast<std::size_t>(shape.steps + 1) : 0;
  }
  std::ranges::sort(packages);
  for (std::size_t first = 0, end = 0; first < packages.size(); first = end) {
    const std::uint32_t place = packages[first].first;
    std::size_t entry = 0;
    for (; end < packages.size() && packages[end].first == place; ++end) entry += packages[end].second;
    charge += menu_.sources[place].package_cost;
    if (parcels_ != Parcels::none) charge += menu_.tariff_of(place)[parcels_ == Parcels::tabled ? entry : 0];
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
  const double terms = 16 + 2 * static_cast<double>(menu_.lines.size() + parts_.size()) + problem_.batch.horizon_days;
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

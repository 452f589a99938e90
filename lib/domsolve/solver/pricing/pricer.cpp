#include "domsolve/solver/pricing/pricer.hpp"

#include <algorithm>

namespace domsolve {

const OrderChoice& Pricer::price(OrderIndex order, const Menu& menu, const Prices& prices, std::int64_t max_nodes,
                                 const Bias& bias) {
  menu_ = menu;
  order_.reset(menu.option_count());
  order_.max_packages = problem_.terms[order].max_packages;
  order_.whole = problem_.terms[order].whole;
  const double cost_weight = prices.cost_weight;
  order_.stores.resize(menu.stores.size());
  for (std::size_t place = 0; place < menu.stores.size(); ++place) {
    const MenuStore& store = menu.stores[place];
    order_.stores[place] = {cost_weight * store.package_cost + prices.package[store.store], false};
  }
  const double* const slot_prices = prices.slot.data();
  OrderProblem::Offer* const offers = order_.offers.data();
  std::uint32_t count = 0;
  for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) {
    const LineShape shape = problem_.lines[line];
    const Range range = menu.range_of(line);
    const std::uint32_t first = count;
    for (std::uint32_t index = range.begin; index < range.end; ++index) {
      const Option option = menu.options[index];
      const double cost = cost_weight * option.cost + shape.step_units * slot_prices[shape.slot(option.stock)];
      offers[count++] = {cost, 1, option.store, index};
    }
    // Options and surcharges are both sorted by row.
    std::uint32_t index = range.begin;
    for (const Surcharge& surcharge : prices.surcharges_of(shape, line)) {
      while (index < range.end && menu.options[index].stock < surcharge.stock) ++index;
      if (index < range.end && menu.options[index].stock == surcharge.stock)
        offers[first + index - range.begin].cost += surcharge.amount;
    }
    if (shape.steps > 1 || problem_.has_capacities) {
      for (OrderProblem::Offer& offer : std::span(offers + first, offers + count)) {
        const StoreIndex store = menu.stores[offer.store].store;
        offer.cost += shape.step_units * prices.handling[store];
        if (shape.steps == 1) continue;
        const std::int64_t steps = problem_.batch.stock[menu.options[offer.option].stock].available / shape.step;
        offer.most = std::min(shape.steps, static_cast<double>(steps));
      }
    }
    order_.demands.push_back({{first, count}, shape.steps, prices.worth(problem_, shape) * shape.step_units});
  }
  if (bias.inertia > 0) add_inertia(bias);
  if (bias.noise > 0) add_noise(bias);
  choice_ = &solver_.solve(order_, max_nodes);
  return *choice_;
}

void Pricer::add_noise(const Bias& bias) {
  const auto draw = [&bias] { return bias.noise * (2 * bias.random->uniform() - 1); };
  for (OrderProblem::Source& store : order_.stores) store.package = std::max(0.0, store.package + draw());
  for (OrderProblem::Offer& offer : std::span(order_.offers).first(order_.offer_count()))
    offer.cost += draw() / offer.most;
}

void Pricer::add_inertia(const Bias& bias) {
  for (std::uint32_t line = 0; line < order_.demands.size(); ++line) {
    OrderProblem::Demand& demand = order_.demands[line];
    const double discount = bias.inertia / demand.steps;
    double unshipped = 1;
    for (const Habit::Entry& habit : bias.habits[menu_.lines.begin + line].entries()) {
      if (habit.share == 0) continue;
      unshipped -= habit.share;
      for (std::uint32_t index = demand.offers.begin; index < demand.offers.end; ++index) {
        OrderProblem::Offer& offer = order_.offers[index];
        if (menu_.options[offer.option].stock != habit.stock) continue;
        offer.cost -= discount * habit.share;
        break;
      }
    }
    demand.skip -= discount * unshipped;
  }
}

// A step is worth what it costs in the best plan, with an even share of its package. An unshipped one is worth its
// cost of skipping, or of a package of its own if that is less.
void Pricer::value_lines() {
  slack_.assign(order_.stores.size(), 0);
  std::vector<double>& lines_in_package = slack_;
  for (const OrderChoice::Take& take : choice_->takes) lines_in_package[order_.offers[take.offer].store] += 1;
  value_.assign(order_.demands.size(), -kInfinity);
  for (const OrderChoice::Take& take : choice_->takes) {
    const OrderProblem::Offer& offer = order_.offers[take.offer];
    const double share = order_.stores[offer.store].package / (lines_in_package[offer.store] * take.steps);
    value_[take.demand] = std::max(value_[take.demand], offer.cost + share);
  }
  for (std::size_t line = 0; line < value_.size(); ++line) {
    if (value_[line] != -kInfinity) continue;
    value_[line] = order_.demands[line].skip;
    for (const OrderProblem::Offer& offer : order_.offers_of(order_.demands[line])) {
      value_[line] = std::min(value_[line], offer.cost + order_.stores[offer.store].package / offer.most);
    }
  }
}

// An option's regret is the part of its store's package that the lines' values would not pay, plus its own cost above
// its line's value. In a whole order of one package all lines go together, so the store's total is exact.
const std::vector<float>& Pricer::regrets() {
  value_lines();
  const bool together = order_.whole && order_.max_packages == 1;
  for (std::size_t store = 0; store < slack_.size(); ++store) {
    slack_[store] = order_.stores[store].package - (together ? choice_->cost : 0);
  }
  for (std::size_t line = 0; line < value_.size(); ++line) {
    for (const OrderProblem::Offer& offer : order_.offers_of(order_.demands[line])) {
      slack_[offer.store] += offer.most * (together ? offer.cost : std::min(0.0, offer.cost - value_[line]));
    }
  }
  regrets_.resize(menu_.option_count());
  for (std::size_t line = 0; line < value_.size(); ++line) {
    for (const OrderProblem::Offer& offer : order_.offers_of(order_.demands[line])) {
      const double own = together ? 0 : offer.most * std::max(0.0, offer.cost - value_[line]);
      regrets_[offer.option - menu_.line_starts[0]] = static_cast<float>(std::max(0.0, slack_[offer.store]) + own);
    }
  }
  return regrets_;
}

}  // namespace domsolve

#include "domsolve/solver/search/replanner.hpp"

#include <algorithm>

namespace domsolve {

void Replanner::replan(OrderIndex order, const Menu& menu, std::span<const LineIndex> lines, const Outlook& outlook,
                       Random& random) {
  const Request request{order, menu, outlook, random};
  for (const LineIndex line : lines) trial_.release(line);
  crowded_out_.clear();
  bool complete = place_lines(request, lines);
  // Lines that share a row, or a store's units, may not all fit where each alone would. Those left get another try.
  retried_.swap(crowded_out_);
  for (const LineIndex line : retried_) complete = place_lines(request, {&line, 1}) && complete;
  if (complete || !problem_.terms[order].whole || trial_.package_count(order) == 0) return;
  for (LineIndex line = menu.lines.begin; line < menu.lines.end; ++line) trial_.release(line);
  work_ += 40 * std::int64_t{menu.lines.size()};
}

// Returns whether a whole order found a place for each line, counting those in crowded_out_.
bool Replanner::place_lines(const Request& request, std::span<const LineIndex> lines) {
  const OrderTerms& terms = problem_.terms[request.order];
  if (++stamp_ == 0) {
    places_.clear();
    stamp_ = 1;
  }
  if (places_.size() < request.menu.stores.size()) places_.resize(request.menu.stores.size());
  open_packages_ = trial_.package_count(request.order);
  std::size_t options = 0;
  least_package_ = 0;
  for (const LineIndex line : lines) {
    options += request.menu.range_of(line).size();
    if (terms.split == Split::none) least_package_ = std::min(least_package_ + problem_.lines[line].step, kUnlimited);
  }
  order_.reset(options);
  order_.whole = terms.whole;
  order_.max_packages = terms.max_packages - open_packages_;
  for (const LineIndex line : lines) add_demand(request, line);
  work_ += 100 + 120 * std::ssize(lines) + 8 * static_cast<std::int64_t>(options);

  const OrderChoice& choice = solver_.solve(order_, request.outlook.max_nodes);
  std::uint32_t dropped = kNone;
  for (const OrderChoice::Take& take : choice.takes) {
    if (take.demand == dropped) continue;
    const LineIndex line = lines[take.demand];
    const Option& option = request.menu.options[order_.offers[take.offer].option];
    const MenuStore& store = request.menu.stores[option.store];
    const Share share{option.stock, store.store, static_cast<Quantity>(take.steps) * problem_.lines[line].step,
                      option.cost * take.steps, store.package_cost};
    if (lines.size() > 1 && !request.outlook.may_eject && overdraws(share)) {
      trial_.release(line);
      crowded_out_.push_back(line);
      dropped = take.demand;
    } else {
      trial_.add(line, share);
    }
  }
  return !choice.takes.empty();
}

bool Replanner::overdraws(const Share& share) const {
  return trial_.free(share.stock) < share.quantity ||
         (problem_.has_capacities && trial_.free_units(share.store) < share.quantity);
}

const Replanner::Place& Replanner::place_of(const Request& request, std::uint32_t menu_store) {
  Place& place = places_[menu_store];
  if (place.stamp == stamp_) return place;
  place = {stamp_};
  const MenuStore& store = request.menu.stores[menu_store];
  const Outlook& outlook = request.outlook;
  if (store.store == outlook.barred_store && outlook.barred_line == kNone) return place;
  const bool open = open_packages_ > 0 && trial_.has_package(request.order, store.store);
  double package = open ? 0 : store.package_cost * (1 + outlook.noise * request.random.uniform());
  if (problem_.has_capacities) {
    place.free_units = trial_.free_units(store.store);
    const bool full = !open && trial_.free_packages(store.store) <= 0;
    if (!outlook.may_eject && (full || place.free_units < least_package_)) return place;
    if (full) package += outlook.eject_cost * request.random.uniform();
    if (!open) package += (full ? 1 : outlook.free_price) * prices_.package[store.store];
  }
  place.source = size32(order_.stores);
  order_.stores.push_back({package, open});
  return place;
}

// How much of a row a line that can be split reaches for: what is free, that and one holder's share, or all.
Quantity Replanner::ejectable(const Request& request, StockIndex stock, Quantity free, Quantity taken) const {
  const auto holders = state_.holders(stock);
  const double draw = request.random.uniform();
  if (free > 0 && draw < 0.4) return free;
  if (holders.empty() || draw > 0.7) return problem_.batch.stock[stock].available - taken;
  const LineIndex holder = holders[request.random.below(size32(holders))];
  if (trial_.touched(holder)) return free;
  return free + std::ranges::find(state_.shares(holder), stock, &Share::stock)->quantity;
}

void Replanner::add_demand(const Request& request, LineIndex line) {
  const Outlook& outlook = request.outlook;
  const LineShape shape = problem_.lines[line];
  const Quantity quantity = problem_.batch.lines[line].quantity;
  const Quantity need = open_packages_ > 0 ? shape.step : shape.need;
  const double shortage = prices_.shortage[shape.item] * problem_.shortage_weight(line);
  const StoreIndex barred = line == outlook.barred_line ? outlook.barred_store : StoreIndex{kNone};
  const auto surcharges = prices_.surcharges_of(shape, line);
  const Range range = request.menu.range_of(line);
  const std::uint32_t first = order_.offer_count();
  std::uint32_t count = first;
  for (std::uint32_t index = range.begin; index < range.end; ++index) {
    const Option option = request.menu.options[index];
    const Trial::StockChange change = trial_.change(option.stock);
    Quantity free = state_.free(option.stock) + change.freed;
    Quantity reach = free;
    if (free < std::max(need, quantity) && outlook.may_eject) {
      if (shape.steps > 1) {
        reach = ejectable(request, option.stock, free, change.taken);
      } else {
        reach = change.taken == 0 ? need : problem_.batch.stock[option.stock].available - change.taken;
      }
    }
    if (reach < need) continue;
    const StoreIndex store = request.menu.stores[option.store].store;
    if (store == barred) continue;
    const Place& place = place_of(request, option.store);
    if (place.source == kNone) continue;

    const Quantity wanted = std::min(quantity, reach);
    double price = prices_.slot[shape.slot(option.stock)] + shortage;
    if (!surcharges.empty()) price += Prices::surcharge_at(surcharges, option.stock) / shape.step_units;
    bool ejects = free < std::max(need, wanted);
    price *= ejects ? 1 : outlook.free_price;
    if (problem_.has_capacities) {
      if (!outlook.may_eject) reach = std::min(reach, place.free_units);
      if (reach < shape.step) continue;
      const bool busy = place.free_units < wanted && outlook.may_eject;
      price += (busy ? 1 : outlook.free_price) * prices_.handling[store];
      ejects = ejects || busy;
    }
    const std::int64_t most = shape.steps == 1 ? 1 : std::min(quantity, reach) / shape.step;
    double cost = option.cost + price * shape.step_units;
    if (ejects) cost += outlook.eject_cost * request.random.uniform() / static_cast<double>(most);
    order_.offers[count++] = {cost, static_cast<double>(most), place.source, index};
  }

  double worth = shape.weight;
  if (problem_.is_cost()) worth *= outlook.may_give_up ? prices_.fill : problem_.prohibitive_fill_price;
  // Part of a whole order must ship if it can at all; a line with no offer would only blur the others' costs.
  double skip = worth * shape.step_units + (line == outlook.favoured_line ? outlook.favour / shape.steps : 0);
  if (order_.whole && open_packages_ > 0 && !problem_.is_cost()) skip = 1e100;
  if (!order_.whole && count == first) skip = 0;
  order_.demands.push_back({{first, count}, shape.steps, skip});
}

}  // namespace domsolve
